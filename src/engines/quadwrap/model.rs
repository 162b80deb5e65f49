//! The software model of `quadwrap`.

use super::Quadwrap;
use crate::circuits::link_layer::REPORT_DELAY;
use crate::circuits::maxnet;
use crate::geometry::{Point, daughter};

pub(super) struct Arcs {
    first_mothers: [Point; 4],
    /// Each subnetwork's mothers, up to but not including the next one's first.
    pub mothers: [Vec<Point>; 4],
}

impl Arcs {
    pub fn of(points: &[Point]) -> Self {
        // On a flat side, the end where the side starts is the vertex to take.
        let extreme = |rank: fn(i32, i32) -> (i32, i32)| {
            points
                .iter()
                .copied()
                .min_by_key(|point| rank(point.x.into(), point.y.into()))
                .unwrap_or_default()
        };
        let first_mothers = [
            extreme(|x, y| (y, x)),
            extreme(|x, y| (-x, y)),
            extreme(|x, y| (-y, -x)),
            extreme(|x, y| (x, -y)),
        ];
        let arc = |side: usize| {
            let line = std::iter::successors(Some(first_mothers[side]), |&mother| {
                daughter(mother, points)
            });
            line.take_while(|&mother| mother != first_mothers[(side + 1) % 4]).collect()
        };
        Self { first_mothers, mothers: std::array::from_fn(arc) }
    }

    pub fn hull(&self) -> Vec<Point> {
        self.or_single_vertex(self.mothers.concat())
    }

    pub fn in_order_found(&self) -> Vec<Point> {
        let longest = self.mothers.iter().map(Vec::len).max().unwrap_or(0);
        let generations = (0..longest).flat_map(|generation| {
            self.mothers.iter().filter_map(move |arc| arc.get(generation).copied())
        });
        self.or_single_vertex(generations.collect())
    }

    /// With every subnetwork off there are no edges, but there is one vertex.
    fn or_single_vertex(&self, vertices: Vec<Point>) -> Vec<Point> {
        if vertices.is_empty() { vec![self.first_mothers[0]] } else { vertices }
    }
}

impl Quadwrap {
    /// The cycles from the last digits to the MAXNET's winner.
    pub(super) fn selection_delay(self) -> usize {
        maxnet::levels(self.processors.points) + 1
    }

    /// The cycles of a search with all its digits: keys, selection, and fetching the winner.
    pub(super) fn full_search(self) -> u64 {
        (self.angle_layer().delay() + self.selection_delay() + 1) as u64
    }

    /// The cycles from one mother to the next. After an early exit a subnetwork waits for its turn.
    pub(super) fn search_cycles(self, spared_rounds: u64) -> u64 {
        (self.full_search() - spared_rounds).next_multiple_of(if self.early_exit { 4 } else { 1 })
    }

    /// The cycles that each subnetwork takes to wrap its arc of `points`.
    pub(super) fn arc_cycles(self, arcs: &Arcs, points: &[Point]) -> [u64; 4] {
        std::array::from_fn(|side| {
            let spared = |&mother| self.angle_layer().spared_rounds(side, mother, points);
            arcs.mothers[side].iter().map(|mother| self.search_cycles(spared(mother))).sum()
        })
    }

    /// The latency when the subnetworks, which start a cycle apart, take `arc_cycles` each.
    pub(super) fn latency(self, arc_cycles: [u64; 4], vertices: u64) -> u64 {
        let ends = (0..).zip(arc_cycles).map(|(stagger, cycles)| stagger + cycles);
        let slowest = ends.max().unwrap_or(0);
        // The intake, the extremes, the fetch and the check that all have finished take a cycle each.
        4 + slowest + REPORT_DELAY as u64 + vertices.max(1) - 1
    }
}
