//! The timing of places that are taken and given back.

use std::collections::VecDeque;

/// For each free place in turn, the cycle from which it may be used.
pub struct Credits {
    /// Those that were never used.
    fresh: usize,
    refunded: VecDeque<u64>,
}

impl Credits {
    pub fn new(places: usize) -> Self {
        Self { fresh: places, refunded: VecDeque::new() }
    }

    /// Takes a place, and gives the first cycle from `cycle` on in which it is free. None if no
    /// place has been given back so far.
    pub fn spend(&mut self, cycle: u64) -> Option<u64> {
        if self.fresh == 0 {
            return self.refunded.pop_front().map(|free| free.max(cycle));
        }
        self.fresh -= 1;
        Some(cycle)
    }

    pub fn refund(&mut self, cycle: u64) {
        self.refunded.push_back(cycle);
    }
}
