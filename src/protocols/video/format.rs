//! The shape of a frame, and the ways in which a source can break it.

use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::protocols::Beat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VideoFormat {
    pub resolution: Resolution,
    /// The pixels in a beat, which divide the width.
    pub lanes: usize,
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
    /// The picture's row that it shows.
    pub y: u16,
    pub beats: usize,
    /// Whether its last beat has `tlast`.
    pub ended: bool,
}

/// What follows a beat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    None,
    LineEnd,
    FrameEnd,
    /// Its line has the wrong length, so the frame is malformed and ends here.
    Broken,
}

/// The column in beats and the line of the next beat, or none outside a frame.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(Option<(usize, u16)>);

/// Where a beat lies in its frame.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// It starts a frame, and the one before was cut short.
    pub restarts: bool,
    /// In beats.
    pub column: usize,
    pub y: u16,
    pub boundary: Boundary,
}

impl Cursor {
    /// Follows the framing as a core does. A beat outside a frame has no place.
    pub fn pass(&mut self, format: VideoFormat, beat: &Beat) -> Option<Place> {
        let restarts = beat.user == 1 && self.0.is_some();
        let (column, y) = if beat.user == 1 { (0, 0) } else { self.0? };
        let boundary;
        (boundary, self.0) = match (beat.last, column + 1 == format.line_beats()) {
            (false, false) => (Boundary::None, Some((column + 1, y))),
            (true, true) if y == format.resolution.far_corner().y => (Boundary::FrameEnd, None),
            (true, true) => (Boundary::LineEnd, Some((0, y + 1))),
            _ => (Boundary::Broken, None),
        };
        Some(Place { restarts, column, y, boundary })
    }
}

impl VideoFormat {
    /// Refuses more than `most_lanes`, and lanes that do not divide a line into whole beats.
    pub fn new(resolution: Resolution, lanes: usize, most_lanes: usize) -> Result<Self> {
        let width = resolution.width() as usize;
        if !lanes.is_power_of_two() || lanes > most_lanes {
            let fewer = Vec::from_iter((0..most_lanes.ilog2()).map(|log| (1 << log).to_string()));
            return Err(Error::input(format!(
                "--lanes is {lanes}; for video it must be {} or {most_lanes}",
                fewer.join(", ")
            )));
        }
        if !width.is_multiple_of(lanes) {
            return Err(Error::input(format!(
                "a line of {width} pixels is not a whole number of beats with --lanes {lanes}; use \
                 --lanes {}, or a width of {}",
                1 << width.trailing_zeros(),
                width.next_multiple_of(lanes)
            )));
        }
        Ok(Self { resolution, lanes })
    }

    pub fn line_beats(self) -> usize {
        self.resolution.width() as usize / self.lanes
    }

    pub fn whole_frame_beats(self) -> usize {
        self.line_beats() * self.resolution.height() as usize
    }

    /// The lines of a frame that is sent with `flaw`.
    pub fn lines(self, flaw: Option<Flaw>) -> impl Iterator<Item = Line> {
        let (width, height) = (self.line_beats(), self.resolution.height() as usize);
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
}
