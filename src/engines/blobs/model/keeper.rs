//! From commands to the chains of finished blobs.

use super::chain::{Chain, Fate, Round, Search};
use super::credits::Credits;
use super::outline;
use super::report::Report;
use super::stages::Stages;
use super::sums::Sums;
use super::walker::Walker;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;
use crate::geometry::Point;
use crate::geometry::blobs::Blob;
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
    inlet: Stages<0, 0>,
    /// On a task's way to its plan.
    stages: Stages<5, 1>,
    table: Vec<[Chain; 2]>,
    y: u16,
    overflowed: bool,
    /// On a belt: this is the first line after a fault or a gap.
    is_cut: bool,
    has_tall_blob: bool,
}

impl Keeper {
    pub fn new(shape: Shape) -> Self {
        Self {
            report: Report::new(shape),
            shape,
            walker: Walker::new(shape.used_pool()),
            now: 0,
            inlet: Stages::with_spare(true),
            stages: Stages::new(shape),
            table: vec![Chain::pair(); shape.used_labels()],
            y: shape.first_line(),
            overflowed: false,
            is_cut: false,
            has_tall_blob: false,
        }
    }

    /// Between two slices of a belt: the blobs on the next line get no record.
    pub fn lose_start(&mut self) {
        if self.shape.is_continuous && !std::mem::replace(&mut self.is_cut, true) {
            self.table.iter_mut().flatten().for_each(|chain| chain.fate = Fate::Cut);
        }
    }

    /// Returns the cycle on which `command` is taken.
    pub fn take(&mut self, command: Command, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.now = self.now.max(offered);
        match command {
            Command::Plant(label, span) => {
                for (side, x) in span.into_iter().enumerate() {
                    self.table[label][side].vertices = vec![Point::new(x, self.y)];
                    self.table[label][side].fate =
                        if self.is_cut { Fate::Cut } else { Fate::Whole };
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
            Command::Drop(label) => _ = self.drop(label),
            Command::NextLine => {
                self.settle();
                (self.y, self.is_cut) = (self.y + 1, false);
            }
            Command::End(status) => self.end(status, sink),
        }
        self.now - 1
    }

    /// `plan` is given the cycle from which it is due, and returns that on which it is done.
    fn task(&mut self, plan: impl FnOnce(&mut Self, u64) -> u64) -> u64 {
        let (mut inlet, mut stages, now) = (self.inlet, self.stages, self.now);
        let carry_out = |due| if self.overflowed { due } else { plan(self, due) };
        self.now = inlet.pass(now, |offered| stages.pass(offered, carry_out)) + 1;
        (self.inlet, self.stages) = (inlet, stages);
        stages.done()
    }

    fn settle(&mut self) {
        self.now = self.now.max(self.stages.done() + 1) + 1;
    }

    fn extend(&mut self, label: Label, side: usize, x: u16, due: u64) -> u64 {
        let chain = &mut self.table[label][side];
        if chain.fate == Fate::Whole
            && u32::from(self.y - chain.first_line()) >= self.shape.grid.height()
        {
            chain.fate = Fate::Tall;
        }
        if chain.fate != Fate::Whole {
            self.has_tall_blob |= chain.fate == Fate::Tall;
            let nodes = chain.vertices.drain(1..).count();
            return self.free(nodes, due);
        }
        match chain.extend(Point::new(x, self.y)) {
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
        let fate = inner.fate.max(outer.fate);
        if fate != Fate::Whole || outer.first_line() <= inner.first_line() {
            self.table[joined][side] = Chain { fate, ..outer };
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

    /// Returns the cycle on which the walker starts on the second chain.
    fn drop(&mut self, label: Label) -> u64 {
        [0, 1].map(|side| {
            self.task(|keeper, due| keeper.free(keeper.table[label][side].nodes(), due))
        })[1]
    }

    fn send(&mut self, label: Label, sums: Sums, sink: &mut dyn Sink) {
        if self.table[label][0].fate != Fate::Whole {
            let freed = self.drop(label);
            return self.report.lose(freed);
        }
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
        let blob =
            Blob { bounds: outline::bounds(&self.table[label]), ..sums.blob(self.shape.features) };
        self.report.record(blob, &shown, started, sink);
    }

    fn end(&mut self, status: Status, sink: &mut dyn Sink) {
        let ended = self.task(|keeper, due| due.max(keeper.walker.free));
        let status = match [&mut self.overflowed, &mut self.has_tall_blob].map(std::mem::take) {
            _ if status != Status::Ok => status,
            [true, _] => Status::Overflow,
            [false, true] => Status::TooTall,
            [false, false] => Status::Ok,
        };
        self.report.trailer(status, ended, sink);
        self.settle();
        (self.y, self.is_cut) = (self.shape.first_line(), false);
        let chains = self.table.iter_mut().flatten();
        if self.shape.is_continuous && matches!(status, Status::Ok | Status::TooTall) {
            return chains.for_each(|chain| chain.raise(self.y));
        }
        chains.for_each(|chain| chain.vertices.truncate(1));
        self.walker.nodes = Credits::new(self.shape.used_pool());
        self.lose_start();
    }
}
