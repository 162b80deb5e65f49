//! Tells objects from noise and from uneven light, by how neighbouring pixels differ.

use super::histogram::Cut;
use super::picture::Picture;

/// The levels that noise reaches around the median; none in a clean or tiny image.
pub fn band(picture: &Picture) -> Option<(f64, f64)> {
    const FEWEST_PAIRS: usize = 64;
    const MOST_PAIRS: usize = 1 << 15;
    const DEVIATIONS: f64 = 6.0;
    /// Of Gaussian noise: its deviation over the mean difference of two samples.
    const DEVIATION_PER_STEP: f64 = 0.886;
    // Two apart, because demosaicing and compression make neighbours alike.
    let stride = (picture.area() / MOST_PAIRS) | 1;
    let (mut levels, mut steps): (Vec<f64>, Vec<f64>) = ((0..picture.area()).step_by(stride))
        .filter(|at| at % picture.width as usize >= 2)
        .filter_map(|at| picture.level(at).zip(picture.level(at - 2)))
        .map(|(own, other)| (own, (own - other).abs()))
        .unzip();
    if levels.len() < FEWEST_PAIRS {
        return None;
    }
    let median =
        |values: &mut [f64]| *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1;
    let (level, step) = (median(&mut levels), median(&mut steps));
    if level == 0.0 && step == 0.0 {
        return None;
    }
    // Larger steps are the edges of objects.
    let quantum = f64::from(picture.whole);
    steps.retain(|&other| other <= 4.0 * (step + quantum));
    let mean_step = steps.iter().sum::<f64>() / steps.len() as f64;
    let reach = DEVIATIONS * DEVIATION_PER_STEP * mean_step + quantum;
    (mean_step > 0.0).then_some((level - reach, level + reach))
}

/// How much of the outline that `cut` draws lies on edges, from 0 to 1. Where two neighbours fall on
/// either side of it, an edge makes the pixels two further out differ in the same sense, by half of
/// its contrast or more. In noise they are unrelated, and in a slow change of light nearly equal.
pub fn edge_share(picture: &Picture, cut: Cut) -> f64 {
    const MOST_PIXELS: usize = 1 << 23;
    let (width, height) = (picture.width as usize, picture.height as usize);
    let rise = |at: usize, step: usize| {
        let is_light = |at| picture.level(at).map(|level| level >= cut.threshold);
        let rises = is_light(at + step)?;
        (rises != is_light(at)?).then_some(())?;
        let across = picture.level(at + 3 * step)? - picture.level(at - 2 * step)?;
        Some((if rises { 2.0 } else { -2.0 } * across / cut.contrast).clamp(-1.0, 1.0))
    };
    let (mut sum, mut crossings) = (0.0, 0.0);
    for y in (2..height.saturating_sub(3)).step_by(1 + picture.area() / MOST_PIXELS) {
        for at in (2..width.saturating_sub(3)).map(|x| y * width + x) {
            for rise in [1, width].into_iter().filter_map(|step| rise(at, step)) {
                (sum, crossings) = (sum + rise, crossings + 1.0);
            }
        }
    }
    sum / f64::max(crossings, 1.0)
}
