//! The software model of `wrap`.

use super::{Wrap, farthest};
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

impl Wrap {
    /// The cycles from one mother to the next: keys, selection, and fetching the winner.
    fn search_cycles(self) -> u64 {
        (self.angle_layer().delay() + SELECTION_DELAY + 1) as u64
    }

    pub(super) fn latency(self, vertices: u64) -> u64 {
        // The intake, the step from the seed and the fetch take a cycle each.
        let first_mother = 3 + farthest::DELAY as u64;
        let searches = if vertices > 1 { vertices } else { 0 };
        first_mother + searches * self.search_cycles() + REPORT_DELAY as u64 + vertices.max(1) - 1
    }
}
