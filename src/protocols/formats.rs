//! What goes into a core, and what comes out.

use std::ops::Deref;

use fastrand::Rng;

use super::blobs::RecordFormat;
use super::hulls::HullFormat;
use super::operations::StoreFormat;
use super::ranks::RankFormat;
use super::schema::Schema;
use super::sets::SetFormat;
use super::video::Video;
use super::{Answer, Beat, Bus, Mismatch, Request, Status};
use crate::error::Result;
use crate::geometry::blobs::Blob;
use crate::geometry::{Mask, Point, Resolution};

/// Items that are made as they are needed.
pub type Lazy<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

/// A kind of request. Every [`Request`] that a format is given is one that it made.
pub trait RequestFormat: Stimuli {
    fn bus(&self) -> Bus;

    /// The data sheet's paragraphs on requests, in Markdown.
    fn description(&self) -> String;

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat>;

    /// The requests whose last answer is the hull of `points`; none if the stream cannot carry them.
    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>>;

    /// The same for the foreground of `mask`. A core that stores points gets only the row ends.
    fn mask_requests(&self, mask: &Mask) -> Result<Vec<Request>> {
        self.hull_requests(mask.row_ends())
    }

    /// The request that makes the core forget the earlier ones, if it remembers them.
    fn fresh_start(&self) -> Option<Request> {
        None
    }

    /// Whether the answer to `request` is a status even when that is `ok`.
    fn is_answered_by_status(&self, _request: &Request) -> bool {
        false
    }
}

/// What `verify` needs of a kind of request.
pub trait Stimuli {
    /// One set, frame, vector or short script: degenerate, extreme, random or faulty.
    fn random(&self, rng: &mut Rng) -> Vec<Request>;

    /// A few short requests, for the testbench of a generated package.
    fn sample(&self, rng: &mut Rng) -> Vec<Request>;

    /// Requests like `request` but simpler, boldest first, with which to shrink a failure.
    fn simpler<'a>(&'a self, _request: &'a Request) -> Lazy<'a, Request> {
        Box::new(std::iter::empty())
    }

    /// Whether `request` is answered only once another starts.
    fn needs_successor(&self, _request: &Request) -> bool {
        false
    }

    /// The hull, status or ranks that plain software gives each of `requests`, after a reset.
    fn exact(&self, requests: &[Request]) -> Vec<Answer>;

    /// The points of each of `requests`, on which two software hulls must agree.
    fn point_sets(&self, _requests: &[Request]) -> Vec<Vec<Point>> {
        Vec::new()
    }
}

/// A kind of answer.
pub trait AnswerFormat {
    fn bus(&self) -> Bus;

    /// The data sheet's paragraphs on answers, in Markdown.
    fn description(&self) -> String;

    fn statuses(&self) -> Vec<Status>;

    /// What one of them tells, for the data sheet and the drivers.
    fn meaning(&self, status: Status) -> &'static str {
        status.meaning()
    }

    /// Gives each word of a packet its role. The packet may be wrong.
    fn read(&self, beats: Vec<Beat>) -> Answer;

    /// The fields before each hull, if an answer has a record for each.
    fn header(&self) -> Option<Schema<Blob>> {
        None
    }

    /// The blobs that `answer` describes, in the order sent.
    fn blobs(&self, _answer: &Answer) -> Vec<Blob> {
        Vec::new()
    }

    /// How hulls lie in the answers, if these hold any.
    fn hull_layout(&self) -> Option<HullLayout>;

    /// The first of `answers` that is wrong for its request.
    fn check(&self, takes: &Takes, requests: &[Request], answers: &[Answer]) -> Option<Mismatch>;
}

/// Where the hulls of an answer are, so that a stage can follow each with words of its own.
#[derive(Clone, Copy, Debug)]
pub struct HullLayout {
    /// Every vertex is on it.
    pub grid: Resolution,
    /// The `tuser` of the words of measures.
    pub measure_status: Status,
    /// How many of these beats it takes to reach the end of a hull, if one follows. They are a
    /// packet with measures, from its start or from the end of some measures.
    pub first_end: fn(&[Beat]) -> Option<usize>,
}

/// Every [`RequestFormat`].
#[derive(Clone, Debug)]
pub enum Takes {
    Sets(SetFormat),
    Operations(StoreFormat),
    Video(Video),
    Values(RankFormat),
}

/// Every [`AnswerFormat`].
#[derive(Clone, Debug)]
pub enum Gives {
    Hulls(HullFormat),
    Records(RecordFormat),
    Ranks(RankFormat),
}

impl Takes {
    pub fn video(&self) -> Option<&Video> {
        if let Self::Video(video) = self { Some(video) } else { None }
    }
}

impl Deref for Takes {
    type Target = dyn RequestFormat;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Sets(format) => format,
            Self::Operations(format) => format,
            Self::Video(format) => format,
            Self::Values(format) => format,
        }
    }
}

impl Deref for Gives {
    type Target = dyn AnswerFormat;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Hulls(format) => format,
            Self::Records(format) => format,
            Self::Ranks(format) => format,
        }
    }
}
