//! The software model of `quadwrap`.

use super::Quadwrap;
use crate::circuits::link_layer::REPORT_DELAY;
use crate::circuits::maxnet;
use crate::geometry::{Point, daughter};

pub(super) struct Arcs {
    first_mothers: [Point; 4],
    /// Each subnetwork's mothers, up to but not including the next one's first.
    mothers: [Vec<Point>; 4],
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

    pub fn edges(&self) -> [u64; 4] {
        self.mothers.each_ref().map(|arc| arc.len() as u64)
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
        maxnet::levels(self.0.points) + 1
    }

    /// The cycles from one mother to the next: keys, selection, and fetching the winner.
    pub(super) fn search_cycles(self) -> u64 {
        (self.angle_layer().delay() + self.selection_delay() + 1) as u64
    }

    /// The latency when the subnetworks, which start a cycle apart, find `edges` edges each.
    pub(super) fn latency(self, edges: [u64; 4]) -> u64 {
        let slowest = (0..)
            .zip(edges)
            .map(|(stagger, edges)| stagger + edges * self.search_cycles())
            .max()
            .unwrap_or(0);
        // The intake, the extremes, the fetch and the check that all have finished take a cycle each.
        4 + slowest + REPORT_DELAY as u64 + edges.iter().sum::<u64>().max(1) - 1
    }
}
