//! Scripts that mix every operation, good and refused.

use fastrand::Rng;

use super::{Operation, StoreFormat};
use crate::geometry::{Point, convex_hull, shapes};
use crate::protocols::sets;

/// A short script around one awkward set. What it leaves stored carries over to the next.
pub(super) fn script(rng: &mut Rng, format: StoreFormat) -> Vec<Operation> {
    let count = sets::stimulus::size(rng, format.capacity + 2);
    script_around(rng, format, count)
}

pub(super) fn sample(rng: &mut Rng, format: StoreFormat) -> Vec<Operation> {
    (0..4).flat_map(|_| script_around(rng, format, 8)).collect()
}

fn script_around(rng: &mut Rng, format: StoreFormat, count: usize) -> Vec<Operation> {
    let grid = format.resolution;
    // The points that are not inserted are close to being in line with those that are.
    let pool = shapes::awkward(rng, grid, count + 2);
    let inserted = &pool[..count.min(pool.len())];
    let hull = convex_hull(inserted);
    let mut script = Vec::from_iter((rng.u8(..4) > 0).then_some(Operation::Clear));
    for &point in inserted {
        script.push(Operation::Insert(point));
        if rng.usize(..inserted.len().max(4)) < 2 {
            script.push(Operation::Report);
        }
    }
    for _ in 0..rng.usize(2..16) {
        let vertex = hull[rng.usize(..hull.len())];
        let point = match rng.u8(..12) {
            0 => shapes::off_grid(rng, grid).unwrap_or(vertex),
            1 => shapes::anywhere(rng, grid),
            2 => Point::new(vertex.x ^ u16::from(rng.bool()), vertex.y ^ u16::from(rng.bool())),
            3 => Point::new(vertex.x, shapes::anywhere(rng, grid).y),
            4..=7 => vertex,
            _ => pool[rng.usize(..pool.len())],
        };
        match rng.u8(..16) {
            0 => script.push(Operation::Unknown(rng.u8(5..8))),
            1..=3 => script.push(Operation::Insert(point)),
            4..=8 => script.push(Operation::Query(point)),
            9..=11 => script.extend([Operation::Delete(point), Operation::Query(point)]),
            _ => script.extend([Operation::Delete(point), Operation::Report]),
        }
    }
    if rng.u8(..3) == 0 {
        // Long enough to fill a pipeline behind a stalled output.
        let count = rng.usize(2..32);
        script.extend((0..count).map(|_| Operation::Query(between(rng, &pool))));
    }
    script.push(Operation::Report);
    script
}

/// Halfway between two of `points`, so often on an edge or a chord.
fn between(rng: &mut Rng, points: &[Point]) -> Point {
    let [a, b] = [(); 2].map(|()| points[rng.usize(..points.len())]);
    Point::new(a.x.midpoint(b.x), a.y.midpoint(b.y))
}
