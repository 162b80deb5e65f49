//! The default threshold for an image of brightness.

use super::census::{Census, FEW, extremes};
use super::picture::Picture;
use crate::input::options::Foreground;

/// The threshold, and the side of it to take if that is already settled.
pub fn choose(
    picture: &Picture,
    census: Option<&Census>,
    side: Option<Foreground>,
    notes: &mut Vec<String>,
) -> (Option<Foreground>, f64) {
    const COMPRESSION_NOISE: f64 = 16.0;
    let levels = || {
        let pixels = picture.positions().map(|(x, y)| picture.pixel(x, y));
        pixels.filter(|pixel| pixel.visible).map(|pixel| pixel.level)
    };
    let (darkest, lightest) = census.map_or_else(|| extremes(levels()), Census::extremes);
    let above = |level: f64| if picture.whole { level.floor() + 1.0 } else { level.next_up() };
    let halfway = |low: f64, high| match picture.whole {
        true => above(low.midpoint(high)),
        false => low.midpoint(high),
    };
    let middle = picture.white.map(|white| halfway(0.0, white));
    if darkest >= lightest {
        return (side, if darkest == 1.0 { 1.0 } else { middle.unwrap_or(1.0) });
    }
    let values = census.map_or(usize::MAX, |census| census.classes.len());
    let mostly_zero = || 2 * levels().filter(|&level| level == 0.0).count() > levels().count();
    let on_zero = picture.whole && !picture.lossy && darkest == 0.0;
    let threshold = match middle {
        Some(middle) if darkest < middle && middle <= lightest => {
            if lightest - darkest >= middle {
                return (side, middle);
            }
            middle
        }
        Some(middle) if picture.lossy && lightest - darkest < COMPRESSION_NOISE => {
            return (side, middle);
        }
        _ if on_zero && (values <= FEW || mostly_zero()) => 1.0,
        _ => halfway(darkest, lightest),
    };
    let Some((low, high)) = noise_band(picture).filter(|_| values > 2) else {
        return (side, threshold);
    };
    if low <= darkest && lightest <= high {
        notes.push(format!(
            "its levels, {darkest} to {lightest}, are only noise, so it holds no object; --threshold splits them all the same"
        ));
        let dark = side.map_or(Some(lightest) == picture.white, |side| side == Foreground::Dark);
        return match dark {
            true => (Some(Foreground::Dark), darkest),
            false => (Some(Foreground::Light), above(lightest)),
        };
    }
    // A threshold within the noise would scatter foreground over the whole frame.
    let clear = match lightest - high >= low - darkest {
        _ if threshold <= low || threshold > high => threshold,
        true => above(high),
        false if picture.whole => low.ceil(),
        false => low,
    };
    (side, clear)
}

/// The levels that noise reaches around the commonest brightness; none in a clean or tiny image.
fn noise_band(picture: &Picture) -> Option<(f64, f64)> {
    const FEWEST_PAIRS: usize = 64;
    const MOST_PAIRS: usize = 1 << 16;
    const DEVIATIONS: f64 = 6.0;
    /// Of Gaussian noise: its deviation over the mean difference of two samples.
    const DEVIATION_PER_STEP: f64 = 0.886;
    // Two apart, because demosaicing and compression make neighbours alike.
    let stride = (picture.width as usize * picture.height as usize / MOST_PAIRS) | 1;
    let (mut levels, mut steps): (Vec<f64>, Vec<f64>) = (picture.positions().step_by(stride))
        .filter(|&(x, _)| x >= 2)
        .map(|(x, y)| (picture.pixel(x, y), picture.pixel(x - 2, y)))
        .filter(|(a, b)| a.visible && b.visible)
        .map(|(a, b)| (a.level, (a.level - b.level).abs()))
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

/// What to say if compression may have moved pixels across the threshold.
pub fn lossy_note(picture: &Picture, threshold: f64) -> Option<String> {
    let margin = picture.white.filter(|_| picture.lossy)? / 4.0;
    let (darkest, lightest) = extremes(picture.positions().map(|(x, y)| picture.pixel(x, y).level));
    (darkest < lightest && (threshold - darkest).min(lightest - threshold) < margin).then(|| {
        format!(
            "JPEG and lossy WebP blur edges, and this image's levels, {darkest} to {lightest}, lie close to the threshold, so the outline may be off; save masks as PNG"
        )
    })
}
