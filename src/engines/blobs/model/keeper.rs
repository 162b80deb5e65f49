//! From commands to finished blobs.

use std::collections::VecDeque;

use super::chain::{Chain, cycles};
use super::open_blob::OpenBlob;
use super::report::Report;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;
use crate::geometry::Point;
use crate::protocols::Status;

/// The cycles to read a blob from the table, or to suspend one.
const TABLE_CYCLES: u64 = 3;

#[derive(Clone, Copy)]
pub struct Run {
    pub start: u16,
    /// The column after its last.
    pub end: u16,
}

#[derive(Clone, Copy)]
pub enum Command {
    Add(Run),
    Inherit(usize),
    Resume(usize),
    Suspend(usize),
    Close(usize),
    Send,
    NextLine,
    End { malformed: bool, overflowed: bool },
}

pub struct Keeper {
    pool: usize,
    report: Report,
    /// The first cycle on which it takes another command.
    free: u64,
    hand: OpenBlob,
    table: Vec<OpenBlob>,
    /// The nodes of the pool that are in use.
    used: usize,
    y: u16,
    overflowed: bool,
    /// Of each frame that has begun and has no trailer yet.
    min_pixels: VecDeque<u32>,
    /// When the latest frame's `min_pixels` entered the first of its two registers.
    limit_sent: Option<u64>,
    /// When the frames up to the one before it gave up the second, oldest first.
    limits_freed: VecDeque<u64>,
}

impl Keeper {
    pub fn new(shape: Shape) -> Self {
        Self {
            pool: shape.used_pool(),
            report: Report::new(shape),
            free: 0,
            hand: OpenBlob::default(),
            table: vec![OpenBlob::default(); shape.used_labels()],
            used: 0,
            y: 0,
            overflowed: false,
            min_pixels: VecDeque::new(),
            limit_sent: None,
            limits_freed: [0].into(),
        }
    }

    /// The first cycle from `cycle` on in which a frame's first beat may hand over its
    /// `min_pixels`. The frame two before it must have had its trailer.
    pub fn begin_frame(&mut self, min_pixels: u32, cycle: u64) -> u64 {
        let moved_on =
            |sent: u64| (sent + 1).max(self.limits_freed.pop_front().unwrap_or_default());
        let sent = self.limit_sent.map(moved_on).map_or(cycle, |moved| cycle.max(moved + 1));
        self.limit_sent = Some(sent);
        self.min_pixels.push_back(min_pixels);
        sent
    }

    /// Returns the cycle on which `command` is taken.
    pub fn take(&mut self, command: Command, offered: u64, sink: &mut dyn Sink) -> u64 {
        let now = offered.max(self.free);
        self.free = match command {
            Command::End { malformed, overflowed } => self.end(malformed, overflowed, now, sink),
            _ if self.overflowed => now + 1,
            Command::Add(Run { start, end }) => {
                let (length, last) = (u64::from(end - start), end - 1);
                let sums = [length * u64::from(start + last) / 2, length * u64::from(self.y)];
                self.hand.count(length, sums, Some([start, last]));
                now + 1
            }
            Command::Inherit(label) => now + TABLE_CYCLES + self.absorb(label, false),
            Command::Resume(label) => now + TABLE_CYCLES + self.absorb(label, true),
            Command::Suspend(label) => {
                self.table[label] = std::mem::take(&mut self.hand);
                now + TABLE_CYCLES
            }
            Command::Close(label) => {
                let busy = self.extend();
                self.table[label] = std::mem::take(&mut self.hand);
                now + busy + 1
            }
            Command::Send => {
                let blob = std::mem::take(&mut self.hand);
                self.used -= blob.vertices();
                if blob.pixels >= u64::from(self.min_pixels[0]) {
                    self.report.record(&blob, now + 1, sink) + 1
                } else {
                    now + 1 + cycles(blob.chains.each_ref().map(Chain::walk)) + 1
                }
            }
            Command::NextLine => {
                self.y += 1;
                now + 1
            }
        };
        now
    }

    /// Returns the cycles of the join, if there is one.
    fn absorb(&mut self, label: usize, stored_is_left: bool) -> u64 {
        let mut other = std::mem::take(&mut self.table[label]);
        self.hand.count(other.pixels, other.sums, other.span);
        if self.hand.first_line().is_none() {
            self.hand.chains = other.chains;
            return 0;
        }
        let stored_is_older = other.first_line() < self.hand.first_line();
        if stored_is_older {
            std::mem::swap(&mut self.hand.chains, &mut other.chains);
        }
        self.used -= self.hand.vertices() + other.vertices();
        let outer = usize::from(stored_is_left == stored_is_older);
        let mut steps = other.chains.each_ref().map(Chain::walk);
        steps[outer] = self.hand.chains[outer].zip(other.chains[outer].clone());
        self.used += self.hand.vertices();
        cycles(steps) + 1
    }

    /// Adds the span's ends to the chains, and returns the cycles.
    fn extend(&mut self) -> u64 {
        let span = self.hand.span.take().unwrap_or_default();
        let (before, left_before) = (self.hand.vertices(), self.hand.chains[0].vertices.len());
        let steps =
            [0, 1].map(|side| self.hand.chains[side].extend(Point::new(span[side], self.y)));
        // A left chain that pops nothing pushes before the right can free a node.
        self.overflowed =
            self.hand.chains[0].vertices.len() > left_before && self.used == self.pool;
        self.used = self.used + self.hand.vertices() - before;
        self.overflowed |= self.used > self.pool;
        cycles(steps)
    }

    fn end(&mut self, malformed: bool, overflowed: bool, now: u64, sink: &mut dyn Sink) -> u64 {
        let status = match (malformed, overflowed || self.overflowed) {
            (true, _) => Status::Malformed,
            (false, true) => Status::Overflow,
            (false, false) => Status::Ok,
        };
        let restart = self.report.trailer(status, now + 1, sink) + 1;
        (self.hand, self.used, self.y, self.overflowed) = (OpenBlob::default(), 0, 0, false);
        self.min_pixels.pop_front();
        self.limits_freed.push_back(restart);
        restart + 1
    }
}
