//! From events to the steps of the tally. A label here is only a key: no cycle depends on it.

use std::collections::VecDeque;

use super::events::Event;
use super::keeper::{Command, Label};
use super::sums::Sums;
use super::tally::Tally;
use crate::engines::blobs::codes::Meet;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::{Sink, pass_registers};
use crate::protocols::Status;

/// The cycles that the stack and the table of sums take to catch up.
const CATCH_UP: u64 = 2;

#[derive(Clone, Copy, Default)]
struct Bracket {
    /// The label of the blob whose first run it is.
    opens: Option<Label>,
    closes: bool,
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// None for a new blob.
    label: Option<Label>,
    open_brackets: usize,
    /// Its first and last run in the current line.
    runs: Option<(usize, usize)>,
}

pub struct Labeller {
    pub tally: Tally,
    /// When the latest event left each of the two registers in which it gets its bracket.
    left: [u64; 2],
    /// The first cycle on which the next event may enter them.
    admits_from: u64,
    /// The cycle of this step, or the first on which the next may be taken.
    now: u64,
    /// The cycles to wait after this step.
    pause: u64,
    frame: Frame,
    labels: usize,
    is_belt: bool,
    /// The labels ran out in the slice before, and this is the line after it.
    has_forgotten_above: bool,
}

/// What is forgotten at a frame's end. A belt forgets it only after a fault.
#[derive(Default)]
struct Frame {
    above: VecDeque<Bracket>,
    line: Vec<Bracket>,
    group: Option<Group>,
    suspended: Vec<Group>,
    free_labels: Vec<Label>,
    fresh_label: Label,
    overflowed: bool,
}

impl Labeller {
    pub fn new(shape: Shape) -> Self {
        let (tally, frame, labels) = (Tally::new(shape), Frame::default(), shape.used_labels());
        Self {
            tally,
            left: [0; 2],
            admits_from: 0,
            now: 0,
            pause: 0,
            frame,
            labels,
            is_belt: shape.is_continuous,
            has_forgotten_above: false,
        }
    }

    /// Returns the cycle on which `event` is admitted.
    pub fn take(&mut self, mut event: Event, offered: u64, sink: &mut dyn Sink) -> u64 {
        let (mut left, offered) = (self.left, offered.max(self.admits_from));
        if self.has_forgotten_above && event.meets == Meet::Above {
            return offered.max(left[0]);
        }
        event.tie = event.tie.filter(|_| !self.has_forgotten_above);
        let admitted = pass_registers(&mut left, offered, |noted| self.follow(event, noted, sink));
        self.left = left;
        admitted
    }

    /// Returns the cycle of the event's last step.
    fn follow(&mut self, event: Event, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.now = self.tally.running(self.now.max(offered));
        let is_run = matches!(event.meets, Meet::Above | Meet::Current);
        let above = (event.meets == Meet::Above).then(|| self.frame.above.pop_front()).flatten();
        let continues = above.is_some_and(|above| above.opens.is_none());
        let stays = |group: &Group| event.tie.is_some() || (continues && group.open_brackets > 0);
        let is_skipped = self.frame.overflowed;
        let graze = if event.grazes { Sums::GRAZE } else { Sums::default() };
        self.tally.add(graze);
        if !is_skipped
            && event.meets != Meet::Broken
            && let Some(group) = self.frame.group.take_if(|group| !stays(group))
        {
            self.leave(group, sink);
            if !is_run {
                self.finish_step();
            }
        }
        self.has_forgotten_above &= is_run;
        match (event.meets, above) {
            (Meet::FrameEnd | Meet::Broken, _) => self.end(event.meets == Meet::Broken, sink),
            (Meet::LineEnd, _) if !self.frame.overflowed => self.next_line(Command::NextLine, sink),
            (_, Some(above)) if !is_skipped => self.take_above(above, sink),
            (Meet::Current, _) if !is_skipped => {
                let (group, at) = (self.frame.group.get_or_insert_default(), self.frame.line.len());
                group.runs = Some((group.runs.map_or(at, |runs| runs.0), at));
                self.frame.line.push(Bracket::default());
                self.tally.add_run(event.run);
            }
            _ => {}
        }
        self.tally.add(graze);
        self.tally
            .add(event.tie.map_or_else(Sums::default, |above| Sums::of_contact(above, event.run)));
        let cycle = self.finish_step();
        if !is_run {
            self.admits_from = cycle + 1;
        }
        cycle
    }

