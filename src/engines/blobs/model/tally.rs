//! The sums of the open blobs, and the halts of the stages that add them up.

use std::collections::VecDeque;
use std::ops::Range;

use super::events::Run;
use super::keeper::{Command, Keeper, Label};
use super::sums::Sums;
use super::waiting::Waiting;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;
use crate::geometry::bits_for;

const STAGES: u64 = 3;

#[derive(Clone, Copy, Default)]
struct Entry {
    sums: Sums,
    /// Its outermost columns in this line.
    span: Option<[u16; 2]>,
}

impl Entry {
    fn add(&mut self, other: Self) {
        self.sums += other.sums;
        self.span =
            self.span.into_iter().chain(other.span).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    }
}

pub struct Tally {
    pub keeper: Keeper,
    shape: Shape,
    commands: Waiting,
    sums: Waiting,
    /// The latest stretches of cycles in which the stages stand still.
    halts: VecDeque<Range<u64>>,
    group: Entry,
    table: Vec<Entry>,
    y: u16,
    /// Of each frame that has begun and has not ended here.
    min_pixels: VecDeque<u32>,
    /// When the latest frame's `min_pixels` entered the first of its two registers.
    limit_sent: Option<u64>,
    /// When the frames up to the one before it gave up the second, oldest first.
    limits_freed: VecDeque<u64>,
}

impl Tally {
    pub fn new(shape: Shape) -> Self {
        Self {
            keeper: Keeper::new(shape),
            shape,
            commands: Waiting::new(shape.backlog()),
            sums: Waiting::new(shape.backlog()),
            halts: VecDeque::new(),
            group: Entry::default(),
            table: vec![Entry::default(); shape.used_labels()],
            y: shape.first_line(),
            min_pixels: VecDeque::new(),
            limit_sent: None,
            limits_freed: [0].into(),
        }
    }

    /// The first cycle from `cycle` on in which a frame's first beat may hand over its
    /// `min_pixels`. The frame two before it must have ended here.
    pub fn begin_frame(&mut self, min_pixels: u32, cycle: u64) -> u64 {
        let moved_on =
            |sent: u64| (sent + 1).max(self.limits_freed.pop_front().unwrap_or_default());
        let sent = self.limit_sent.map(moved_on).map_or(cycle, |moved| cycle.max(moved + 1));
        self.limit_sent = Some(sent);
        self.min_pixels.push_back(min_pixels);
        sent
    }

    /// The first cycle from `cycle` on in which the stages advance.
    pub fn running(&self, cycle: u64) -> u64 {
        self.halts
            .iter()
            .fold(cycle, |cycle, halt| if halt.contains(&cycle) { halt.end } else { cycle })
    }

    /// The one that comes `count` such cycles after `cycle`.
    pub fn after(&self, cycle: u64, count: u64) -> u64 {
        (0..count).fold(cycle, |cycle, _| self.running(cycle + 1))
    }

    pub fn add(&mut self, sums: Sums) {
        self.group.sums += sums;
    }

    pub fn add_run(&mut self, run: Run) {
        self.group.add(Entry {
            sums: Sums::of_run(run, self.y.into()),
            span: Some([run.start, run.end - 1]),
        });
    }

    pub fn add_stored(&mut self, label: Label) {
        self.group.add(self.table[label]);
    }

    pub fn store(&mut self, label: Label) {
        self.table[label] = std::mem::take(&mut self.group);
    }

    /// The group has no more runs in this line.
    pub fn close(&mut self, label: Label, is_new: bool, cycle: u64, sink: &mut dyn Sink) {
        let span = self.group.span.take().unwrap_or_default();
        if self.y == self.shape.field().far_corner().y {
            self.group.sums.raise(self.shape.first_line().into());
        }
        self.store(label);
        self.send(
            if is_new { Command::Plant(label, span) } else { Command::Extend(label, span) },
            cycle,
            sink,
        );
    }

    /// The group has no run in this line.
    pub fn finish(&mut self, label: Label, cycle: u64, sink: &mut dyn Sink) {
        let sums = std::mem::take(&mut self.group).sums;
        self.send(Command::Send(label, sums), cycle, sink);
    }

    /// Passes on the command of the step that entered on `cycle`.
    pub fn send(&mut self, mut command: Command, cycle: u64, sink: &mut dyn Sink) {
        while self.halts.pop_front_if(|halt| halt.end <= cycle).is_some() {}
        let due = self.after(cycle, STAGES);
        let mut sent = self.commands.room(due);
        if command.is_reported() {
            sent = self.sums.room(sent);
        }
        self.halts.push_back(due..sent);
        match command {
            // The count of a blob that is too tall wraps as the circuit's does.
            Command::Send(label, sums)
                if sums.pixels % (1 << bits_for(self.shape.pixels()))
                    < i64::from(self.min_pixels[0]) =>
            {
                command = Command::Drop(label)
            }
            Command::NextLine => self.y += 1,
            Command::End(_) => {
                (self.group, self.y) = (Entry::default(), self.shape.first_line());
                self.min_pixels.pop_front();
                self.limits_freed.push_back(sent);
            }
            _ => {}
        }
        self.commands.pass(sent, |offered| self.keeper.take(command, offered, sink));
        if command.is_reported() {
            self.sums.pass(sent, |_| self.keeper.report.finished);
        }
    }
}
