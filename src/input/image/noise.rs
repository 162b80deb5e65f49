//! Tells objects from noise and from uneven light, by how neighbouring pixels differ.

use super::histogram::Cut;
use super::picture::Picture;
use crate::geometry::Point;

/// How far noise reaches either way, over the mean difference of two samples. That is six deviations
/// of Gaussian noise.
const REACH_PER_STEP: f64 = 6.0 * 0.886;

/// The levels that noise reaches around the median; none in a clean or tiny image.
pub fn band(picture: &Picture) -> Option<(f64, f64)> {
    const FEWEST_PAIRS: usize = 64;
    const MOST_PAIRS: usize = 1 << 15;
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
    let reach = REACH_PER_STEP * mean_step + quantum;
    (mean_step > 0.0).then_some((level - reach, level + reach))
}

/// How far noise reaches in the quietest eighth of a picture, so that the texture of objects is
/// not taken for noise.
pub fn quiet_reach(picture: &Picture) -> f64 {
    const TILE: usize = 16;
    let (width, height) = (picture.width as usize, picture.height as usize);
    let mean_step = |(left, top): (usize, usize)| {
        let places =
            (top..top + TILE).flat_map(|y| (left..left + TILE).map(move |x| y * width + x));
        let steps =
            places.filter_map(|at| Some((picture.level(at + 2)? - picture.level(at)?).abs()));
        steps.sum::<f64>() / (TILE * TILE) as f64
    };
    let starts = |length: usize| (0..length / TILE).map(|tile| tile * TILE);
    let tiles =
        starts(height).flat_map(|top| starts(width.saturating_sub(2)).map(move |left| (left, top)));
    let mut steps = Vec::from_iter(tiles.map(mean_step));
    steps.sort_unstable_by(f64::total_cmp);
    // A few flat tiles are a border or a clipped light. In a drawing, many are.
    let flat = steps.partition_point(|&step| step == 0.0);
    let kept = &steps[if 3 * flat < steps.len() { flat } else { 0 }..];
    kept.get(kept.len() / 8).map_or(0.0, |step| REACH_PER_STEP * step)
}

/// How much of the outline that `cut` draws lies on edges, from 0 to 1. Where two neighbours fall on
/// either side of it, an edge makes the pixels two further out differ in the same sense, by half of
/// its contrast or more. In noise they are unrelated, and in a slow change of light nearly equal.
pub fn edge_share(picture: &Picture, cut: Cut) -> f64 {
    let lighter = picture.mask(|pixel| pixel.level >= cut.threshold);
    let is_light = |x: u32, y: u32| lighter.get(Point::new(x as u16, y as u16));
    let has_room = |at: u32, length: u32| at >= 2 && at + 3 < length;
    let width = picture.width as usize;
    let (mut sum, mut crossings) = (0.0, 0.0);
    for y in (0..picture.height).filter(|&y| has_room(y, picture.height)) {
        for x in (0..picture.width).filter(|&x| has_room(x, picture.width)) {
            let (at, own) = (y as usize * width + x as usize, is_light(x, y));
            for (step, next) in [(1, is_light(x + 1, y)), (width, is_light(x, y + 1))] {
                if next != own
                    && let Some(before) = picture.level(at - 2 * step)
                    && let Some(after) = picture.level(at + 3 * step)
                {
                    let rise = if next { after - before } else { before - after };
                    sum += (2.0 * rise / cut.contrast).clamp(-1.0, 1.0);
                    crossings += 1.0;
                }
            }
        }
    }
    sum / f64::max(crossings, 1.0)
}

/// The mean difference between two neighbours that fall on either side of `threshold`.
pub fn outline_step(picture: &Picture, threshold: f64) -> f64 {
    let width = picture.width as usize;
    let (mut sum, mut crossings) = (0.0, 0.0);
    for (at, (x, y)) in picture.positions().enumerate() {
        for (_, back) in [(x, 1), (y, width)].into_iter().filter(|&(place, _)| place > 0) {
            if let Some((own, other)) = picture.level(at).zip(picture.level(at - back))
                && (own < threshold) != (other < threshold)
            {
                (sum, crossings) = (sum + (own - other).abs(), crossings + 1.0);
            }
        }
    }
    sum / f64::max(crossings, 1.0)
}
