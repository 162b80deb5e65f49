//! From runs to the order in which they meet.

use super::labeller::Labeller;
use super::ring::Ring;
use super::stages::Stages;
use crate::engines::blobs::codes::{Mark, Meet};
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;

#[derive(Clone, Copy, Default)]
pub struct Run {
    pub start: u16,
    /// The column after its last.
    pub end: u16,
}

#[derive(Clone, Copy)]
pub enum Token {
    Run(Run),
    Mark(Mark),
}

#[derive(Clone, Copy)]
pub struct Event {
    pub meets: Meet,
    /// A run of the current line ties it to the event before.
    pub is_tied: bool,
    /// The current run.
    pub run: Run,
}

pub struct Events {
    pub labeller: Labeller,
    reach: u16,
    ring: Ring,
    /// The first cycle on which the next event may be decided.
    now: u64,
    outlet: Stages<1, 0>,
    has_above: bool,
    /// The end of the latest run that was met in the line above.
    passed_end: Option<u16>,
    /// The frame is known to be broken.
    is_silent: bool,
}

impl Events {
    pub fn new(shape: Shape) -> Self {
        Self {
            labeller: Labeller::new(shape),
            reach: shape.connectivity.reach(),
            ring: Ring::new(shape),
            now: 0,
            outlet: Stages::new(shape),
            has_above: false,
            passed_end: None,
            is_silent: false,
        }
    }

    /// Goes on until it needs the token after this one. Returns the cycle on which it is written.
    pub fn take(&mut self, token: Token, offered: u64, sink: &mut dyn Sink) -> u64 {
        let (written, current) = self.ring.put(token, offered);
        self.now = self.now.max(current);
        let passed = match token {
            Token::Run(_) => {
                self.meet_above(token, sink);
                self.send(Meet::Current, token, sink)
            }
            Token::Mark(Mark::LineEnd) => self.end_line(Meet::LineEnd, token, sink),
            Token::Mark(_) => {
                self.end_line(Meet::LineEnd, token, sink);
                let passed = self.end_line(Meet::FrameEnd, token, sink);
                (self.has_above, self.is_silent) = (false, false);
                passed
            }
        };
        self.ring.pass_current(passed);
        written
    }

    /// Meets the runs above that come before `current`.
    fn meet_above(&mut self, current: Token, sink: &mut dyn Sink) {
        while self.has_above {
            let (above, offered) = self.ring.above();
            self.now = self.now.max(offered);
            let Token::Run(above) = above else { return };
            if matches!(current, Token::Run(run) if above.start >= run.end + self.reach) {
                return;
            }
            let cycle = self.send(Meet::Above, current, sink);
            self.ring.pass_above(cycle);
            self.passed_end = Some(above.end);
        }
    }

    fn end_line(&mut self, meets: Meet, mark: Token, sink: &mut dyn Sink) -> u64 {
        self.meet_above(mark, sink);
        let cycle = self.send(meets, mark, sink);
        if self.has_above {
            self.ring.pass_above(cycle);
        }
        (self.has_above, self.passed_end) = (true, None);
        cycle
    }

    /// Returns the cycle on which the event is decided.
    fn send(&mut self, meets: Meet, current: Token, sink: &mut dyn Sink) -> u64 {
        let cycle = self.outlet.room(self.now);
        self.now = cycle + 1;
        let mut event = Event { meets, is_tied: false, run: Run::default() };
        match current {
            Token::Run(run) => {
                let is_tied = self.passed_end.is_some_and(|end| run.start < end + self.reach);
                event = Event { meets, is_tied, run };
            }
            Token::Mark(Mark::Broken) if self.is_silent => return cycle,
            Token::Mark(Mark::Broken) => (event.meets, self.is_silent) = (Meet::Broken, true),
            Token::Mark(_) => {}
        }
        self.outlet.pass(cycle, |offered| self.labeller.take(event, offered, sink))
    }
}
