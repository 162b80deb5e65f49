//! Decides which pixels of an image are the foreground.

use serde::Serialize;

use super::grey::{Grey, Pixel};
use crate::error::{Error, Result};
use crate::geometry::{Mask, Point, Resolution};
use crate::input::Options;
use crate::input::options::Foreground;

/// How an image became a mask.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Selection {
    pub foreground: Foreground,
    /// The lowest level that is light, or opaque, in the image's own depth.
    pub threshold: u16,
    /// The number of foreground pixels.
    pub pixels: usize,
    /// The labels taken, if the image holds labels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<i64>,
    #[serde(skip)]
    pub levels: Option<Levels>,
}

/// A picture as a camera sends it, and the rule that makes the mask of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Levels {
    /// One byte for each pixel of the mask, in raster order.
    pub pixels: Vec<u8>,
    /// A pixel is foreground if its level is at least this.
    pub threshold: u8,
    /// Whether the foreground is the pixels below the threshold instead.
    pub dark: bool,
}

impl Levels {
    /// None if the picture is deeper than 8 bits, or if its levels alone do not give `mask`.
    fn of(picture: &Grey, mask: &Mask, foreground: Foreground, threshold: u16) -> Option<Self> {
        let grid = mask.resolution();
        let same_size = (grid.width(), grid.height()) == (picture.width, picture.height);
        if picture.white > 255 || !same_size || foreground == Foreground::Opaque {
            return None;
        }
        let level = |(x, y)| {
            let Pixel { level, opacity } = picture.pixel(x, y);
            (opacity >= picture.middle()).then_some(level as u8)
        };
        let pixels = picture.positions().map(level).collect::<Option<_>>()?;
        Some(Self { pixels, threshold: threshold as u8, dark: foreground == Foreground::Dark })
    }
}

/// `lossy` says that small differences of level are compression noise.
pub fn select(
    picture: &Grey,
    lossy: bool,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Mask, Selection)> {
    let (foreground, threshold) = choose(picture, lossy, options);
    if threshold > picture.white {
        return Err(Error::input(format!(
            "--threshold {threshold} is above this 8-bit image's white; give 0 to 255"
        )));
    }
    let board = Resolution::new(picture.width.max(2), picture.height.max(2))?;
    let visible = picture.middle();
    let is_foreground = |Pixel { level, opacity }| match foreground {
        Foreground::Dark => opacity >= visible && level < threshold,
        Foreground::Light => opacity >= visible && level >= threshold,
        Foreground::Opaque => opacity >= threshold,
    };
    let selected = (picture.positions())
        .filter(|&(x, y)| is_foreground(picture.pixel(x, y)))
        .map(|(x, y)| Point::new(x as u16, y as u16));
    let mask = Mask::from_points(board, selected);

    let pixels = mask.count();
    let rule = match foreground {
        Foreground::Dark => "dark (grey below",
        Foreground::Light => "light (grey at least",
        Foreground::Opaque => "opaque (alpha at least",
    };
    notes.push(format!(
        "foreground {rule} threshold {threshold}) selects {pixels} of {}x{} pixels",
        picture.width, picture.height
    ));
    let levels = options.keep_levels.then(|| Levels::of(picture, &mask, foreground, threshold));
    let selection =
        Selection { foreground, threshold, pixels, labels: Vec::new(), levels: levels.flatten() };
    Ok((mask, selection))
}

fn choose(picture: &Grey, lossy: bool, options: &Options) -> (Foreground, u16) {
    let middle = picture.middle();
    let mostly_on_border = |test: &dyn Fn(&Pixel) -> bool| {
        2 * picture.border().filter(test).count() > picture.border().count()
    };
    let cut_out = || options.threshold.is_none() && mostly_on_border(&|p| p.opacity < middle);
    if (options.foreground).map_or_else(cut_out, |side| side == Foreground::Opaque) {
        return (Foreground::Opaque, options.threshold.unwrap_or(middle));
    }
    let threshold = (options.threshold).unwrap_or_else(|| default_threshold(picture, lossy));
    let foreground = options.foreground.unwrap_or_else(|| {
        // In a mask of labels, zero is the background however little of it there is.
        if threshold > 1 && mostly_on_border(&|pixel| pixel.level >= threshold) {
            Foreground::Dark
        } else {
            Foreground::Light
        }
    });
    (foreground, threshold)
}

/// The middle of the range, unless the whole image lies on one side of it.
fn default_threshold(picture: &Grey, lossy: bool) -> u16 {
    const NOISE: u16 = 16;
    let middle = picture.middle();
    let mut counts = vec![0usize; usize::from(picture.white) + 1];
    (picture.positions())
        .map(|(x, y)| picture.pixel(x, y))
        .filter(|pixel| pixel.opacity >= middle)
        .for_each(|pixel| counts[usize::from(pixel.level)] += 1);
    let levels: Vec<u16> =
        (0..=picture.white).filter(|&level| counts[usize::from(level)] > 0).collect();
    let few = |levels: &[u16]| levels.len() <= 16;
    let mostly_zero = 2 * counts[0] > counts.iter().sum();
    match levels[..] {
        [1] => 1,
        [darkest, .., lightest] if darkest < middle && lightest >= middle => middle,
        [darkest, .., lightest] if lossy && lightest - darkest < NOISE => middle,
        [0, _, ..] if !lossy && (few(&levels) || mostly_zero) => 1,
        [darkest, .., lightest] => darkest.midpoint(lightest) + 1,
        _ => middle,
    }
}
