//! Good and faulty point sets.

use fastrand::Rng;

use super::{PointSet, SetFormat};
use crate::geometry::{Point, shapes};

/// Larger sets are rare, because they take long and show little more.
const USUAL_MOST_POINTS: usize = 256;

/// A count up to `capacity`, often small, and sometimes all of it.
pub fn size(rng: &mut Rng, capacity: usize) -> usize {
    let usual = capacity.min(USUAL_MOST_POINTS);
    match rng.u8(..16) {
        0 | 1 if rng.usize(..capacity) < USUAL_MOST_POINTS => capacity,
        0..=4 => rng.usize(1..=usual.min(4)),
        5..=10 => rng.usize(1..=usual.min(12)),
        _ => rng.usize(1..=usual),
    }
}

pub(super) fn set(rng: &mut Rng, format: SetFormat) -> PointSet {
    let points = points(rng, format);
    let has_gaps = format.lanes > 1 && rng.bool();
    let slots = points.into_iter().map(Some).collect();
    if has_gaps { with_gaps(rng, format, slots) } else { PointSet { slots } }
}

/// `slots` with absent lanes and null beats before, between and after them.
fn with_gaps(rng: &mut Rng, format: SetFormat, mut slots: Vec<Option<Point>>) -> PointSet {
    let room = format.capacity.map_or(usize::MAX, |most| most.saturating_sub(slots.len()));
    // Now and then the gaps alone make the set overflow.
    let mut room = if rng.u8(..6) == 0 { usize::MAX } else { room };
    for _ in 0..rng.usize(1..=4) {
        let length = rng.usize(1..=2 * format.lanes).min(room);
        let place = [0, rng.usize(..=slots.len())][rng.usize(..2)];
        slots.splice(place..place, vec![None; length]);
        room -= length;
    }
    slots.extend(vec![None; rng.usize(..=3 * format.lanes)]);
    PointSet { slots }
}

fn points(rng: &mut Rng, format: SetFormat) -> Vec<Point> {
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
    let is_too_long = format.capacity.is_some_and(|capacity| points.len() > capacity);
    if rng.u8(..if is_too_long { 2 } else { 12 }) == 0 {
        let near_limit = format.capacity.map_or(0, |capacity| capacity - 1 + rng.usize(..3));
        let place = if is_too_long && rng.bool() { near_limit } else { rng.usize(..points.len()) }
            .min(points.len() - 1);
        points[place] = shapes::off_grid(rng, format.resolution).unwrap_or(points[place]);
    }
    if format.lanes > 1 && rng.u8(..32) == 0 {
        points.clear();
    }
    points
}

pub(super) fn sample(rng: &mut Rng, format: SetFormat) -> Vec<PointSet> {
    let (grid, count) = (format.resolution, format.capacity.unwrap_or(usize::MAX).min(16));
    let mut sets: Vec<_> = (0..8).map(|_| shapes::awkward(rng, grid, count)).collect();
    sets.extend(shapes::off_grid(rng, grid).map(|point| vec![point]));
    sets.extend(
        format
            .capacity
            .filter(|&capacity| capacity <= USUAL_MOST_POINTS)
            .map(|capacity| shapes::uniform(rng, grid, capacity + 1)),
    );
    sets.extend([shapes::ellipse(grid, count), shapes::uniform(rng, grid, count)]);
    let slots = |points: Vec<Point>| points.into_iter().map(Some).collect();
    let mut sets: Vec<_> = sets.into_iter().map(|set| PointSet { slots: slots(set) }).collect();
    if format.lanes > 1 {
        let few = slots(shapes::uniform(rng, grid, count.div_ceil(2)));
        sets.push(with_gaps(rng, format, few));
    }
    sets
}
