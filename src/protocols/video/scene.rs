//! The request of a video core: one frame's pixels, whole or flawed, with its controls.

use std::fmt;

use super::{Flaw, Follows, PixelRule, Setup};
use crate::geometry::{Mask, Point, Raster};
use crate::protocols::request::spaced;
use crate::protocols::simplify::without_chunks;
use crate::protocols::{Control, Controls};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scene {
    /// As wide as the core's grid, with every row that is sent.
    pub pixels: Raster,
    pub flaw: Option<Flaw>,
    /// Those of its first beat.
    pub controls: Controls,
    /// Whether its other beats have garbage on the controls, which a core must ignore.
    pub is_noisy: bool,
}

impl Scene {
    pub fn new(pixels: Raster) -> Self {
        Self { pixels, flaw: None, controls: Controls::default(), is_noisy: false }
    }

    /// Foreground is 1.
    pub fn of_mask(mask: &Mask) -> Self {
        Self::new(Raster::from_fn(mask.resolution(), 1, |at| mask.get(at).into()))
    }

    pub fn with(self, control: Control, value: impl Into<u32>) -> Self {
        Self { controls: self.controls.with(control, value), ..self }
    }

    /// This scene with pixels of `depth` bytes, which `change` makes of its own in raster order.
    pub fn mapped(&self, depth: usize, mut change: impl FnMut(Point, u32) -> u32) -> Self {
        let pixels =
            Raster::from_fn(self.pixels.grid(), depth, |at| change(at, self.pixels.get(at)));
        Self { pixels, ..*self }
    }

    pub(super) fn filtered(&self, rule: &mut PixelRule, follows: Follows) -> Self {
        let setup = Setup { controls: self.controls, follows };
        self.mapped(1, |at, pixel| rule(&setup, at, pixel))
    }

    /// Whether a core must answer it `malformed`.
    pub fn is_broken(&self) -> bool {
        !matches!(self.flaw, None | Some(Flaw::ExtraLines { .. }))
    }

    /// This scene with more of its pixels black, boldest first.
    pub fn thinned(&self) -> impl Iterator<Item = Self> + '_ {
        without_chunks(self.pixels.mask().points().collect()).map(|points| {
            let kept = Mask::from_points(self.pixels.grid(), points);
            self.mapped(self.pixels.depth(), |at, pixel| if kept.get(at) { pixel } else { 0 })
        })
    }
}

/// The pixels that are not black, and what else is unusual.
impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pixel = |at| match self.pixels.get(at) {
            1 | 0xff | 0xff_ffff => at.to_string(),
            value => format!("{at}={value:#x}"),
        };
        write!(f, "frame {}", spaced(self.pixels.mask().points().map(pixel)))?;
        self.flaw.map_or(Ok(()), |flaw| write!(f, " with {flaw:?}"))?;
        let mut set = Control::ALL.iter().filter(|&&own| self.controls[own] != own.reset);
        set.try_for_each(|&own| write!(f, ", {} {}", own.name, own.written(self.controls[own])))
    }
}
