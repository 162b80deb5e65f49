//! A frame of grey pixels, with the controls that go with its first beat.

use std::fmt;
use std::sync::Arc;

use crate::geometry::Point;
use crate::hdl::Bits;
use crate::protocols::video::{Frame, VideoFormat};
use crate::protocols::{Beat, Port};

/// The inputs that are sampled with a frame's first beat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Controls {
    pub threshold: u8,
    pub dark: bool,
    pub min_pixels: u32,
}

/// The grey levels that stand for a mask.
#[derive(Clone, Debug)]
pub enum Shading {
    /// Black and white.
    Flat,
    /// At the threshold, beside it and far from it, with garbage on the controls after the first beat.
    Awkward,
    /// A byte for each pixel, in raster order.
    Own(Arc<[u8]>),
}

/// The request. Under its `controls`, its levels give the frame's mask.
#[derive(Clone, Debug)]
pub struct Scene {
    pub frame: Frame,
    pub controls: Controls,
    pub shading: Shading,
}

impl Controls {
    const BITS: usize = 41;

    pub fn ports() -> Vec<Port> {
        vec![
            Port::new("threshold", 8, "with a frame's first beat: foreground is at least this"),
            Port::new("dark", 1, "with a frame's first beat: foreground is below it instead"),
            Port::new("min_pixels", 32, "with a frame's first beat: smaller blobs get no record"),
        ]
    }

    /// The values on the side ports of `beat`.
    pub fn of(beat: &Beat) -> Self {
        let bits = beat.side.field(0, Self::BITS);
        Self { threshold: bits as u8, dark: bits >> 8 & 1 == 1, min_pixels: (bits >> 9) as u32 }
    }

    pub fn is_foreground(self, level: u8) -> bool {
        (level >= self.threshold) != self.dark
    }

    fn packed(self) -> u64 {
        u64::from(self.min_pixels) << 9 | u64::from(self.dark) << 8 | u64::from(self.threshold)
    }
}

impl Scene {
    /// White on black.
    pub fn flat(frame: Frame, min_pixels: u32) -> Self {
        let controls = Controls { threshold: 128, dark: false, min_pixels };
        Self { frame, controls, shading: Shading::Flat }
    }

    pub fn beats(&self, format: VideoFormat) -> impl Iterator<Item = Beat> + '_ {
        let is_awkward = matches!(self.shading, Shading::Awkward);
        format.pixel_beats(&self.frame, |at| self.level(at)).zip(0..).map(move |(beat, index)| {
            let garbage = if is_awkward { scrambled(index) } else { 0 };
            Beat { side: Bits::new(Controls::BITS, self.controls.packed() ^ garbage), ..beat }
        })
    }

    fn level(&self, at: Point) -> u8 {
        let Self { frame: Frame { mask, .. }, controls, .. } = self;
        let index = usize::from(at.y) * mask.resolution().width() as usize + usize::from(at.x);
        let (near, far) = match mask.get(at) != controls.dark {
            true => (controls.threshold, u8::MAX),
            false => (controls.threshold.saturating_sub(1), 0),
        };
        match &self.shading {
            Shading::Flat => far,
            Shading::Awkward => {
                let chance = scrambled(index as u64);
                let between = near.min(far) + (chance % (u64::from(near.abs_diff(far)) + 1)) as u8;
                [near, near, far, between][(chance >> 39) as usize]
            }
            Shading::Own(levels) => levels[index],
        }
    }
}

/// As many bits as the controls have. Zero stays zero.
fn scrambled(index: u64) -> u64 {
    index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Controls::BITS)
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Controls { threshold, dark, min_pixels } = self.controls;
        let side = if dark { "below" } else { "from" };
        write!(f, "{}; levels {side} {threshold}, min_pixels {min_pixels}", self.frame)
    }
}
