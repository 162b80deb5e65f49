//! Video: one frame is one request, and its answer is the hull of all its foreground.

mod frame;
pub mod stimulus;

use fastrand::Rng;

pub use frame::{Flaw, Frame, VideoFormat};

use super::{Answer, Beat, Bus, Lazy, Mismatch, Ports, Protocol, Request, Status, hulls};
use crate::error::{Error, Result};
use crate::geometry::{Mask, Point, Resolution};

/// A larger frame takes more than a few minutes in any simulator.
const MOST_SIMULATED_PIXELS: u64 = 1 << 28;

/// The data sheet's sentences on how frames begin, end and break.
pub const FRAMING: &str = "\
`s_axis_tuser` marks the frame's first beat and `s_axis_tlast` each line's last. A frame with a line
of the wrong length, or one that the next start of frame cuts short, gets one `malformed`; beats are
then dropped until a frame starts. A frame is answered when its last line ends, so one that is too
tall is cropped: its further lines are dropped.";

fn reference(frame: &Frame) -> Answer {
    if frame.is_broken() {
        return Status::Malformed.into();
    }
    hulls::reference(&frame.mask.row_ends())
}

impl Protocol for VideoFormat {
    fn ports(&self) -> Ports {
        Ports { request: self.bus("non-zero is foreground"), answer: Bus::of_hulls() }
    }

    fn description(&self) -> String {
        let request = self.request_sentence();
        format!(
            "{request} A non-zero byte is\n\
             foreground.\n{FRAMING}\n\n{}",
            hulls::DESCRIPTION
        )
    }

    fn statuses(&self) -> Vec<Status> {
        vec![Status::Ok, Status::Empty, Status::Malformed]
    }

    fn resolution(&self) -> Option<Resolution> {
        Some(self.resolution)
    }

    fn frame_beats(&self) -> Option<usize> {
        Some(self.whole_frame_beats())
    }

    /// Any non-zero byte is foreground, so each bit gets its turn.
    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        let frame: &Frame = request.content();
        let level = |at: Point| u8::from(frame.mask.get(at)) << (at.x.wrapping_add(at.y) % 8);
        Box::new(self.pixel_beats(frame, level))
    }

    fn plain_beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        let frame: &Frame = request.content();
        Box::new(self.pixel_beats(frame, |at| frame.mask.get(at).into()))
    }

    fn needs_successor(&self, request: &Request) -> bool {
        request.content::<Frame>().needs_successor()
    }

    fn check(&self, frames: &[Request], answers: &[Answer], _: Option<f64>) -> Option<Mismatch> {
        hulls::compare(answers, frames.iter().map(|frame| reference(frame.content())), None)
    }

    fn cross_check(&self, frames: &[Request]) -> Option<Mismatch> {
        hulls::cross_check(frames.iter().map(|frame| frame.content::<Frame>().mask.row_ends()))
    }

    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>> {
        hulls::check_on_grid(&points, self.resolution)?;
        self.check_simulable()?;
        Ok(vec![Request::new(Frame::whole(Mask::from_points(self.resolution, points)))])
    }

    fn mask_requests(&self, mask: &Mask) -> Result<Vec<Request>> {
        if mask.resolution() == self.resolution {
            return Ok(vec![Request::new(Frame::whole(mask.clone()))]);
        }
        self.hull_requests(mask.points().collect())
    }

    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::frames(rng, *self, stimulus::outline).into_iter().map(Request::new).collect()
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::sample(rng, *self).into_iter().map(Request::new).collect()
    }

    fn simpler<'a>(&'a self, request: &'a Request) -> Lazy<'a, Request> {
        Box::new(request.content::<Frame>().thinned().map(Request::new))
    }

    fn check_simulable(&self) -> Result<()> {
        let grid = self.resolution;
        if u64::from(grid.width()) * u64::from(grid.height()) <= MOST_SIMULATED_PIXELS {
            return Ok(());
        }
        Err(Error::input(format!(
            "a {grid} frame is too large to simulate; the limit is {MOST_SIMULATED_PIXELS} pixels. Use a smaller --resolution, or leave out --video"
        )))
    }
}
