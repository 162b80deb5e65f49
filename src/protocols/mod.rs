//! What travels on a core's streams. Each kind of request is one [`Protocol`], which also brings
//! its stimulus, its reference and its part of the data sheet.

mod answer;
pub mod blobs;
pub mod hulls;
mod layout;
pub mod measured;
pub mod operations;
mod ports;
pub mod ranks;
mod request;
pub mod sets;
pub mod simplify;
mod status;
pub mod video;

use std::fmt::Debug;

use fastrand::Rng;

pub use answer::{Answer, Role, Word};
pub use layout::HullLayout;
pub use ports::{Beat, Bus, Port, Ports};
pub use request::{Mismatch, Request};
pub use status::Status;

use crate::error::Result;
use crate::geometry::{Mask, Point, Resolution};

/// Items that are made as they are needed.
pub type Lazy<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// The requests that a core takes, and the answers that they must get. Every [`Request`] that a
/// protocol is given is one that it made.
pub trait Protocol: Debug + Send + Sync {
    fn ports(&self) -> Ports;

    /// The data sheet's paragraphs on requests and answers, in Markdown.
    fn description(&self) -> String;

    /// The statuses that a core can give.
    fn statuses(&self) -> Vec<Status>;

    /// What one of them tells, for the data sheet and the drivers.
    fn meaning(&self, status: Status) -> &'static str {
        status.meaning()
    }

    /// The grid, unless the requests hold no points.
    fn resolution(&self) -> Option<Resolution>;

    /// The most points that the core holds, if it stores them.
    fn capacity(&self) -> Option<usize> {
        None
    }

    /// How much of the capacity `points` take.
    fn load(&self, points: &[Point]) -> usize {
        points.len()
    }

    /// The beats of a whole frame, if the requests are video.
    fn frame_beats(&self) -> Option<usize> {
        None
    }

    /// What counts as a blob, if an answer has a record for each.
    fn blob_format(&self) -> Option<blobs::BlobFormat> {
        None
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat>;

    /// Beats that mean the same, without the variety that only serves to test a core.
    fn plain_beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        self.beats(request)
    }

    /// Whether `request` is answered only once another starts.
    fn needs_successor(&self, _request: &Request) -> bool {
        false
    }

    /// What the output packet `beats` says. It may have any length, and may be wrong.
    fn read_answer(&self, _request: &Request, beats: Vec<Beat>) -> Answer {
        Answer::hull_or_status(beats)
    }

    /// How hulls lie in the answers, if these hold any.
    fn hull_layout(&self) -> Option<HullLayout> {
        self.resolution().map(HullLayout::alone)
    }

    /// The first of `answers` that a reference, which shares no code with any model, objects to.
    /// `requests` follow a reset. A hull may leave out vertices within `error_bound` of it.
    fn check(
        &self,
        requests: &[Request],
        answers: &[Answer],
        error_bound: Option<f64>,
    ) -> Option<Mismatch>;

    /// The first request on which a second reference disagrees with the first.
    fn cross_check(&self, _requests: &[Request]) -> Option<Mismatch> {
        None
    }

    /// The requests whose last answer is the hull of `points`; none if the stream cannot carry them.
    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>>;

    /// The same for the foreground of `mask`. A core that stores points gets only the row ends.
    fn mask_requests(&self, mask: &Mask) -> Result<Vec<Request>> {
        let stores = self.capacity().is_some();
        self.hull_requests(if stores { mask.row_ends() } else { mask.points().collect() })
    }

    /// The request that makes the core forget the earlier ones, if it remembers them.
    fn fresh_start(&self) -> Option<Request> {
        None
    }

    /// Whether the requests are [`operations::Operation`]s, so that a script can be played.
    fn takes_scripts(&self) -> bool {
        false
    }

    /// One set, frame, vector or short script for `verify`: degenerate, extreme, random or faulty.
    fn random(&self, rng: &mut Rng) -> Vec<Request>;

    /// A few short requests, for the testbench of a generated package.
    fn sample(&self, rng: &mut Rng) -> Vec<Request>;

    /// Requests like `request` but simpler, boldest first, with which to shrink a failure.
    fn simpler<'a>(&'a self, _request: &'a Request) -> Lazy<'a, Request> {
        Box::new(std::iter::empty())
    }

    /// Refuses a protocol whose requests are too long to simulate.
    fn check_simulable(&self) -> Result<()> {
        Ok(())
    }
}
