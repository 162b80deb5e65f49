//! The software model: the same passes over the same chords, and what each costs.

use std::collections::VecDeque;

use super::{Adaptive, programmable, store};
use crate::engines::slope::bank::tree_depth;
use crate::engines::slope::beat::Beat;
use crate::engines::{Case, Workload};
use crate::geometry::Point;
use crate::geometry::directions::Direction;

/// One cycle gives a bank its chord, and two queue the chord's halves.
pub const CHORD_CYCLES: u64 = 3;

/// From the last winner's arrival until the next pass can start.
const DIVIDING: u64 = 3;

#[derive(Default)]
pub struct Search {
    /// The vertices in the order found, from the leftmost.
    pub found: Vec<Point>,
    /// For each, the index of the next counter-clockwise.
    next: Vec<usize>,
    pub passes: u64,
}

impl Search {
    pub fn run(points: &[Point], banks: usize) -> Self {
        let (Some(&leftmost), Some(&rightmost)) = (points.iter().min(), points.iter().max()) else {
            return Self::default();
        };
        let mut search = Self { found: vec![leftmost], next: vec![0], passes: 0 };
        let mut open = VecDeque::from_iter(search.divide(0, rightmost));
        while !open.is_empty() {
            search.passes += 1;
            for from in open.drain(..banks.min(open.len())).collect::<Vec<_>>() {
                let [start, end] = search.chord(from);
                let outward = Direction::between(end, start);
                let winner = points.iter().max_by_key(|&&point| (outward.score(point), point));
                open.extend(search.divide(from, *winner.unwrap_or(&end)));
            }
        }
        search
    }

    pub fn hull(&self) -> Vec<Point> {
        let ring = std::iter::successors(Some(0), |&vertex| Some(self.next[vertex]));
        ring.take(self.found.len()).map(|vertex| self.found[vertex]).collect()
    }

    fn chord(&self, from: usize) -> [Point; 2] {
        [self.found[from], self.found[self.next[from]]]
    }

    /// Puts `winner` after vertex `from`, unless it ends that chord. Gives the new chords' starts.
    fn divide(&mut self, from: usize, winner: Point) -> Vec<usize> {
        if self.chord(from).contains(&winner) {
            return Vec::new();
        }
        let new = self.found.len();
        self.found.push(winner);
        self.next.push(self.next[from]);
        self.next[from] = new;
        vec![from, new]
    }
}

impl Adaptive {
    /// The cycles from the last beat until the leftmost and rightmost points are known.
    fn loading(self) -> u64 {
        (Beat::delay(self.lanes) + tree_depth(self.lanes) + 1) as u64
    }

    pub(super) fn fault_latency(self) -> u64 {
        self.loading() + 2
    }

    /// What a pass costs beside its beats and its chords.
    pub(super) fn pass_overhead(self) -> u64 {
        (store::READ_DELAY + programmable::delay(self.lanes)) as u64 + DIVIDING
    }

    pub(super) fn latency(self, Workload { points, vertices }: Workload, passes: u64) -> u64 {
        let pass = self.format().beat_count(points as usize) + self.pass_overhead();
        let search = DIVIDING + passes * pass + CHORD_CYCLES * chords(vertices);
        // Seeing the queue empty takes a cycle, and reading the first vertex two.
        self.loading() + search + 3 + vertices
    }

    /// Chords open in pairs, so at worst two banks are busy. Typically all are, except while the
    /// chords double at the start and run out at the end.
    pub(super) fn passes(self, vertices: u64, case: Case) -> u64 {
        let banks = self.banks as u64;
        let worst = chords(vertices) / banks.min(2);
        let ramp = banks.min(vertices).max(1).ilog2();
        match case {
            Case::Typical => worst.min(chords(vertices) / banks + u64::from(ramp)),
            Case::Worst => worst,
        }
    }
}

/// Every vertex after the first opens two chords.
fn chords(vertices: u64) -> u64 {
    2 * vertices.saturating_sub(1)
}
