//! How opaque a pixel must be to count.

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

    // The soft edge of an object always has a more opaque pixel beside it.
    let opacity = |(x, y)| picture.pixel(x, y).opacity;
    let is_crest = |&(x, y): &(u32, u32)| {
        let around = |at: u32, length: u32| at.saturating_sub(1)..length.min(at + 2);
        let mut near =
            around(y, picture.height).flat_map(|y| around(x, picture.width).map(move |x| (x, y)));
        near.all(|other| opacity(other) <= opacity((x, y)))
    };
    let is_faint = |&at: &(u32, u32)| (ground + FAINTEST * full..half).contains(&opacity(at));
    let crests: Vec<f64> =
        picture.positions().filter(is_faint).filter(is_crest).map(opacity).collect();
    let most = || picture.positions().map(opacity).fold(0.0, f64::max);
    let threshold = |low: f64, high: f64| low.midpoint(high).floor() + 1.0;
    match crests.iter().copied().reduce(f64::min) {
        Some(faintest) if crests.len() >= FEWEST => threshold(ground, faintest),
        // An overlay may be less than half opaque all over, and then its own opacity is the whole.
        _ if most() < half => threshold(0.0, most()),
        _ => half,
    }
}
