//! Frames, whole or flawed, as lines and beats.

use std::fmt;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::geometry::{Mask, Point, Resolution};
use crate::hdl::Bits;
use crate::protocols::request::spaced;
use crate::protocols::simplify::without_chunks;
use crate::protocols::{Beat, Bus, Port};

const LANES: [usize; 4] = [1, 2, 4, 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VideoFormat {
    pub resolution: Resolution,
    /// The pixels in a beat, which divide the width.
    pub lanes: usize,
}

/// A mask as wide as the core's grid, sent whole or with a flaw. It has every row that is sent.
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

    /// Whether it is answered only once the next frame starts.
    pub fn needs_successor(&self) -> bool {
        matches!(self.flaw, Some(Flaw::Cut { .. }))
    }

    /// Whether a core must answer it `malformed`.
    pub fn is_broken(&self) -> bool {
        !matches!(self.flaw, None | Some(Flaw::ExtraLines { .. }))
    }

    /// This frame with less foreground, boldest first.
    pub fn thinned(&self) -> impl Iterator<Item = Self> + '_ {
        without_chunks(self.mask.points().collect()).map(|points| Self {
            mask: Arc::new(Mask::from_points(self.mask.resolution(), points)),
            flaw: self.flaw,
        })
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "frame {}", spaced(self.mask.points()))?;
        self.flaw.map_or(Ok(()), |flaw| write!(f, " with {flaw:?}"))
    }
}

impl VideoFormat {
    /// Refuses lanes that do not divide a line into whole beats.
    pub fn new(resolution: Resolution, lanes: usize) -> Result<Self> {
        let width = resolution.width() as usize;
        if !LANES.contains(&lanes) {
            return Err(Error::input(format!(
                "--lanes is {lanes}; for video it must be 1, 2, 4 or 8"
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

    /// The `s_axis` ports. `meaning` says what a pixel's byte is.
    pub fn bus(self, meaning: &str) -> Bus {
        let note = format!("a byte for each pixel, leftmost lowest; {meaning}");
        Bus {
            data: Port::new("s_axis_tdata", 8 * self.lanes, note),
            last: Some(Port::new("s_axis_tlast", 1, "the last beat of a line")),
            user: Some(Port::new("s_axis_tuser", 1, "the first beat of a frame")),
            side: Vec::new(),
        }
    }

    /// The data sheet's first sentence on a frame.
    pub fn request_sentence(self) -> String {
        let beat = match self.lanes {
            1 => "one pixel a beat".to_owned(),
            lanes => format!("{lanes} pixels a beat, leftmost lowest"),
        };
        format!("One {} frame is one request, {beat}.", self.resolution)
    }

    pub fn line_beats(self) -> usize {
        self.resolution.width() as usize / self.lanes
    }

    pub fn whole_frame_beats(self) -> usize {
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

    /// The beats of `frame`, in which each pixel is the byte that `level` gives it.
    pub fn pixel_beats<'a>(
        self,
        frame: &Frame,
        level: impl Fn(Point) -> u8 + Copy + 'a,
    ) -> impl Iterator<Item = Beat> + 'a {
        self.lines(frame).enumerate().flat_map(move |(row, line)| {
            let columns = (0..self.resolution.width() as usize).step_by(self.lanes).cycle();
            columns.take(line.beats).enumerate().map(move |(beat, first)| {
                let pixel = |x: usize| u64::from(level(Point::new(x as u16, line.y)));
                let pixels = (first..first + self.lanes).rfold(0, |bytes, x| bytes << 8 | pixel(x));
                let last = line.ended && beat + 1 == line.beats;
                Beat::new(Bits::new(8 * self.lanes, pixels), last, u8::from(row == 0 && beat == 0))
            })
        })
    }
}
