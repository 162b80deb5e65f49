//! The rule in software, a pixel at a time.

use super::{Background, FRACTION_BITS, GAIN, HEALING_PERIOD, RISE, STEEPEST_FALL, sample_pitch};
use crate::geometry::Point;
use crate::protocols::Control;
use crate::protocols::video::{Follows, PixelRule, Setup};

pub fn follower(Background { format, is_belt }: Background) -> PixelRule {
    let grid = format.resolution;
    let (width, pitch) = (grid.width() as usize, sample_pitch(grid));
    let (mut estimates, mut samples) = (vec![0; width], vec![0; width.div_ceil(pitch)]);
    // The estimate of the column to the left, as the line above left it.
    let mut left = 0;
    // The lines since the estimates started, and the side that they are for.
    let (mut line, mut dark) = (0, 0);
    Box::new(move |Setup { controls, follows }, at, level| {
        line += u64::from(at.x == 0);
        if at == Point::default() {
            let was_dark = std::mem::replace(&mut dark, controls[Control::Dark]);
            line *= u64::from(is_belt && *follows == Follows::WholeFrame && was_dark == dark);
        }
        let (x, threshold) = (usize::from(at.x), controls[Control::Threshold] as i32);
        let level = (level ^ (255 * dark)) as i32;
        let (own, right) = (estimates[x], estimates[(x + 1).min(width - 1)]);
        let smoothed = (if x == 0 { own } else { left } + 2 * own + right) / 4;
        left = own;
        let estimate = match line {
            0 => level << FRACTION_BITS,
            1 => smoothed.min(ground(&samples, x / pitch) << FRACTION_BITS),
            _ => smoothed,
        };
        if line == 0 && x % pitch == 0 {
            samples[x / pitch] = level;
        }
        let contrast = level - (estimate >> FRACTION_BITS);
        estimates[x] = estimate
            + match contrast {
                _ if contrast > 2 * threshold => RISE,
                _ if contrast >= threshold && is_belt && (line + 1) % HEALING_PERIOD == 0 => RISE,
                _ if contrast >= threshold => 0,
                _ => (GAIN * contrast).max(-STEEPEST_FALL),
            };
        u32::from(contrast >= threshold || (is_belt && line == 0 && *follows == Follows::Fault))
    })
}

/// What is lighter than the darkest of three samples on each side is an object, not background.
fn ground(samples: &[i32], block: usize) -> i32 {
    let (left, right) = samples.split_at(block + 1);
    let darkest = [left.iter().rev().take(3).min(), right.iter().take(3).min()];
    darkest.into_iter().fold(0, |ground, side| ground.max(side.copied().unwrap_or(255)))
}
