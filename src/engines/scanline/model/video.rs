//! Frames, back to back.

use super::LINE_DELAY;
use super::back_end::{BackEnd, Ends};
use crate::engines::model::{Entry, Model, Sink};
use crate::engines::scanline::Scanline;
use crate::geometry::Point;
use crate::protocols::video::Frame;
use crate::protocols::{Request, Status};

pub struct Frames {
    engine: Scanline,
    back_end: BackEnd,
    /// The next beat is not taken before this cycle.
    earliest: u64,
    /// The cycle of the last beat so far.
    latest: u64,
}

impl Model for Frames {
    fn serve(&mut self, requests: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        self.earliest = self.earliest.max(offered);
        requests.iter().map(|request| self.frame(request.content(), sink)).collect()
    }
}

impl Frames {
    pub fn new(engine: Scanline) -> Self {
        Self { engine, back_end: BackEnd::new(engine), earliest: 0, latest: 0 }
    }

    /// The cycle on which the next beat will be taken.
    fn next_beat(&mut self) -> u64 {
        self.earliest = self.back_end.next_room(self.earliest);
        self.earliest
    }

    /// Sends `beats` beats, and returns the cycle of the last.
    fn send(&mut self, beats: usize) -> u64 {
        for _ in 0..beats {
            self.latest = self.next_beat();
            self.earliest += 1;
        }
        self.latest
    }

    fn frame(&mut self, frame: &Frame, sink: &mut dyn Sink) -> Entry {
        let format = self.engine.video_format();
        let (width, last_y) = (format.line_beats(), self.engine.grid.far_corner().y);
        let first_in = self.next_beat();
        let mut answered = None;
        let mut lines = format.lines(frame).peekable();
        while let Some(line) = lines.next() {
            // A long line shows itself on the beat that should have ended it.
            let checked = self.send(line.beats.min(width));
            let (put, ends) = (checked + LINE_DELAY, ends(frame, line.y));
            let is_displaced = lines.peek().is_none() && self.next_beat() == checked + 1;
            match (line.beats >= width, line.ended && line.beats <= width) {
                _ if answered.is_some() => {}
                (true, false) | (false, true) => answered = Some(self.malformed(put, sink)),
                (true, true) if line.y == last_y => {
                    self.back_end.row(put, ends);
                    answered = Some(self.back_end.close(None, sink));
                }
                (true, true) if ends.any() && !is_displaced => self.back_end.row(put, ends),
                _ => {}
            }
            self.send(line.beats.saturating_sub(width));
        }
        // An early start is queued a cycle sooner than a row, and displaces one that it meets.
        if answered.is_none() {
            let early_start = self.next_beat();
            self.malformed(early_start + LINE_DELAY - 1, sink);
        }
        Entry { first_in, last_in: self.latest }
    }

    fn malformed(&mut self, put: u64, sink: &mut dyn Sink) -> u64 {
        self.back_end.row(put, Ends::default());
        self.back_end.close(Some(Status::Malformed), sink)
    }
}

fn ends(frame: &Frame, y: u16) -> Ends {
    let span = frame.mask.row_span(y);
    let end = |x| Point::new(x, y);
    Ends { left: span.map(|span| end(span.0)), right: span.map(|span| end(span.1)) }
}
