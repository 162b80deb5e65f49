//! What travels on the streams: requests, their beats, and the answers that they must get.

mod operations;
mod ranks;
mod sets;
mod video;

use std::fmt;

pub use operations::{Operation, Store, StoreFormat};
pub use ranks::RankFormat;
pub use video::{Flaw, Frame, VideoFormat};

pub use crate::blocks::Status;
pub use crate::blocks::intake::SetFormat;
use crate::geometry::{Point, Resolution, convex_hull};
use crate::hdl::Bits;

/// The kind of requests that a core takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sets(SetFormat),
    Video(VideoFormat),
    Operations(StoreFormat),
    Ranks(RankFormat),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// With one lane, at least one point.
    Set(Vec<Point>),
    Frame(Frame),
    Operation(Operation),
    Values(Vec<u64>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// At least one vertex, in the order sent.
    Hull(Vec<Point>),
    Status(Status),
    Ranks(Vec<u64>),
}

/// One transfer on either stream. A core may lack the ports of some fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Beat {
    pub data: Bits,
    pub last: bool,
    pub user: u8,
    /// How many bytes `tkeep` marks, from the lowest.
    pub kept_bytes: usize,
}

impl Beat {
    pub fn new(data: Bits, last: bool, user: u8) -> Self {
        Self { kept_bytes: data.width() / 8, data, last, user }
    }

    pub fn point(&self) -> Point {
        Point::from_word(self.data.field(0, 32) as u32)
    }
}

impl Protocol {
    pub fn resolution(self) -> Option<Resolution> {
        match self {
            Self::Sets(SetFormat { resolution, .. })
            | Self::Video(VideoFormat { resolution, .. })
            | Self::Operations(StoreFormat { resolution, .. }) => Some(resolution),
            Self::Ranks(_) => None,
        }
    }

    /// The most points that the core holds, if it stores them.
    pub fn capacity(self) -> Option<usize> {
        match self {
            Self::Sets(format) => format.capacity,
            Self::Operations(format) => Some(format.capacity),
            Self::Video(_) | Self::Ranks(_) => None,
        }
    }

    /// The statuses that a core of this kind can give.
    pub fn statuses(self) -> Vec<Status> {
        use Status::*;
        match self {
            Self::Sets(format) => [
                (Ok, true),
                (Empty, format.lanes > 1),
                (Overflow, format.capacity.is_some()),
                (OutOfRange, true),
            ]
            .into_iter()
            .filter_map(|(status, possible)| possible.then_some(status))
            .collect(),
            Self::Video(_) => vec![Ok, Empty, Malformed],
            Self::Operations(_) => (0..1 << Status::BITS).filter_map(Status::from_code).collect(),
            Self::Ranks(_) => Vec::new(),
        }
    }

    /// The input beats of `request`; none if it is for another protocol.
    pub fn request_beats(self, request: &Request) -> Box<dyn Iterator<Item = Beat> + '_> {
        match (self, request) {
            (Self::Sets(format), Request::Set(points)) => Box::new(format.beats(points)),
            (Self::Video(format), Request::Frame(frame)) => Box::new(format.beats(frame)),
            (Self::Operations(_), Request::Operation(operation)) => {
                Box::new([operation.beat()].into_iter())
            }
            (Self::Ranks(format), Request::Values(values)) => {
                Box::new([format.values_beat(values)].into_iter())
            }
            _ => Box::new(std::iter::empty()),
        }
    }

    pub fn answer_beats(self, answer: &Answer) -> Vec<Beat> {
        let beat = |point: Point, last, status: Status| {
            Beat::new(Bits::new(32, point.word().into()), last, status.code())
        };
        match (answer, self) {
            (Answer::Hull(vertices), _) => (1..)
                .zip(vertices)
                .map(|(count, &vertex)| beat(vertex, count == vertices.len(), Status::Ok))
                .collect(),
            (Answer::Status(status), _) => vec![beat(Point::default(), true, *status)],
            (Answer::Ranks(ranks), Self::Ranks(format)) => vec![format.ranks_beat(ranks)],
            (Answer::Ranks(_), _) => Vec::new(),
        }
    }

    /// What the output packet `beats` says, taking it to be well formed.
    pub fn read_answer(self, request: &Request, beats: &[Beat]) -> Answer {
        let gives_hull =
            !matches!(request, Request::Operation(operation) if *operation != Operation::Report);
        let status = beats.first().map_or(Status::Empty, |beat| {
            Status::from_code(beat.user).unwrap_or(Status::Malformed)
        });
        match (self, beats) {
            (Self::Ranks(format), [beat]) => Answer::Ranks(format.read_ranks(beat)),
            _ if gives_hull && status == Status::Ok => {
                Answer::Hull(beats.iter().map(Beat::point).collect())
            }
            _ => Answer::Status(status),
        }
    }

    /// The exact answers to `requests` after a reset, from the monotone chain. Hulls start at
    /// their smallest vertex.
    pub fn reference(self, requests: &[Request]) -> Vec<Answer> {
        let mut store = Store::default();
        let answer = |request: &Request| match (self, request) {
            (Self::Sets(format), Request::Set(points)) => {
                format.fault(points).map_or_else(|| Answer::hull_of(points), Answer::Status)
            }
            (Self::Video(_), Request::Frame(frame)) => frame.reference(),
            (Self::Operations(format), Request::Operation(operation)) => {
                store.apply(format, *operation)
            }
            (Self::Ranks(_), Request::Values(values)) => Answer::Ranks(ranks::by_sorting(values)),
            _ => Answer::Status(Status::Malformed),
        };
        requests.iter().map(answer).collect()
    }
}

impl Request {
    /// The points of a set, or the row ends of a frame.
    pub fn points(&self) -> std::borrow::Cow<'_, [Point]> {
        match self {
            Self::Set(points) => points.into(),
            Self::Frame(frame) => frame.mask.row_ends().into(),
            Self::Operation(_) | Self::Values(_) => Vec::new().into(),
        }
    }

    /// Whether it is answered only once another request starts.
    pub fn needs_successor(&self) -> bool {
        matches!(self, Self::Frame(frame) if frame.needs_successor())
    }
}

impl Answer {
    /// The exact hull of `points`, or `empty`.
    pub fn hull_of(points: &[Point]) -> Self {
        match convex_hull(points) {
            hull if hull.is_empty() => Self::Status(Status::Empty),
            hull => Self::Hull(hull),
        }
    }

    /// The hull's vertices; none for any other answer.
    pub fn vertices(&self) -> &[Point] {
        match self {
            Self::Hull(vertices) => vertices,
            _ => &[],
        }
    }
}

fn spaced(items: &[impl fmt::Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(points) => write!(f, "set {}", spaced(points)),
            Self::Frame(frame) => {
                write!(f, "frame {}", spaced(&frame.mask.points().collect::<Vec<_>>()))?;
                frame.flaw.map_or(Ok(()), |flaw| write!(f, " with {flaw:?}"))
            }
            Self::Operation(operation) => operation.fmt(f),
            Self::Values(values) => write!(f, "values {}", spaced(values)),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hull(vertices) => f.write_str(&spaced(vertices)),
            Self::Status(status) => status.fmt(f),
            Self::Ranks(ranks) => f.write_str(&spaced(ranks)),
        }
    }
}
