//! The rule in software, a pixel at a time.

use super::{FRACTION_BITS, GAIN, RISE, STEEPEST_FALL, sample_pitch};
use crate::geometry::Resolution;
use crate::protocols::Control;
use crate::protocols::video::PixelRule;

pub fn follower(grid: Resolution) -> PixelRule {
    let (width, pitch) = (grid.width() as usize, sample_pitch(grid));
    let (mut estimates, mut samples) = (vec![0; width], vec![0; width.div_ceil(pitch)]);
    // The estimate of the column to the left, as the line above left it.
    let mut left = 0;
    Box::new(move |controls, at, level| {
        let (x, threshold) = (usize::from(at.x), controls[Control::Threshold] as i32);
        let level = (level ^ (255 * controls[Control::Dark])) as i32;
        let (own, right) = (estimates[x], estimates[(x + 1).min(width - 1)]);
        let smoothed = (if x == 0 { own } else { left } + 2 * own + right) / 4;
        left = own;
        let estimate = match at.y {
            0 => level << FRACTION_BITS,
            1 => smoothed.min(ground(&samples, x / pitch) << FRACTION_BITS),
            _ => smoothed,
        };
        if at.y == 0 && x % pitch == 0 {
            samples[x / pitch] = level;
        }
        let contrast = level - (estimate >> FRACTION_BITS);
        estimates[x] = estimate
            + match contrast {
                _ if contrast > 2 * threshold => RISE,
                _ if contrast >= threshold => 0,
                _ => (GAIN * contrast).max(-STEEPEST_FALL),
            };
        u32::from(contrast >= threshold)
    })
}

/// What is lighter than the darkest of three samples on each side is an object, not background.
fn ground(samples: &[i32], block: usize) -> i32 {
    let (left, right) = samples.split_at(block + 1);
    let darkest = [left.iter().rev().take(3).min(), right.iter().take(3).min()];
    darkest.into_iter().fold(0, |ground, side| ground.max(side.copied().unwrap_or(255)))
}
