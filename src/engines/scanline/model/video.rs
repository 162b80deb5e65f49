//! Frames, back to back.

use super::LINE_DELAY;
use super::back_end::{BackEnd, Ends};
use crate::engines::protocol::{Answer, Frame, Status};
use crate::engines::scanline::Scanline;
use crate::engines::{Prediction, Timing};
use crate::geometry::Point;

pub fn predict<'a>(engine: Scanline, frames: impl Iterator<Item = &'a Frame>) -> Vec<Prediction> {
    let mut stream = Stream { engine, back_end: BackEnd::new(engine), earliest: 0, latest: 0 };
    frames.map(|frame| stream.frame(frame)).collect()
}

struct Stream {
    engine: Scanline,
    back_end: BackEnd,
    /// The next beat is not taken before this cycle.
    earliest: u64,
    /// The cycle of the last beat so far.
    latest: u64,
}

impl Stream {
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

    fn frame(&mut self, frame: &Frame) -> Prediction {
        let format = self.engine.video_format();
        let (width, last_y) = (format.line_beats(), self.engine.board.far_corner().y);
        let first_in = self.next_beat();
        let mut outcome = None;
        let mut lines = format.lines(frame).peekable();
        while let Some(line) = lines.next() {
            // A long line shows itself on the beat that should have ended it.
            let checked = self.send(line.beats.min(width));
            let (put, ends) = (checked + LINE_DELAY, ends(frame, line.y));
            let is_displaced = lines.peek().is_none() && self.next_beat() == checked + 1;
            match (line.beats >= width, line.ended && line.beats <= width) {
                _ if outcome.is_some() => {}
                (true, false) | (false, true) => outcome = Some(self.malformed(put)),
                (true, true) if line.y == last_y => {
                    self.back_end.row(put, ends);
                    outcome = Some(self.back_end.close(None));
                }
                (true, true) if ends.any() && !is_displaced => self.back_end.row(put, ends),
                _ => {}
            }
            self.send(line.beats.saturating_sub(width));
        }
        // An early start is queued a cycle sooner than a row, and displaces one that it meets.
        let (answer, last_out) = outcome.unwrap_or_else(|| {
            let early_start = self.next_beat();
            self.malformed(early_start + LINE_DELAY - 1)
        });
        Prediction { answer, timing: Timing { first_in, last_in: self.latest, last_out } }
    }

    fn malformed(&mut self, put: u64) -> (Answer, u64) {
        self.back_end.row(put, Ends::default());
        self.back_end.close(Some(Status::Malformed))
    }
}

fn ends(frame: &Frame, y: u16) -> Ends {
    let span = frame.mask.row_span(y);
    let end = |x| Point::new(x, y);
    Ends { left: span.map(|span| end(span.0)), right: span.map(|span| end(span.1)) }
}
