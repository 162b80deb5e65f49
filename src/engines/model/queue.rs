//! The twins of the FIFO, and of registers in a row.

use std::collections::VecDeque;

use crate::hdl::Fifo;

/// The twin of [`Fifo`].
pub struct Queue {
    /// The entries in the RAM at which its producer stops.
    limit: usize,
    /// The cycles until its producer sees a write or a read of the RAM.
    delay: u64,
    /// When each of the latest entries entered the RAM, and when it was fetched.
    stays: VecDeque<[u64; 2]>,
    /// When the latest entry left the read register.
    left: u64,
    /// When it left the register after that, if the queue has one.
    left_register: u64,
}

impl Queue {
    /// For a producer that waits for `ready`.
    pub fn new(depth: usize) -> Self {
        Self { limit: depth - 1, delay: 1, stays: VecDeque::new(), left: 0, left_register: 0 }
    }

    /// For one that cannot stop at once, and heeds `has_room`.
    pub fn with_warning(fifo: Fifo) -> Self {
        Self { limit: fifo.limit, delay: Fifo::ROOM_DELAY, ..Self::new(fifo.depth) }
    }

    /// The first cycle from `cycle` on in which the producer sees room.
    pub fn room(&self, mut cycle: u64) -> u64 {
        loop {
            let seen = self.stays.iter().rposition(|[put, _]| put + self.delay <= cycle);
            let oldest = seen.and_then(|newest| (newest + 1).checked_sub(self.limit));
            match oldest.map(|oldest| self.stays[oldest][1] + self.delay) {
                Some(freed) if freed > cycle => cycle = freed,
                _ => return cycle,
            }
        }
    }

    /// Puts an entry in on `cycle`. `consumer` is given the cycle on which it is offered, and
    /// returns that on which it is taken.
    pub fn pass(&mut self, cycle: u64, consumer: impl FnOnce(u64) -> u64) {
        let fetched = self.left.max(cycle + 1);
        // A producer that heeds `has_room` sends less than a RAM full that it has not yet seen.
        if self.stays.len() == 2 * self.limit + 16 {
            self.stays.pop_front();
        }
        self.stays.push_back([cycle, fetched]);
        self.left = consumer(fetched + 1);
    }

    /// The same, with a register between the queue and `consumer`.
    pub fn pass_registered(&mut self, cycle: u64, consumer: impl FnOnce(u64) -> u64) {
        let mut left = [self.left_register];
        self.pass(cycle, |offered| pass_registers(&mut left, offered, consumer));
        [self.left_register] = left;
    }
}

/// Passes a payload through [`registered`](crate::hdl::Stream::registered) streams in a row, and
/// gives the cycle on which it enters. `left` has the cycle on which each register was last emptied.
pub fn pass_registers(left: &mut [u64], offered: u64, consumer: impl FnOnce(u64) -> u64) -> u64 {
    let Some((first, later)) = left.split_first_mut() else {
        return consumer(offered);
    };
    let loaded = offered.max(*first);
    *first = pass_registers(later, loaded + 1, consumer);
    loaded
}
