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

/// A mask of the core's resolution, sent whole or with a flaw.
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
            Some(_) => Answer::Status(Status::Malformed),
            None => Answer::hull_of(&self.mask.row_ends()),
        }
    }
}

impl VideoFormat {
    pub fn line_beats(self) -> usize {
        self.resolution.width() as usize / self.lanes
    }

    pub(super) fn beats(self, frame: &Frame) -> impl Iterator<Item = Beat> + '_ {
        let line = move |row: usize| {
            let beats = match frame.flaw {
                Some(Flaw::LineLength { row: flawed, beats }) if flawed == row => beats,
                _ => self.line_beats(),
            };
            (0..beats).map(move |beat| {
                let first = beat % self.line_beats() * self.lanes;
                // Any non-zero byte is foreground, so each bit gets its turn.
                let pixels = (first..first + self.lanes).map(|x| {
                    u64::from(frame.mask.get(Point::new(x as u16, row as u16))) << ((x + row) % 8)
                });
                Beat::new(
                    Bits::from_fields(8 * self.lanes, 8, pixels),
                    beat + 1 == beats,
                    u8::from(row == 0 && beat == 0),
                )
            })
        };
        let sent = match frame.flaw {
            Some(Flaw::Cut { beats }) => beats,
            _ => usize::MAX,
        };
        (0..self.resolution.height() as usize).flat_map(line).take(sent)
    }
}
