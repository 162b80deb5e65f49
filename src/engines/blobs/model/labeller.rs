//! From runs to commands.

use std::collections::VecDeque;

use super::credits::Credits;
use super::keeper::{Command, Keeper, Run};
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::{Queue, Sink};

/// The cycles to fetch a token and load it.
const FETCH: u64 = 2;

/// The cycles from passing a place in the ring until it may be written.
const RELEASE: u64 = 2;

#[derive(Clone, Copy)]
pub enum Token {
    Run(Run),
    Mark(Mark),
}

/// A run that the labeller has taken.
#[derive(Clone, Copy)]
struct Noted {
    run: Run,
    /// The label of the blob whose first run it is.
    opens: Option<usize>,
    closes: bool,
}

#[derive(Clone, Copy, Default)]
struct Group {
    open_brackets: usize,
    /// Its first and last run in the current line.
    runs: Option<(usize, usize)>,
}

pub struct Labeller {
    pub keeper: Keeper,
    shape: Shape,
    ring: Credits,
    commands: Queue,
    /// The cycle of its next step.
    now: u64,
    above: VecDeque<Noted>,
    passed_end: Option<u16>,
    line: Vec<Noted>,
    group: Option<Group>,
    /// The suspended groups, with their labels.
    stack: Vec<(Group, usize)>,
    free_labels: Vec<usize>,
    fresh_label: usize,
    /// The labels ran out in this frame.
    spoilt: bool,
}

impl Labeller {
    pub fn new(shape: Shape) -> Self {
        Self {
            keeper: Keeper::new(shape),
            shape,
            ring: Credits::new(shape.ring() - 2),
            commands: Queue::new(shape.command_queue()),
            now: 0,
            above: VecDeque::new(),
            passed_end: None,
            line: Vec::new(),
            group: None,
            stack: Vec::new(),
            free_labels: Vec::new(),
            fresh_label: 0,
            spoilt: false,
        }
    }

    /// The first cycle from `cycle` on with room in the ring.
    pub fn room(&self, cycle: u64) -> u64 {
        self.ring.room(cycle)
    }

    /// Goes on until it needs the token after this one, which reaches the ring on `written`.
    pub fn take(&mut self, token: Token, written: u64, sink: &mut dyn Sink) {
        self.ring.spend();
        self.now = self.now.max(written + 1) + FETCH;
        let is_broken = matches!(token, Token::Mark(Mark::Broken));
        if !is_broken && !self.spoilt && self.follow(token, sink).is_some() {
            return;
        }
        // It gives up the frame. One cycle decides so.
        self.now += 1;
        if matches!(token, Token::Mark(Mark::Broken | Mark::FrameEnd)) {
            return self.end(is_broken, sink);
        }
        self.release_all(self.now);
        self.now += 1;
    }

    /// None if the labels run out.
    fn follow(&mut self, token: Token, sink: &mut dyn Sink) -> Option<()> {
        let current = match token {
            Token::Run(run) => Some(run),
            Token::Mark(_) => None,
        };
        self.pass_above(current, sink)?;
        if let Some(run) = current {
            self.send(Command::Add(run), sink);
            let (group, at) = (self.group.get_or_insert_default(), self.line.len());
            group.runs = Some((group.runs.map_or(at, |runs| runs.0), at));
            self.line.push(Noted { run, opens: None, closes: false });
            return Some(());
        }
        let cycle = self.send(Command::NextLine, sink);
        self.ring.refund(cycle + RELEASE);
        self.now += FETCH;
        (self.above, self.passed_end) = (std::mem::take(&mut self.line).into(), None);
        if matches!(token, Token::Mark(Mark::FrameEnd)) {
            self.pass_above(None, sink)?;
            self.end(false, sink);
        }
        Some(())
    }

    /// Takes the runs above that come before `current`, or all, and leaves the group unless
    /// `current` is part of it.
    fn pass_above(&mut self, current: Option<Run>, sink: &mut dyn Sink) -> Option<()> {
        let reach = self.shape.connectivity.reach();
        loop {
            self.now += 1;
            let is_next =
                |above: &Noted| current.is_none_or(|run| above.run.start < run.end + reach);
            let next = self.above.front().copied().filter(is_next);
            let touches =
                current.zip(self.passed_end).is_some_and(|(run, end)| run.start < end + reach);
            let continues = next.is_some_and(|above| above.opens.is_none());
            let leaves = |group: &mut Group| !(touches || (continues && group.open_brackets > 0));
            if let Some(group) = self.group.take_if(leaves) {
                self.leave(group, sink)?;
            }
            let Some(above) = next else {
                return Some(());
            };
            self.take_above(above, sink);
        }
    }

    fn leave(&mut self, group: Group, sink: &mut dyn Sink) -> Option<()> {
        if group.open_brackets == 0 && group.runs.is_none() {
            self.send(Command::Send, sink);
            return Some(());
        }
        let Some(label) = self.allocate() else {
            self.wait_for_room();
            self.spoilt = true;
            return None;
        };
        match group.runs {
            Some((first, last)) if group.open_brackets == 0 => {
                self.line[first].opens = Some(label);
                self.line[last].closes = true;
                self.send(Command::Close(label), sink);
            }
            _ => {
                self.stack.push((group, label));
                self.send(Command::Suspend(label), sink);
            }
        }
        Some(())
    }

    fn take_above(&mut self, above: Noted, sink: &mut dyn Sink) {
        let mut group = self.group.unwrap_or_default();
        let cycle = if let Some(label) = above.opens {
            group.open_brackets += 1;
            self.free_labels.push(label);
            self.send(Command::Inherit(label), sink)
        } else if let Some((outer, label)) = self.stack.pop_if(|_| group.open_brackets == 0) {
            let runs =
                outer.runs.into_iter().chain(group.runs).reduce(|left, right| (left.0, right.1));
            group = Group { runs, ..outer };
            self.free_labels.push(label);
            self.send(Command::Resume(label), sink)
        } else {
            self.wait_for_room()
        };
        group.open_brackets -= usize::from(above.closes);
        (self.group, self.passed_end) = (Some(group), Some(above.run.end));
        self.above.pop_front();
        self.ring.refund(cycle + RELEASE);
        self.now += FETCH;
    }

    fn allocate(&mut self) -> Option<usize> {
        self.free_labels.pop().or_else(|| {
            self.fresh_label += 1;
            (self.fresh_label <= self.shape.used_labels()).then(|| self.fresh_label - 1)
        })
    }

    fn end(&mut self, malformed: bool, sink: &mut dyn Sink) {
        let cycle = self.send(Command::End { malformed, overflowed: self.spoilt }, sink);
        self.release_all(cycle);
        (self.group, self.passed_end, self.fresh_label, self.spoilt) = (None, None, 0, false);
        self.above.clear();
        self.line.clear();
        self.stack.clear();
        self.free_labels.clear();
    }

    /// Frees the ring up to the current token.
    fn release_all(&mut self, cycle: u64) {
        self.ring.refund_up_to(self.shape.ring() - 2, cycle + RELEASE);
    }

    /// Spends a step that needs room in the command queue, and returns its cycle.
    fn wait_for_room(&mut self) -> u64 {
        let cycle = self.commands.room(self.now);
        self.now = cycle + 1;
        cycle
    }

    fn send(&mut self, command: Command, sink: &mut dyn Sink) -> u64 {
        let cycle = self.wait_for_room();
        self.commands.pass_registered(cycle, |offered| self.keeper.take(command, offered, sink));
        cycle
    }
}
