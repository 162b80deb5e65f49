//! Frames, a beat at a time.

use super::LINE_DELAY;
use super::back_end::{BackEnd, Ends};
use crate::engines::model::{Model, Sink};
use crate::engines::scanline::Scanline;
use crate::geometry::Point;
use crate::protocols::video::{Boundary, Cursor, VideoFormat};
use crate::protocols::{Beat, Status};

pub struct Frames {
    format: VideoFormat,
    back_end: BackEnd,
    cursor: Cursor,
    /// Those of the line so far.
    ends: Ends,
    /// The row of the line that has just ended, and the cycle of its last beat.
    finished: Option<(Ends, u64)>,
}

impl Frames {
    pub fn new(engine: Scanline) -> Self {
        let (cursor, ends, finished) = Default::default();
        Self {
            format: engine.video_format(),
            back_end: BackEnd::new(engine),
            cursor,
            ends,
            finished,
        }
    }

    fn malformed(&mut self, put: u64, sink: &mut dyn Sink) {
        self.back_end.row(put, Ends::default());
        self.back_end.close(Some(Status::Malformed), sink);
    }
}

impl Model for Frames {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        // An early start is queued a cycle sooner than a row, and displaces one that it meets.
        if let Some((row, ended)) = self.finished.take()
            && !(beat.user == 1 && self.back_end.next_room(offered) == ended + 1)
        {
            self.back_end.row(ended + LINE_DELAY, row);
        }
        let taken = self.back_end.next_room(offered);
        let Some(place) = self.cursor.pass(self.format, beat) else {
            return taken;
        };
        if place.restarts {
            self.malformed(taken + LINE_DELAY - 1, sink);
        }
        if place.column == 0 {
            self.ends = Ends::default();
        }
        for lane in (0..self.format.lanes).filter(|lane| beat.data.field(8 * lane, 8) != 0) {
            let pixel = Some(Point::new((place.column * self.format.lanes + lane) as u16, place.y));
            self.ends = Ends { left: self.ends.left.or(pixel), right: pixel };
        }
        match place.boundary {
            Boundary::None => {}
            Boundary::LineEnd => self.finished = self.ends.any().then_some((self.ends, taken)),
            Boundary::FrameEnd => {
                self.back_end.row(taken + LINE_DELAY, self.ends);
                self.back_end.close(None, sink);
            }
            Boundary::Broken => self.malformed(taken + LINE_DELAY, sink),
        }
        taken
    }
}
