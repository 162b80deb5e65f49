//! The stage's words and their cycles, from the words that it is offered.

use std::collections::VecDeque;

use super::Measure;
use super::pace::{Size, UNIT_DELAY};
use crate::engines::model::{Outlet, Queue, Sink};
use crate::geometry::Point;
use crate::protocols::{Answer, HullLayout, Role, Word};

pub struct Measuring {
    layout: HullLayout,
    /// The vertices so far.
    hull: Vec<Point>,
    outlet: Outlet,
    bank: Option<Bank>,
}

/// The units of `--copies`, and the queue in which the words wait for their measures.
struct Bank {
    /// The cycle from which each unit is free, in the order of their turns.
    free: VecDeque<u64>,
    queue: Queue,
}

impl Measuring {
    pub fn new(Measure { layout, units, .. }: Measure) -> Self {
        let bank =
            |units| Bank { free: vec![0; units].into(), queue: Queue::new(Measure::queue(units)) };
        Self { layout, hull: Vec::new(), outlet: Outlet::default(), bank: units.map(bank) }
    }

    /// As [`Sink::take`]. The measures keep the outlet busy, which holds the next word up.
    pub fn take(&mut self, mut word: Word, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.hull.extend(word.vertex());
        if word.role != Role::LastVertex {
            return self.pass(word, offered, sink);
        }
        let (hull, ends_packet) =
            (std::mem::take(&mut self.hull), std::mem::take(&mut word.beat.last));
        let taken = self.pass(word, offered, sink);
        let delay =
            Size::of(&hull).delay(hull.len() as u64) + self.bank.as_ref().map_or(0, |_| UNIT_DELAY);
        let words = self.layout.measure_words(&hull, ends_packet);
        let free = self.outlet.send_all(Answer { words }, taken + delay, sink);
        if let Some(bank) = &mut self.bank {
            bank.free[0] = free;
            bank.free.rotate_left(1);
        }
        taken
    }

    fn pass(&mut self, word: Word, offered: u64, sink: &mut dyn Sink) -> u64 {
        let Some(Bank { free, queue }) = &mut self.bank else {
            return self.outlet.send(word, offered, sink);
        };
        let taken = queue.room(offered.max(free[0]));
        queue.pass_registered(taken, |offered| self.outlet.send(word, offered, sink));
        taken
    }
}
