//! The timing of queues.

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

/// The twin of [`Fifo`](crate::hdl::Fifo).
pub struct Queue {
    credits: Credits,
    /// When the latest item left the read register.
    left: u64,
    /// When it left the register after that, if the queue has one.
    left_register: u64,
}

impl Queue {
    pub fn new(depth: usize) -> Self {
        Self { credits: Credits::new(depth - 1), left: 0, left_register: 0 }
    }

    pub fn room(&self, cycle: u64) -> u64 {
        self.credits.room(cycle)
    }

    /// Puts an item in on `cycle`, which must have room. `consumer` is given the cycle on which it
    /// is offered, and returns that on which it is taken.
    pub fn pass(&mut self, cycle: u64, consumer: impl FnOnce(u64) -> u64) {
        let fetched = self.left.max(cycle + 1);
        self.credits.spend();
        self.credits.refund(fetched + 1);
        self.left = consumer(fetched + 1);
    }

    /// The same, with a register between the queue and `consumer`.
    pub fn pass_registered(&mut self, cycle: u64, consumer: impl FnOnce(u64) -> u64) {
        let mut left_register = self.left_register;
        self.pass(cycle, |offered| {
            let loaded = offered.max(left_register);
            left_register = consumer(loaded + 1);
            loaded
        });
        self.left_register = left_register;
    }
}
