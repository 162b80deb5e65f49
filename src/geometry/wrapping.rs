//! One step of gift wrapping.

use super::{Point, turn};

/// The point that the hull reaches next from its vertex `mother`: the smallest turn, and of points
/// in line the farthest.
pub fn daughter(mother: Point, points: &[Point]) -> Option<Point> {
    let others = points.iter().copied().filter(|&point| point != mother);
    others.max_by(|&a, &b| {
        turn(mother, a, b).cmp(&0).then(mother.squared_distance(a).cmp(&mother.squared_distance(b)))
    })
}
