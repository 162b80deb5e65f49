//! Video: one frame is one request.

use std::sync::Arc;

use super::{Answer, Beat, Status};
use crate::geometry::{Mask, Point, Resolution};
use crate::hdl::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VideoFormat {
    pub resolution: Resolution,
    /// The pixels in a beat, which divide the width.
    pub lanes: usize,
}

/// A mask as wide as the core's board, sent whole or with a flaw. It has every row that is sent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub mask: Arc<Mask>,
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Line `row` has `beats` beats, at least one, which is not the width.
    LineLength { row: usize, beats: usize },
    /// Only the first `beats` beats are sent, at least one, so the next frame starts early.
    Cut { beats: usize },
    /// The source gives up after `beats` beats, in the middle of a line, and ends that line.
    Abandoned { beats: usize },
    /// A whole frame, then its first `lines` lines again without a start of frame. They are dropped.
    ExtraLines { lines: usize },
}

/// One line as it is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    /// The mask's row that it shows.
    pub y: u16,
    pub beats: usize,
    /// Whether its last beat has `tlast`.
    pub ended: bool,
}

impl Frame {
    pub fn whole(mask: Mask) -> Self {
        Self { mask: Arc::new(mask), flaw: None }
    }

    pub(super) fn needs_successor(&self) -> bool {
        matches!(self.flaw, Some(Flaw::Cut { .. }))
    }

    pub(super) fn reference(&self) -> Answer {
        match self.flaw {
            None | Some(Flaw::ExtraLines { .. }) => Answer::hull_of(&self.mask.row_ends()),
            Some(_) => Answer::Status(Status::Malformed),
        }
    }
}

impl VideoFormat {
    pub fn line_beats(self) -> usize {
        self.resolution.width() as usize / self.lanes
    }

    pub fn frame_beats(self) -> usize {
        self.line_beats() * self.resolution.height() as usize
    }

    pub fn lines(self, frame: &Frame) -> impl Iterator<Item = Line> + use<> {
        let (width, height, flaw) =
            (self.line_beats(), self.resolution.height() as usize, frame.flaw);
        let sent = match flaw {
            Some(Flaw::Cut { beats } | Flaw::Abandoned { beats }) => beats,
            Some(Flaw::ExtraLines { lines }) => (height + lines) * width,
            Some(Flaw::LineLength { .. }) | None => height * width,
        };
        (0..sent.div_ceil(width)).map(move |row| {
            let beats = match flaw {
                Some(Flaw::LineLength { row: flawed, beats }) if flawed == row => beats,
                _ => width.min(sent - row * width),
            };
            let ended = beats == width || !matches!(flaw, Some(Flaw::Cut { .. }));
            Line { y: (row % height) as u16, beats, ended }
        })
    }

    pub(super) fn beats(self, frame: &Frame) -> impl Iterator<Item = Beat> + '_ {
        self.lines(frame).enumerate().flat_map(move |(row, line)| {
            let columns = (0..self.resolution.width() as usize).step_by(self.lanes).cycle();
            columns.take(line.beats).enumerate().map(move |(beat, first)| {
                // Any non-zero byte is foreground, so each bit gets its turn.
                let pixel = |x: usize| {
                    u64::from(frame.mask.get(Point::new(x as u16, line.y))) << ((x + row) % 8)
                };
                let pixels = (first..first + self.lanes).rfold(0, |bytes, x| bytes << 8 | pixel(x));
                let last = line.ended && beat + 1 == line.beats;
                Beat::new(Bits::new(8 * self.lanes, pixels), last, u8::from(row == 0 && beat == 0))
            })
        })
    }
}
