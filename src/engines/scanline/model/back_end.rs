//! The queue and the chains.

use std::collections::VecDeque;

use super::{CLOSE, TAKE_DELAY};
use crate::engines::protocol::{Answer, Status};
use crate::engines::scanline::Scanline;
use crate::engines::scanline::queue_size::ROOM_DELAY;
use crate::geometry::{Point, turn};

/// The ends of one row that go to the chains.
#[derive(Clone, Copy, Default)]
pub struct Ends {
    pub left: Option<Point>,
    pub right: Option<Point>,
}

impl Ends {
    pub fn any(self) -> bool {
        self.left.or(self.right).is_some()
    }
}

/// The cycles on which a row enters and leaves the queue.
struct Stay {
    put: u64,
    taken: u64,
}

pub struct BackEnd {
    limit: usize,
    round: u64,
    queue: VecDeque<Stay>,
    left: Vec<Point>,
    right: Vec<Point>,
    /// The first cycle on which the chains can take another row.
    free: u64,
}

impl BackEnd {
    pub fn new(engine: Scanline) -> Self {
        Self {
            limit: engine.queue.limit,
            round: engine.round(),
            queue: VecDeque::new(),
            left: vec![],
            right: vec![],
            free: 0,
        }
    }

    /// The first cycle from `cycle` on with room in the queue. Calls must not go back in time.
    pub fn next_room(&mut self, mut cycle: u64) -> u64 {
        loop {
            while self.queue.pop_front_if(|row| row.taken + ROOM_DELAY <= cycle).is_some() {}
            match self.queue.get(self.limit - 1) {
                Some(row) if row.put + ROOM_DELAY <= cycle => {
                    cycle = self.queue[0].taken + ROOM_DELAY
                }
                _ => return cycle,
            }
        }
    }

    /// Queues a row on cycle `put`.
    pub fn row(&mut self, put: u64, ends: Ends) {
        let taken = self.free.max(put + TAKE_DELAY);
        self.queue.push_back(Stay { put, taken });
        let pops =
            extend(&mut self.right, ends.right, 1).max(extend(&mut self.left, ends.left, -1));
        self.free = taken + self.round * (1 + pops);
    }

    /// After a request's last row: the answer, and the cycle of its last beat.
    pub fn close(&mut self, fault: Option<Status>) -> (Answer, u64) {
        let (right, left) = (std::mem::take(&mut self.right), std::mem::take(&mut self.left));
        let (answer, slots) = match fault.or(right.is_empty().then_some(Status::Empty)) {
            Some(status) => (Answer::Status(status), 1),
            None => {
                let shared = [left.first(), left.last()];
                let own = right.iter().filter(|&vertex| !shared.contains(&Some(vertex)));
                let polygon = own.chain(left.iter().rev()).copied().collect();
                (Answer::Hull(polygon), (right.len() + left.len()) as u64)
            }
        };
        self.free += CLOSE + slots;
        (answer, self.free)
    }
}

/// Adds `end` to a chain whose turns all have `sign`, and counts the vertices that it hides.
fn extend(chain: &mut Vec<Point>, end: Option<Point>, sign: i64) -> u64 {
    let Some(end) = end else { return 0 };
    let before = chain.len();
    while matches!(chain[..], [.., below, top] if sign * turn(below, top, end) <= 0) {
        chain.pop();
    }
    chain.push(end);
    (before + 1 - chain.len()) as u64
}
