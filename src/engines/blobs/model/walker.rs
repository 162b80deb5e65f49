//! The cycles of the walker, and the free nodes of the pool.

use super::chain::Search;
use super::credits::Credits;

/// The cycles from reading a node until its verdict.
const VERDICT: u64 = 6;

/// The cycles from freeing a node until it may be taken.
const RELEASE: u64 = 1;

pub struct Walker {
    pub nodes: Credits,
    /// The first cycle on which it takes another plan.
    pub free: u64,
    /// The first on which it has also given back every node.
    pub idle: u64,
}

impl Walker {
    pub fn new(nodes: usize) -> Self {
        Self { nodes: Credits::new(nodes), free: 0, idle: 0 }
    }

    /// Frees a chain with `nodes` in the cycles after `started`.
    pub fn walk(&mut self, nodes: usize, started: u64) {
        self.free = self.release(nodes, started + 1);
        self.idle = self.free + 1;
    }

    /// Returns the cycle on which the keeper gets the new tip.
    pub fn seek(&mut self, search: &Search, started: u64) -> u64 {
        let found = search.rounds.iter().fold(started + 1, |cycle, round| {
            self.release(round.pops, cycle + u64::from(round.has_ahead) + VERDICT) + 1
        });
        self.walk(search.dropped, found + u64::from(search.kept > 1));
        found
    }

    /// Frees a node in each cycle from `first` on, and returns the cycle after the last.
    fn release(&mut self, nodes: usize, first: u64) -> u64 {
        let end = first + nodes as u64;
        (first..end).for_each(|cycle| self.nodes.refund(cycle + RELEASE));
        end
    }
}
