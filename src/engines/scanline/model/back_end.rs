//! The queue and the chains.

use std::collections::VecDeque;

use super::{CLOSE, TAKE_DELAY};
use crate::engines::model::{Outlet, Sink};
use crate::engines::scanline::Scanline;
use crate::geometry::{Point, turn};
use crate::hdl::Fifo;
use crate::protocols::{Answer, Status};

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

/// The cycles on which a row enters and leaves the queue's RAM.
struct Stay {
    put: u64,
    fetched: u64,
}

pub struct BackEnd {
    limit: usize,
    round: u64,
    queue: VecDeque<Stay>,
    left: Vec<Point>,
    right: Vec<Point>,
    /// The first cycle on which the chains can take another row.
    free: u64,
    /// The cycle on which they took the latest.
    taken: u64,
    outlet: Outlet,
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
            taken: 0,
            outlet: Outlet::default(),
        }
    }

    /// The first cycle from `cycle` on with room in the queue. Calls must not go back in time.
    pub fn next_room(&mut self, mut cycle: u64) -> u64 {
        loop {
            while self.queue.pop_front_if(|row| row.fetched + Fifo::ROOM_DELAY <= cycle).is_some() {
            }
            match self.queue.get(self.limit - 1) {
                Some(row) if row.put + Fifo::ROOM_DELAY <= cycle => {
                    cycle = self.queue[0].fetched + Fifo::ROOM_DELAY
                }
                _ => return cycle,
            }
        }
    }

    /// Queues a row on cycle `put`.
    pub fn row(&mut self, put: u64, ends: Ends) {
        self.queue.push_back(Stay { put, fetched: self.taken.max(put + 1) });
        self.taken = self.free.max(put + TAKE_DELAY);
        let pops =
            extend(&mut self.right, ends.right, 1).max(extend(&mut self.left, ends.left, -1));
        self.free = self.taken + self.round * (1 + pops);
    }

    /// After a request's last row: sends the answer, and gives the cycle after its last word is sent.
    pub fn close(&mut self, fault: Option<Status>, sink: &mut dyn Sink) -> u64 {
        let (right, left) = (std::mem::take(&mut self.right), std::mem::take(&mut self.left));
        // Every vertex on a chain takes a cycle, but one that both hold is sent from the left.
        let (answer, is_sent) = match fault.or(right.is_empty().then_some(Status::Empty)) {
            Some(status) => (status.into(), vec![true]),
            None => {
                let is_own = |vertex: &&Point| ![left.first(), left.last()].contains(&Some(vertex));
                let polygon =
                    Vec::from_iter(right.iter().filter(is_own).chain(left.iter().rev()).copied());
                let is_sent =
                    right.iter().map(|vertex| is_own(&vertex)).chain(left.iter().map(|_| true));
                (Answer::hull(&polygon), is_sent.collect())
            }
        };
        let mut words = answer.words.into_iter();
        self.free = is_sent.into_iter().fold(self.free + CLOSE, |cycle, is_sent| {
            let word = if is_sent { words.next() } else { None };
            word.map_or(cycle, |word| self.outlet.send(word, cycle, sink)) + 1
        });
        self.free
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
