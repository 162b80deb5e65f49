//! The twin of the circuit's `waiting`: a queue and a register, or just the register.

use crate::engines::model::{Queue, pass_registers};

pub struct Waiting {
    queue: Option<Queue>,
    /// When the latest item left the register, if there is no queue.
    left: [u64; 1],
}

impl Waiting {
    pub fn new(depth: usize) -> Self {
        Self { queue: (depth > 1).then(|| Queue::new(depth)), left: [0] }
    }

    /// As [`Queue::room`].
    pub fn room(&self, cycle: u64) -> u64 {
        self.queue.as_ref().map_or(cycle.max(self.left[0]), |queue| queue.room(cycle))
    }

    /// As [`Queue::pass`].
    pub fn pass(&mut self, cycle: u64, consumer: impl FnOnce(u64) -> u64) {
        debug_assert_eq!(self.room(cycle), cycle);
        match &mut self.queue {
            Some(queue) => queue.pass_registered(cycle, consumer),
            None => _ = pass_registers(&mut self.left, cycle, consumer),
        }
    }
}
