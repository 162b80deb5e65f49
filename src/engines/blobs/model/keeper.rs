//! From commands to the chains of finished blobs.

use super::chain::{Chain, Round, Search};
use super::credits::Credits;
use super::outline;
use super::report::Report;
use super::stages::Stages;
use super::tally::Sums;
use super::walker::Walker;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;
use crate::geometry::Point;
use crate::protocols::Status;

pub type Label = usize;

#[derive(Clone, Copy)]
pub enum Command {
    Plant(Label, [u16; 2]),
    Extend(Label, [u16; 2]),
    /// The second lies to the right, and is taken in.
    Join(Label, Label),
    Send(Label, Sums),
    Drop(Label),
    NextLine,
    End(Status),
}

impl Command {
    pub fn is_reported(self) -> bool {
        matches!(self, Self::Send(..) | Self::End(_))
    }
}

pub struct Keeper {
    pub report: Report,
    shape: Shape,
    walker: Walker,
    /// The first cycle on which the next task may start.
    now: u64,
    /// On a task's way to its plan.
    stages: Stages<5, 1>,
    table: Vec<[Chain; 2]>,
    y: u16,
    overflowed: bool,
}

impl Keeper {
    pub fn new(shape: Shape) -> Self {
        Self {
            report: Report::new(shape),
            shape,
            walker: Walker::new(shape.used_pool()),
            now: 0,
            stages: Stages::new(shape),
            table: vec![Chain::pair(); shape.used_labels()],
            y: 0,
            overflowed: false,
        }
    }

    /// Returns the cycle on which `command` is taken.
    pub fn take(&mut self, command: Command, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.now = self.now.max(offered);
        match command {
            Command::Plant(label, span) => {
                for (side, x) in span.into_iter().enumerate() {
                    self.table[label][side].vertices = vec![Point::new(x, self.y)];
                    self.task(|_, due| due);
                }
            }
            Command::Extend(label, span) => {
                for (side, x) in span.into_iter().enumerate() {
                    self.task(|keeper, due| keeper.extend(label, side, x, due));
                }
            }
            Command::Join(left, right) => {
                for (side, inner, outer) in [(0, right, left), (1, left, right)] {
                    self.task(|keeper, due| due.max(keeper.walker.free));
                    self.task(|keeper, due| keeper.merge([inner, outer, left], side, due));
                }
                self.settle();
            }
            Command::Send(label, sums) => self.send(label, sums, sink),
            Command::Drop(label) => {
                for side in 0..2 {
                    self.task(|keeper, due| keeper.free(keeper.table[label][side].nodes(), due));
                }
            }
            Command::NextLine => {
                self.settle();
                self.y += 1;
            }
            Command::End(status) => self.end(status, sink),
        }
        self.now - 1
    }

    /// `plan` is given the cycle from which it is due, and returns that on which it is done.
    fn task(&mut self, plan: impl FnOnce(&mut Self, u64) -> u64) -> u64 {
        let (mut stages, now) = (self.stages, self.now);
        let carry_out = |due| if self.overflowed { due } else { plan(self, due) };
        self.now = stages.pass(now, carry_out) + 1;
        self.stages = stages;
        stages.done()
    }

    fn settle(&mut self) {
        self.now = self.now.max(self.stages.done() + 1) + 1;
    }

    fn extend(&mut self, label: Label, side: usize, x: u16, due: u64) -> u64 {
        match self.table[label][side].extend(Point::new(x, self.y)) {
            0 => self.walker.nodes.spend(due).unwrap_or_else(|| {
                self.overflowed = true;
                due.max(self.walker.idle)
            }),
            1 => due,
            pops => {
                let rounds = vec![Round { has_ahead: false, pops: pops - 1 }];
                self.walker.seek(&Search { rounds, kept: 0, dropped: 0 }, due.max(self.walker.free))
            }
        }
    }

    fn merge(&mut self, [inner, outer, joined]: [Label; 3], side: usize, due: u64) -> u64 {
        let [mut inner, outer] = [inner, outer].map(|label| self.table[label][side].clone());
        if outer.first_line() <= inner.first_line() {
            self.table[joined][side] = outer;
            return self.free(inner.nodes(), due);
        }
        let search = inner.graft(&outer);
        self.table[joined][side] = inner;
        self.walker.seek(&search, due.max(self.walker.free))
    }

    /// Has the walker free a chain with `nodes`.
    fn free(&mut self, nodes: usize, due: u64) -> u64 {
        let started = due.max(self.walker.free);
        self.walker.walk(nodes, started);
        started
    }

    fn send(&mut self, label: Label, sums: Sums, sink: &mut dyn Sink) {
        let shown = outline::shown(self.shape.outline, &self.table[label]);
        let started = [0, 1].map(|side| {
            self.task(|keeper, due| {
                let due = due.max(keeper.walker.free);
                let due = if side == 0 { keeper.report.room(due) } else { due };
                let started = keeper.free(keeper.table[label][side].nodes(), due);
                keeper.walker.free = started + shown[side].len() as u64;
                started
            })
        });
        if self.overflowed {
            return self.report.lose(started[1]);
        }
        self.report.record(sums, outline::bounds(&self.table[label]), &shown, started, sink);
    }

    fn end(&mut self, status: Status, sink: &mut dyn Sink) {
        let ended = self.task(|keeper, due| due.max(keeper.walker.free));
        let is_short = std::mem::take(&mut self.overflowed) && status == Status::Ok;
        self.report.trailer(if is_short { Status::Overflow } else { status }, ended, sink);
        self.settle();
        (self.walker.nodes, self.y) = (Credits::new(self.shape.used_pool()), 0);
    }
}
