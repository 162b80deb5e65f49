//! How opaque a pixel must be to count.

use std::collections::{BTreeMap, BTreeSet};

use super::census::FEW;
use super::picture::Picture;

/// Half of full opacity, or in a cut-out with fainter objects, half of the faintest one's.
pub fn least_visible(picture: &Picture) -> f64 {
    /// Fewer pixels, or fainter ones, are what an eraser has left.
    const FEWEST: usize = 4;
    const FAINTEST: f64 = 1.0 / 32.0;
    let (full, half) = (picture.opaque(), picture.least_opacity);
    if !picture.has_alpha() || !picture.mostly_on_border(|pixel| pixel.opacity < half) {
        return half;
    }
    let mut border: Vec<f64> = picture.border().map(|pixel| pixel.opacity).collect();
    border.sort_unstable_by(f64::total_cmp);
    let ground = border[border.len() / 4];

    // The soft edge of an object has a more opaque pixel beside it. In a wide one, each opacity
    // fills a terrace, and the next is only a little higher.
    let opacity = |(x, y)| picture.pixel(x, y).opacity;
    let is_faint = |&at: &(u32, u32)| (ground + FAINTEST * full..half).contains(&opacity(at));
    let mut counts = BTreeMap::<u32, [usize; 2]>::new();
    for (x, y) in picture.positions().filter(is_faint) {
        let around = |at: u32, length: u32| at.saturating_sub(1)..length.min(at + 2);
        let near =
            around(y, picture.height).flat_map(|y| around(x, picture.width).map(move |x| (x, y)));
        let rise = near.map(opacity).fold(0.0, f64::max) - opacity((x, y));
        let [crests, steps] = counts.entry(opacity((x, y)) as u32).or_default();
        *crests += usize::from(rise == 0.0);
        *steps += usize::from(rise > 0.0 && 100.0 * rise < full);
    }
    counts.retain(|_, [crests, steps]| *crests > 16 * *steps);
    let crests: usize = counts.values().map(|[crests, _]| crests).sum();
    let most = || picture.positions().map(opacity).fold(0.0, f64::max);
    let threshold = |low: f64, high: f64| low.midpoint(high).floor() + 1.0;
    match counts.first_key_value() {
        Some((&faintest, _)) if crests >= FEWEST => threshold(ground, faintest.into()),
        // An overlay may be less than half opaque all over, and then its own opacity is the whole.
        _ if most() < half => threshold(0.0, most()),
        _ => half,
    }
}

/// Whether opacity takes more values than an overlay of flat objects has.
pub fn is_graded(picture: &Picture) -> bool {
    let opacities = || picture.positions().map(|(x, y)| picture.pixel(x, y).opacity as u32);
    let mut seen = BTreeSet::new();
    picture.has_alpha() && opacities().any(|opacity| seen.insert(opacity) && seen.len() > FEW)
}
