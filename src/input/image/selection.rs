//! A mask, and the record of how an image became it.

use serde::Serialize;
use serde_json::Number;

use super::census::{Class, extremes};
use super::labels::Legend;
use super::picture::Picture;
use super::spelling::Spelling;
use crate::geometry::{Mask, Point, Raster};
use crate::input::Options;
use crate::input::number::as_json;
use crate::input::options::Foreground;

/// How an image became a mask.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Selection {
    pub foreground: Foreground,
    /// The lowest level that is light, or opaque, in the image's own depth.
    /// None for labels that no threshold parts from the rest.
    pub threshold: Option<Number>,
    /// The number of foreground pixels.
    pub pixels: usize,
    /// The labels taken, if the image holds labels.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<Number>,
    #[serde(skip)]
    pub levels: Option<Levels>,
    #[serde(skip)]
    pub photograph: Option<Raster>,
    /// Whether line 0 only served to estimate the background.
    #[serde(skip)]
    pub misses_first_line: bool,
    #[serde(skip)]
    pub label_map: Option<LabelMap>,
}

/// A picture as a camera sends it, and the rule that makes the mask of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Levels {
    /// Grey, or for a colour stage three bytes each.
    pub pixels: Raster,
    /// The controls of the same names.
    pub threshold: u8,
    pub dark: bool,
    /// The user gave the threshold.
    pub is_given: bool,
    /// The file's own levels that became 0 and 255.
    pub range: (f64, f64),
}

/// Which label each foreground pixel has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelMap {
    width: usize,
    /// For each pixel, a position in [`Selection::labels`].
    indices: Vec<u32>,
    pub spelling: Spelling,
}

impl LabelMap {
    pub fn index_at(&self, Point { x, y }: Point) -> usize {
        self.indices[usize::from(y) * self.width + usize::from(x)] as usize
    }
}

impl Selection {
    /// The record of a `mask` that is one side of a threshold.
    pub fn of(mask: &Mask, foreground: Foreground, threshold: Option<f64>) -> Self {
        let (threshold, pixels) = (threshold.map(as_json), mask.count());
        Self {
            foreground,
            threshold,
            pixels,
            labels: Vec::new(),
            levels: None,
            photograph: None,
            misses_first_line: false,
            label_map: None,
        }
    }
}

pub fn by_threshold(
    picture: &Picture,
    foreground: Foreground,
    threshold: f64,
    options: &Options,
) -> (Mask, Selection) {
    let dark = foreground == Foreground::Dark;
    let byte = (picture.white == Some(255.0) && threshold <= 255.0).then(|| threshold.ceil() as u8);
    let mask = match (foreground, picture.grey_bytes().zip(byte)) {
        (Foreground::Opaque, _) => picture.mask(|pixel| pixel.opacity >= threshold),
        (_, Some((bytes, threshold))) => {
            let rows = bytes.chunks(picture.width as usize);
            Mask::from_rows(picture.grid(), rows, |&level| (level < threshold) == dark)
        }
        _ => picture.mask(|pixel| pixel.visible && (pixel.level < threshold) == dark),
    };
    // The levels alone must give the mask.
    let plain = foreground != Foreground::Opaque && picture.width.min(picture.height) > 1;
    let levels = byte.filter(|_| options.keep_levels && plain).and_then(|threshold| {
        let pixels = (0..picture.area()).map(|at| picture.level(at).map(|level| level as u8));
        Some(Levels {
            pixels: Raster::new(picture.grid(), 1, pixels.collect::<Option<Vec<_>>>()?)?,
            threshold,
            dark,
            is_given: options.threshold.is_some(),
            range: (0.0, 255.0),
        })
    });
    let selection = Selection { levels, ..Selection::of(&mask, foreground, Some(threshold)) };
    (mask, selection)
}

/// `taken` is in the order of its labels.
pub fn by_labels(
    picture: &Picture,
    legend: &Legend,
    taken: &[&Class],
    keeps_map: bool,
) -> (Mask, Selection) {
    const NONE: u32 = u32::MAX;
    let index = |label: f64| taken.binary_search_by(|class| class.label.total_cmp(&label)).ok();
    let pixels = picture.positions().map(|(x, y)| picture.pixel(x, y));
    let indices: Vec<u32> = pixels
        .map(|pixel| index(pixel.label).filter(|_| pixel.visible).map_or(NONE, |at| at as u32))
        .collect();
    let width = picture.width as usize;
    let mask = Mask::from_rows(picture.grid(), indices.chunks(width), |&index| index != NONE);

    // Scripts read the side and the threshold, so give them wherever they make the same mask.
    let (darkest, lightest) = extremes(taken.iter().map(|class| class.level));
    let rest = legend.classes().filter(|class| index(class.label).is_none());
    let (foreground, threshold) = match extremes(rest.map(|class| class.level)) {
        (low, high) if low > high => (Foreground::Opaque, Some(picture.least_opacity)),
        (_, high) if high < darkest => (Foreground::Light, Some(darkest.min(high + 1.0))),
        (low, _) if low > lightest => (Foreground::Dark, Some(low)),
        _ => (Foreground::Labels, None),
    };
    let selection = Selection {
        labels: taken.iter().map(|class| as_json(class.label)).collect(),
        label_map: keeps_map.then(|| LabelMap { width, indices, spelling: Spelling::of(picture) }),
        ..Selection::of(&mask, foreground, threshold)
    };
    (mask, selection)
}
