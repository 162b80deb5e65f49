//! The timing of the ring.

use std::collections::VecDeque;

/// For each free place of a queue in turn, the cycle from which it may be written.
pub struct Credits(VecDeque<u64>);

impl Credits {
    pub fn new(places: usize) -> Self {
        Self(vec![0; places].into())
    }

    /// The first cycle from `cycle` on with room for one more item.
    pub fn room(&self, cycle: u64) -> u64 {
        cycle.max(*self.0.front().expect("a queue's consumer never waits while it is full"))
    }

    pub fn spend(&mut self) {
        self.0.pop_front();
    }

    pub fn refund(&mut self, cycle: u64) {
        self.0.push_back(cycle);
    }

    /// Refunds places until there are `places`.
    pub fn refund_up_to(&mut self, places: usize, cycle: u64) {
        self.0.resize(places, cycle);
    }
}
