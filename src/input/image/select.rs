//! Decides which pixels of an image are the foreground.

use serde::Serialize;
use serde_json::Number;

use super::census::{Census, Class, extremes};
use super::labels::{Legend, Meaning};
use super::picture::{Picture, Pixel};
use super::threshold;
use crate::error::{Error, Result};
use crate::geometry::{Mask, Point, Resolution};
use crate::input::number::as_json;
use crate::input::options::{Foreground, Labels};
use crate::input::text::{counted, shortened};
use crate::input::{Options, limits};

/// How an image became a mask.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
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
    fn of(picture: &Picture, mask: &Mask, foreground: Foreground, threshold: f64) -> Option<Self> {
        let grid = mask.resolution();
        let same_size = (grid.width(), grid.height()) == (picture.width, picture.height);
        let bytes = picture.white == Some(255.0) && threshold <= 255.0;
        if !bytes || !same_size || foreground == Foreground::Opaque {
            return None;
        }
        let level = |(x, y)| {
            let Pixel { level, visible, .. } = picture.pixel(x, y);
            visible.then_some(level as u8)
        };
        let pixels = picture.positions().map(level).collect::<Option<_>>()?;
        Some(Self { pixels, threshold: threshold as u8, dark: foreground == Foreground::Dark })
    }
}

pub fn select(
    picture: &Picture,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Mask, Selection)> {
    let side = options.foreground;
    if let Some(threshold) = options.threshold {
        return by_threshold(picture, side, checked(picture, threshold.0)?, options, notes);
    }
    let census = if picture.lossy { None } else { Census::of(picture) };
    // Around numbers that vary, NaN only marks where there is no data.
    let varies = picture.is_real() && census.as_ref().is_none_or(|c| c.classes.len() > 1);
    let cut_out = !varies && picture.mostly_on_border(|pixel| !pixel.visible);
    let legend = census.as_ref().map(|census| Legend::new(picture, census, cut_out));
    if let Some(wanted) = &options.label {
        let legend = legend.ok_or_else(|| {
            let cause = match picture.lossy {
                true => "lossy compression has blurred this image's labels".to_owned(),
                false => format!("this image has more than {} values", limits::LABELS),
            };
            Error::input(format!("{cause}, so --label does not apply; use --threshold"))
        })?;
        return by_labels(picture, &legend, wanted, notes);
    }
    if let Some(legend) = legend.as_ref().filter(|_| side != Some(Foreground::Opaque)) {
        let faces_background = |side| {
            let lighter = |class: &Class| legend.objects().iter().any(|c| c.level < class.level);
            legend.background.is_some_and(|class| lighter(class) == (side == Foreground::Dark))
        };
        match legend.meaning() {
            Meaning::Labels if side.is_none_or(faces_background) => {
                return by_labels(picture, legend, &Labels::All, notes);
            }
            Meaning::Either if side.is_none() && !cut_out => return Err(legend.question()),
            _ => {}
        }
    }
    let (side, threshold) = match side.map_or(cut_out, |side| side == Foreground::Opaque) {
        true => (Some(Foreground::Opaque), half_opaque(picture)),
        false => threshold::choose(picture, census.as_ref(), side, notes),
    };
    let by_level =
        legend.filter(|_| side != Some(Foreground::Opaque) && options.foreground.is_none());
    notes.extend(by_level.and_then(|legend| legend.lost_area_note(threshold)));
    by_threshold(picture, side, threshold, options, notes)
}

/// An overlay may be less than half opaque all over, and then its own opacity is the whole.
fn half_opaque(picture: &Picture) -> f64 {
    let (_, most) = extremes(picture.positions().map(|(x, y)| picture.pixel(x, y).opacity));
    let whole = if most > 0.0 && 2.0 * most < picture.opaque() { most } else { picture.opaque() };
    (whole / 2.0).floor() + 1.0
}

/// The user's threshold, which must be one of an 8-bit or 16-bit image's levels.
fn checked(picture: &Picture, threshold: f64) -> Result<f64> {
    let white = picture.opaque();
    if picture.is_real() || threshold.fract() == 0.0 && (0.0..=white).contains(&threshold) {
        return Ok(threshold);
    }
    Err(Error::input(format!(
        "--threshold {threshold} is not a level of this image; give 0 to {white}"
    )))
}

