//! Good and faulty point sets.

use fastrand::Rng;

use super::shapes;
use crate::engines::protocol::SetFormat;
use crate::geometry::Point;

/// Larger sets are rare, because they take long and show little more.
const USUAL_MOST_POINTS: usize = 256;

/// A count up to `capacity`, often small, and sometimes all of it.
pub(super) fn size(rng: &mut Rng, capacity: usize) -> usize {
    let usual = capacity.min(USUAL_MOST_POINTS);
    match rng.u8(..16) {
        0 | 1 if rng.usize(..capacity) < USUAL_MOST_POINTS => capacity,
        0..=4 => rng.usize(1..=usual.min(4)),
        5..=10 => rng.usize(1..=usual.min(12)),
        _ => rng.usize(1..=usual),
    }
}

pub(super) fn set(rng: &mut Rng, format: SetFormat) -> Vec<Point> {
    let count = size(rng, format.capacity.unwrap_or(4 * USUAL_MOST_POINTS));
    let mut points = shapes::awkward(rng, format.resolution, count);
    if let Some(capacity) = format
        .capacity
        .filter(|&capacity| rng.usize(..12 * capacity.max(USUAL_MOST_POINTS)) < USUAL_MOST_POINTS)
    {
        // Far enough past the capacity, a counter wraps.
        let excess = [1, 2, rng.usize(1..=2 * capacity + 2)][rng.usize(..3)];
        points.extend(shapes::uniform(rng, format.resolution, capacity + excess - points.len()));
    }
    let is_too_long = format.fault(&points).is_some();
    if rng.u8(..if is_too_long { 2 } else { 12 }) == 0 {
        let near_limit = format.capacity.map_or(0, |capacity| capacity - 1 + rng.usize(..3));
        let place = if is_too_long && rng.bool() { near_limit } else { rng.usize(..points.len()) }
            .min(points.len() - 1);
        points[place] = shapes::off_board(rng, format.resolution).unwrap_or(points[place]);
    }
    if format.lanes > 1 && rng.u8(..32) == 0 {
        points.clear();
    }
    points
}

pub(super) fn sample(rng: &mut Rng, format: SetFormat) -> Vec<Vec<Point>> {
    let (board, count) = (format.resolution, format.capacity.unwrap_or(usize::MAX).min(16));
    let mut sets: Vec<_> = (0..8).map(|_| shapes::awkward(rng, board, count)).collect();
    sets.extend(shapes::off_board(rng, board).map(|point| vec![point]));
    sets.extend(
        format
            .capacity
            .filter(|&capacity| capacity <= USUAL_MOST_POINTS)
            .map(|capacity| shapes::uniform(rng, board, capacity + 1)),
    );
    sets.extend([shapes::ellipse(board, count), shapes::uniform(rng, board, count)]);
    sets
}
