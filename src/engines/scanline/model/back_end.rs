//! The queues and the chains.

use super::{CLOSE, TAKE_DELAY};
use crate::engines::model::{Outlet, Queue, Sink};
use crate::engines::scanline::Scanline;
use crate::geometry::{Point, turn};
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

struct Chain {
    vertices: Vec<Point>,
    /// The sign of all its turns.
    sign: i64,
    round: u64,
    /// The first cycle on which it can take another end.
    free: u64,
}

impl Chain {
    /// Takes `end` as soon as it can from cycle `offered`, and gives that cycle.
    fn take(&mut self, end: Option<Point>, offered: u64) -> u64 {
        let (taken, mut rounds) = (self.free.max(offered), 1);
        if let Some(end) = end {
            while matches!(self.vertices[..], [.., below, top] if self.sign * turn(below, top, end) <= 0)
            {
                self.vertices.pop();
                rounds += 1;
            }
            self.vertices.push(end);
        }
        self.free = taken + self.round * rounds;
        taken
    }
}

/// Right comes before left in each pair. Whole rows use only the first queue.
pub struct BackEnd {
    queues: [Queue; 2],
    chains: [Chain; 2],
    outlet: Outlet,
}

impl BackEnd {
    pub fn new(engine: Scanline) -> Self {
        let chain = |sign| Chain { vertices: vec![], sign, round: engine.round(), free: 0 };
        Self {
            queues: [engine.queue; 2].map(Queue::with_warning),
            chains: [1, -1].map(chain),
            outlet: Outlet::default(),
        }
    }

    /// The first cycle from `cycle` on with room in every queue.
    pub fn next_room(&self, mut cycle: u64) -> u64 {
        loop {
            let first = self.queues[0].room(cycle);
            cycle = self.queues[1].room(first);
            if cycle == first {
                return cycle;
            }
        }
    }

    /// The first cycle on which both chains are free.
    fn free(&self) -> u64 {
        self.chains[0].free.max(self.chains[1].free)
    }

    /// Queues a row on cycle `put`, for the chains to take together.
    pub fn row(&mut self, put: u64, ends: Ends) {
        let taken = self.free().max(put + TAKE_DELAY);
        self.chains[0].take(ends.right, taken);
        self.chains[1].take(ends.left, taken);
        self.queues[0].pass(put, |_| taken);
    }

    /// Queues each side's ends of one step on cycle `put`, for its chain to take on its own.
    pub fn step_apart(&mut self, put: u64, sides: [&[Option<Point>]; 2], is_last: bool) {
        for ((queue, chain), ends) in self.queues.iter_mut().zip(&mut self.chains).zip(sides) {
            let mut taken = None;
            for &end in ends.iter().flatten() {
                taken = Some(chain.take(Some(end), put + TAKE_DELAY));
            }
            if let Some(taken) =
                taken.or_else(|| is_last.then(|| chain.take(None, put + TAKE_DELAY)))
            {
                queue.pass(put, |_| taken);
            }
        }
    }

    /// After a request's last row: sends the answer, and gives the cycle after its last word is sent.
    pub fn close(&mut self, fault: Option<Status>, sink: &mut dyn Sink) -> u64 {
        let [right, left] = self.chains.each_mut().map(|chain| std::mem::take(&mut chain.vertices));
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
        let free = is_sent.into_iter().fold(self.free() + CLOSE, |cycle, is_sent| {
            let word = if is_sent { words.next() } else { None };
            word.map_or(cycle, |word| self.outlet.send(word, cycle, sink)) + 1
        });
        self.chains.iter_mut().for_each(|chain| chain.free = free);
        free
    }
}