fn mask_of(picture: &Picture, is_foreground: impl Fn(Pixel) -> bool) -> Result<Mask> {
    let grid = Resolution::new(picture.width.max(2), picture.height.max(2))?;
    let selected = (picture.positions())
        .filter(|&(x, y)| is_foreground(picture.pixel(x, y)))
        .map(|(x, y)| Point::new(x as u16, y as u16));
    Ok(Mask::from_points(grid, selected))
}

fn by_threshold(
    picture: &Picture,
    side: Option<Foreground>,
    threshold: f64,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Mask, Selection)> {
    // In a mask of labels, zero is the background however little of it there is.
    let on_zero = picture.whole && threshold == 1.0 || !picture.is_real() && threshold == 0.0;
    let foreground = side.unwrap_or_else(|| {
        let light_border = picture.mostly_on_border(|pixel| pixel.level >= threshold);
        if light_border && !on_zero { Foreground::Dark } else { Foreground::Light }
    });
    let (rule, mask) = match foreground {
        Foreground::Dark => {
            ("dark (grey below", mask_of(picture, |p| p.visible && p.level < threshold)?)
        }
        Foreground::Opaque => {
            ("opaque (alpha at least", mask_of(picture, |p| p.opacity >= threshold)?)
        }
        _ => ("light (grey at least", mask_of(picture, |p| p.visible && p.level >= threshold)?),
    };
    let pixels = mask.count();
    notes.push(format!(
        "foreground {rule} threshold {threshold}) selects {pixels} of {}x{} pixels",
        picture.width, picture.height
    ));
    notes.extend(threshold::lossy_note(picture, threshold));
    let levels = options.keep_levels.then(|| Levels::of(picture, &mask, foreground, threshold));
    let (threshold, levels) = (Some(as_json(threshold)), levels.flatten());
    Ok((mask, Selection { foreground, threshold, pixels, labels: Vec::new(), levels }))
}

fn by_labels(
    picture: &Picture,
    legend: &Legend,
    wanted: &Labels,
    notes: &mut Vec<String>,
) -> Result<(Mask, Selection)> {
    notes.push(legend.note());
    let taken = match wanted {
        Labels::All => legend.objects(),
        Labels::These(labels) => {
            // A 32-bit 0.1 is not the double 0.1.
            let is = |class: &Class, label: f64| {
                class.label == label
                    || label.fract() != 0.0 && class.label == f64::from(label as f32)
            };
            // No error: in a folder of frames, an object may leave the picture.
            let absent = labels.iter().filter(|&&label| legend.classes().all(|c| !is(c, label)));
            let absent = shortened(absent.map(|&label| legend.name(label)));
            notes.extend((!absent.is_empty()).then(|| format!("no pixel has the label {absent}")));
            legend.classes().filter(|class| labels.iter().any(|&label| is(class, label))).collect()
        }
    };
    let is_taken = |label: f64| taken.binary_search_by(|c| c.label.total_cmp(&label)).is_ok();
    let mask = mask_of(picture, |pixel| pixel.visible && is_taken(pixel.label))?;
    let pixels = mask.count();
    let hint = if *wanted == Labels::All && taken.len() > 1 { "; --label picks some" } else { "" };
    notes.push(format!(
        "a foreground of {} selects {pixels} of {}x{} pixels{hint}",
        counted(taken.len(), "label"),
        picture.width,
        picture.height
    ));

    // Scripts read the side and the threshold, so give them wherever they make the same mask.
    let (darkest, lightest) = extremes(taken.iter().map(|class| class.level));
    let rest = legend.classes().filter(|class| !is_taken(class.label));
    let (foreground, threshold) = match extremes(rest.map(|class| class.level)) {
        (low, high) if low > high => (Foreground::Opaque, Some(half_opaque(picture))),
        (_, high) if high < darkest => (Foreground::Light, Some(darkest.min(high + 1.0))),
        (low, _) if low > lightest => (Foreground::Dark, Some(low)),
        _ => (Foreground::Labels, None),
    };
    let labels = taken.iter().map(|class| as_json(class.label)).collect();
    let threshold = threshold.map(as_json);
    Ok((mask, Selection { foreground, threshold, pixels, labels, levels: None }))
}
