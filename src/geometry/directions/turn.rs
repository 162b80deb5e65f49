//! The smallest turn that a hull can make, and the evenly spaced slopes that it calls for.

use crate::geometry::Resolution;

/// The smallest angle between consecutive edges of any hull on the grid.
pub fn smallest_turn_degrees(grid: Resolution) -> f64 {
    1f64.atan2(largest_cotangent(grid) as f64).to_degrees()
}

/// How many evenly spaced slopes are closer together than the smallest turn: equation 5 of Lin
/// and Lin.
pub fn even_bank_count(grid: Resolution) -> u64 {
    (180.0 / smallest_turn_degrees(grid)) as u64
}

/// The largest dot product of a wedge that fits. Its cross product is 1, so that is the cotangent.
pub(super) fn largest_cotangent(grid: Resolution) -> i64 {
    let mut largest = 0;
    for run in (1..i64::from(grid.width())).rev() {
        for rise in (1..i64::from(grid.height())).rev() {
            // Two vectors with this sum do best when they are equal.
            if run * run + rise * rise <= 4 * largest {
                break;
            }
            if let Some((part_run, part_rise)) = unimodular_part(run, rise) {
                largest = largest.max(part_run * (run - part_run) + part_rise * (rise - part_rise));
            }
        }
    }
    largest
}

/// One side of the wedge whose mediant is `(run, rise)`, by Euclid's algorithm: the last
/// convergent but one. There is none unless the two are coprime.
fn unimodular_part(run: i64, rise: i64) -> Option<(i64, i64)> {
    let (mut earlier, mut latest) = ((0, 1), (1, 0));
    let (mut dividend, mut divisor) = (run, rise);
    while divisor != 0 {
        let quotient = dividend / divisor;
        (dividend, divisor) = (divisor, dividend % divisor);
        let next = (quotient * latest.0 + earlier.0, quotient * latest.1 + earlier.1);
        (earlier, latest) = (latest, next);
    }
    (dividend == 1).then_some(earlier)
}
