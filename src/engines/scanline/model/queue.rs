//! When entries pass through a queue.

use std::collections::VecDeque;

use crate::hdl::Fifo;

/// The cycles on which an entry enters and leaves the queue's RAM.
struct Stay {
    put: u64,
    fetched: u64,
}

pub struct Queue {
    limit: usize,
    stays: VecDeque<Stay>,
    /// The cycle on which the latest entry left the read register.
    left: u64,
}

impl Queue {
    pub fn new(fifo: Fifo) -> Self {
        Self { limit: fifo.limit, stays: VecDeque::new(), left: 0 }
    }

    /// The first cycle from `cycle` on with room. Calls must not go back in time.
    pub fn next_room(&mut self, mut cycle: u64) -> u64 {
        let shows = |event: u64, cycle: u64| event + Fifo::ROOM_DELAY <= cycle;
        loop {
            while self.stays.pop_front_if(|stay| shows(stay.fetched, cycle)).is_some() {}
            match self.stays.get(self.limit - 1) {
                Some(stay) if shows(stay.put, cycle) => {
                    cycle = self.stays[0].fetched + Fifo::ROOM_DELAY
                }
                _ => return cycle,
            }
        }
    }

    /// An entry goes in on cycle `put`, and its consumer has all of it on cycle `taken`.
    pub fn pass(&mut self, put: u64, taken: u64) {
        self.stays.push_back(Stay { put, fetched: self.left.max(put + 1) });
        self.left = taken;
    }
}
