//! Evenly spaced slopes, and how far their hull can be from the exact one.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::geometry::directions::Direction;

/// Angles are whole numbers of these, so that the bank count involves no rounding.
const UNITS_PER_DEGREE: u64 = 1_000_000_000;
const RIGHT_ANGLE: u64 = 90 * UNITS_PER_DEGREE;

/// The angle between neighbouring slopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(u64);

impl Step {
    pub const HALF_DEGREE: Self = Self(UNITS_PER_DEGREE / 2);

    /// The slopes strictly between the verticals: the paper's `I`.
    pub fn slope_count(self) -> u64 {
        (2 * RIGHT_ANGLE - 1) / self.0
    }

    /// The `k` of the slopes `odd / 2^k` and `2^k / odd`. No edge on the grid has such a slope,
    /// and each is within an eighth of a step of its ideal.
    pub fn fraction_bits(self, grid: Resolution) -> usize {
        let for_step = (8.0 / radians(self.0)).log2().ceil() as usize;
        for_step.max(grid.bits())
    }

    /// The slopes in rising order. The first and last stand for the vertical, and find the ends
    /// of the left and right edges.
    pub fn slopes(self, grid: Resolution) -> Vec<Direction> {
        let one = 1 << self.fraction_bits(grid);
        let nearest_odd = |angle| (radians(angle).tan() * one as f64 + 1e-6) as i64 | 1;
        let slope = |from_vertical: u64| {
            let tilt = RIGHT_ANGLE.abs_diff(from_vertical);
            let rising = if 2 * tilt <= RIGHT_ANGLE {
                Direction::new(one, nearest_odd(tilt))
            } else {
                Direction::new(nearest_odd(RIGHT_ANGLE - tilt), one)
            };
            if from_vertical > RIGHT_ANGLE { rising.mirrored() } else { rising }
        };
        let angles = (0..=self.slope_count()).map(|index| index * self.0);
        angles.chain([2 * RIGHT_ANGLE]).rev().map(slope).collect()
    }

    /// How many pixels a point can lie outside the result: the height of the tallest triangle
    /// over the grid's diagonal whose apex turns by one gap between slopes.
    pub fn error_bound(self, grid: Resolution) -> f64 {
        let corner = grid.far_corner();
        let diagonal = f64::from(corner.x).hypot(corner.y.into());
        let rounding = 0.5f64.powi(self.fraction_bits(grid) as i32);
        diagonal / 2.0 * (radians(self.0) / 2.0 + rounding).tan()
    }
}

fn degrees(angle: u64) -> f64 {
    angle as f64 / UNITS_PER_DEGREE as f64
}

fn radians(angle: u64) -> f64 {
    degrees(angle).to_radians()
}

impl FromStr for Step {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = text.strip_suffix("deg").or_else(|| text.strip_suffix('°'));
        let Some(degrees) = number.and_then(|number| number.trim().parse::<f64>().ok()) else {
            return Err(Error::input(format!(
                "--directions is {text:?}; it must be adaptive, exact, or a step such as 0.5deg"
            )));
        };
        match (degrees * UNITS_PER_DEGREE as f64).round() as u64 {
            units @ 1..=RIGHT_ANGLE => Ok(Self(units)),
            _ => Err(Error::input(format!(
                "--directions is {text:?}; a step must be 0.000000001deg to 90deg"
            ))),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}deg", degrees(self.0))
    }
}
