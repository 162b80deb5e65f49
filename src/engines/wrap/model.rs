//! The software model of `wrap`.

use super::{Wrap, farthest};
use crate::circuits::angle::Direction;
use crate::circuits::link_layer::REPORT_DELAY;
use crate::circuits::ranknet::SELECTION_DELAY;
use crate::geometry::{Point, daughter};

/// The hull from the first mother: the earliest of the points farthest from the seed.
pub(super) fn hull(points: &[Point]) -> Vec<Point> {
    let first = points.iter().copied().rev().max_by_key(|point| point.squared_distance(points[0]));
    let next =
        |&mother: &Point| daughter(mother, points).filter(|&daughter| Some(daughter) != first);
    std::iter::successors(first, next).collect()
}

pub(super) fn searches(vertices: u64) -> u64 {
    if vertices > 1 { vertices } else { 0 }
}

impl Wrap {
    /// The cycles from one mother to the next: keys, selection, and fetching the winner.
    fn search_cycles(self) -> u64 {
        (self.angle_layer().delay() + SELECTION_DELAY + 1) as u64
    }

    /// The cycles that early exits spare on the way round `hull`.
    pub(super) fn spared_cycles(self, points: &[Point], hull: &[Point]) -> u64 {
        // The first tangent is a quadrant short of the way back to the seed; an edge is two.
        let ways_back = [(points[0], 3)].into_iter().chain(hull.iter().map(|&vertex| (vertex, 2)));
        let search = |(&mother, (previous, turn))| {
            let heading = Direction::between(mother, previous)?.quadrant + turn;
            Some(self.angle_layer().spared_rounds(heading, mother, points))
        };
        hull.iter().zip(ways_back).filter_map(search).sum()
    }

    /// The latency when every search uses all its digits.
    pub(super) fn latency(self, vertices: u64) -> u64 {
        // The intake, the step from the seed and the fetch take a cycle each.
        let first_mother = 3 + farthest::DELAY as u64;
        let wrapping = searches(vertices) * self.search_cycles();
        first_mother + wrapping + REPORT_DELAY as u64 + vertices.max(1) - 1
    }
}
