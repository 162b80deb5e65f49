//! A script for the sensor of `testbench/camera_tb.v`, with the answers that it must lead to.

use std::collections::BTreeSet;

use hullgen::{Point, convex_hull};

pub const HREF: u8 = 1;
pub const VSYNC: u8 = 2;
/// The core takes pixels on three cycles in four.
pub const HESITATES: u8 = 4;
/// The core takes no pixels.
pub const STALLS: u8 = 8;
/// One cycle of reset, when this flag rises.
pub const RESETS: u8 = 16;
/// The sensor goes on, but its clock does not arrive.
pub const CLOCK_IS_CUT: u8 = 32;

/// A pixel's chroma is never zero, so that keeping the wrong byte shows.
const CHROMA: u8 = 0x80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Hull(Vec<Point>),
    Malformed,
}

impl Answer {
    pub fn with_status(status: u32, hull: Vec<Point>) -> Self {
        match status {
            0 => Self::Hull(hull),
            6 => Self::Malformed,
            other => panic!("status {other}"),
        }
    }
}

/// Sizes in pixels, and pauses in lines.
#[derive(Clone, Copy)]
pub struct Timing {
    pub width: usize,
    pub height: usize,
    pub line: usize,
    /// The `vsync` pulse, the pause after it, and the pause after the last line.
    pub pauses: [usize; 3],
}

pub struct Sensor {
    pub timing: Timing,
    format: &'static str,
    /// The flags of every further step.
    pub flags: u8,
    /// Periods, flags and two bytes that alternate.
    steps: Vec<(usize, u8, [u8; 2])>,
    pub expected: Vec<Answer>,
    rng: fastrand::Rng,
}

pub type Picture = BTreeSet<Point>;

impl Sensor {
    pub fn new(format: &'static str, timing: Timing) -> Self {
        let rng = fastrand::Rng::with_seed(1);
        Self { timing, format, flags: 0, steps: Vec::new(), expected: Vec::new(), rng }
    }

    pub fn pixel_bytes(&self) -> usize {
        if self.format == "mono" { 1 } else { 2 }
    }

    pub fn picture(&mut self) -> Picture {
        let Timing { width, height, .. } = self.timing;
        let mut place = |side: usize| self.rng.u16(..side as u16);
        (0..12).map(|_| Point::new(place(width), place(height))).collect()
    }

    /// Periods with these further flags, and with bytes that are no pixels.
    pub fn wait(&mut self, periods: usize, flags: u8) {
        self.steps.push((periods, self.flags | flags, [0xff; 2]));
    }

    pub fn pause(&mut self, lines: usize, flags: u8) {
        self.wait(lines * self.timing.line * self.pixel_bytes(), flags);
    }

    pub fn start_frame(&mut self) {
        self.pause(self.timing.pauses[0], VSYNC);
        self.pause(self.timing.pauses[1], 0);
    }

    pub fn end_frame(&mut self) {
        self.pause(self.timing.pauses[2], 0);
    }

    pub fn pixels(&mut self, picture: &Picture, y: usize, columns: impl Iterator<Item = usize>) {
        for x in columns {
            let luma = u8::from(picture.contains(&Point::new(x as u16, y as u16))) << (x % 8);
            let bytes = match self.format {
                "mono" => [luma; 2],
                "yuyv" => [luma, CHROMA],
                _ => [CHROMA, luma],
            };
            let step = (self.pixel_bytes(), self.flags | HREF, bytes);
            match self.steps.last_mut() {
                Some(last) if (last.1, last.2) == (step.1, step.2) => last.0 += step.0,
                _ => self.steps.push(step),
            }
        }
    }

    pub fn end_line(&mut self) {
        self.wait((self.timing.line - self.timing.width) * self.pixel_bytes(), 0);
    }

    pub fn lines(&mut self, picture: &Picture, rows: impl Iterator<Item = usize>) {
        for y in rows {
            self.pixels(picture, y, 0..self.timing.width);
            self.end_line();
        }
    }

    /// A frame in which `send_row` sends line `row`. It gives the frame's hull.
    pub fn frame_with(&mut self, row: usize, send_row: impl FnOnce(&mut Self, &Picture)) -> Answer {
        let picture = self.picture();
        self.start_frame();
        self.lines(&picture, 0..row);
        send_row(self, &picture);
        self.lines(&picture, row + 1..self.timing.height);
        self.end_frame();
        Answer::Hull(convex_hull(&Vec::from_iter(picture)))
    }

    pub fn frame(&mut self) -> Answer {
        self.frame_with(0, |sensor, picture| sensor.lines(picture, 0..1))
    }

    pub fn good_frame(&mut self) {
        let hull = self.frame();
        self.expected.push(hull);
    }

    /// Such a frame, which must be answered `malformed`, and then a good one.
    pub fn broken_frame(&mut self, row: usize, send_row: impl FnOnce(&mut Self, &Picture)) {
        self.frame_with(row, send_row);
        self.expected.push(Answer::Malformed);
        self.good_frame();
    }

    /// A line of `script.hex` for each step.
    pub fn script(&self) -> Vec<String> {
        let line = |(periods, flags, [low, high]): &(usize, u8, [u8; 2])| {
            format!("{periods:06x}{flags:02x}{high:02x}{low:02x}\n")
        };
        self.steps.iter().map(line).collect()
    }
}