    /// Returns the step's cycle.
    fn finish_step(&mut self) -> u64 {
        let cycle = self.now;
        self.now = self.tally.after(cycle, 1 + std::mem::take(&mut self.pause));
        cycle
    }

    fn leave(&mut self, group: Group, sink: &mut dyn Sink) {
        let Some(label) = group.label.or_else(|| self.allocate()) else {
            self.frame.overflowed = true;
            return;
        };
        match group.runs {
            _ if group.open_brackets > 0 => {
                self.frame.suspended.push(group);
                self.pause = CATCH_UP;
                self.tally.store(label);
            }
            Some((first, last)) => {
                self.frame.line[first].opens = Some(label);
                self.frame.line[last].closes = true;
                self.pause = u64::from(first != last);
                self.tally.close(label, group.label.is_none(), self.now, sink);
            }
            None => {
                self.frame.free_labels.push(label);
                self.tally.finish(label, self.now, sink);
            }
        }
    }

    fn take_above(&mut self, above: Bracket, sink: &mut dyn Sink) {
        let hand = self.frame.group.unwrap_or_default();
        let mut group = hand;
        if let Some(other) = above.opens {
            group = Group {
                label: hand.label.or(Some(other)),
                open_brackets: hand.open_brackets + 1,
                ..hand
            };
            if let Some(label) = hand.label {
                let is_inside = hand.open_brackets > 0;
                let command =
                    if is_inside { Command::Drop(other) } else { Command::Join(label, other) };
                self.merge(other, command, sink);
            }
            self.tally.add_stored(other);
        } else if let Some(outer) = self.frame.suspended.pop_if(|_| hand.open_brackets == 0) {
            let runs =
                outer.runs.into_iter().chain(hand.runs).reduce(|left, right| (left.0, right.1));
            (group, self.pause) = (Group { runs, ..outer }, CATCH_UP);
            if let Some(inner) = hand.label {
                self.merge(inner, Command::Drop(inner), sink);
            }
            outer.label.into_iter().for_each(|label| self.tally.add_stored(label));
        }
        group.open_brackets -= usize::from(above.closes);
        self.frame.group = Some(group);
    }

    /// Two blobs have met, and one of them gives up its label.
    fn merge(&mut self, label: Label, command: Command, sink: &mut dyn Sink) {
        self.frame.free_labels.push(label);
        self.tally.send(command, self.now, sink);
    }

    fn allocate(&mut self) -> Option<Label> {
        self.frame.free_labels.pop().or_else(|| {
            self.frame.fresh_label += 1;
            (self.frame.fresh_label <= self.labels).then(|| self.frame.fresh_label - 1)
        })
    }

    fn next_line(&mut self, command: Command, sink: &mut dyn Sink) {
        self.tally.send(command, self.now, sink);
        (self.frame.above, self.pause) = (std::mem::take(&mut self.frame.line).into(), CATCH_UP);
    }

    fn end(&mut self, is_malformed: bool, sink: &mut dyn Sink) {
        if self.is_belt && !is_malformed && !self.frame.overflowed {
            return self.next_line(Command::End(Status::Ok), sink);
        }
        self.has_forgotten_above = self.is_belt;
        let status = match (is_malformed, std::mem::take(&mut self.frame).overflowed) {
            (true, _) => Status::Malformed,
            (false, true) => Status::Overflow,
            (false, false) => Status::Ok,
        };
        self.tally.send(Command::End(status), self.now, sink);
    }
}
