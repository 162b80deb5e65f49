//! The packet that answers a request: any number of words.

use std::fmt;

use super::request::spaced;
use super::{Beat, Status};
use crate::geometry::Point;
use crate::hdl::Bits;

/// What a word is to the stages that follow an engine. No port shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A whole answer, which `tuser` gives.
    Status,
    Data,
    Vertex,
    /// The vertex that closes a hull. More words may follow it.
    LastVertex,
    /// One of the words that follow a hull with `--measure`.
    Measure,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub beat: Beat,
    pub role: Role,
}

impl Word {
    /// A 32-bit word that does not end its packet.
    pub fn new(data: u32, status: Status, role: Role) -> Self {
        Self { beat: Beat::new(Bits::new(32, data.into()), false, status.code()), role }
    }

    /// The words of a hull.
    pub fn vertices(hull: &[Point]) -> impl Iterator<Item = Self> + '_ {
        hull.iter().enumerate().map(|(index, vertex)| {
            let role = if index + 1 == hull.len() { Role::LastVertex } else { Role::Vertex };
            Self::new(vertex.word(), Status::Ok, role)
        })
    }

    pub fn vertex(&self) -> Option<Point> {
        matches!(self.role, Role::Vertex | Role::LastVertex).then(|| self.beat.point())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub words: Vec<Word>,
}

impl Answer {
    /// `words` as one packet, with `tlast` on the last alone.
    pub fn packet(words: impl IntoIterator<Item = Word>) -> Self {
        let mut words: Vec<_> = words.into_iter().collect();
        let count = words.len();
        words.iter_mut().enumerate().for_each(|(index, word)| word.beat.last = index + 1 == count);
        Self { words }
    }

    /// `vertices` in this order, or `empty` if there are none.
    pub fn hull(vertices: &[Point]) -> Self {
        match vertices {
            [] => Status::Empty.into(),
            _ => Self::packet(Word::vertices(vertices)),
        }
    }

    /// `beats`, which all have one role.
    pub fn of_beats(beats: Vec<Beat>, role: Role) -> Self {
        Self { words: beats.into_iter().map(|beat| Word { beat, role }).collect() }
    }

    /// A packet that is a hull if it starts with `ok`.
    pub fn hull_or_status(beats: Vec<Beat>) -> Self {
        if beats.first().is_none_or(|beat| beat.user != Status::Ok.code()) {
            return Self::of_beats(beats, Role::Status);
        }
        let mut answer = Self::of_beats(beats, Role::Vertex);
        answer.words.last_mut().into_iter().for_each(|word| word.role = Role::LastVertex);
        answer
    }

    pub fn beats(&self) -> impl Iterator<Item = &Beat> {
        self.words.iter().map(|word| &word.beat)
    }

    /// The vertices among its words, in the order sent.
    pub fn vertices(&self) -> Vec<Point> {
        self.words.iter().filter_map(Word::vertex).collect()
    }

    /// The status of its last word that is no measure.
    pub fn status(&self) -> Option<Status> {
        Status::from_code(self.words.iter().rfind(|word| word.role != Role::Measure)?.beat.user)
    }
}

impl From<Status> for Answer {
    fn from(status: Status) -> Self {
        Self::packet([Word::new(0, status, Role::Status)])
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Beat { data, user, .. } = &self.beat;
        match (self.role, Status::from_code(*user)) {
            (Role::Status, Some(status)) if data.is_zero() => status.fmt(f),
            (Role::Vertex | Role::LastVertex, Some(Status::Ok)) => self.beat.point().fmt(f),
            (Role::Data | Role::Measure, Some(Status::Ok)) => write!(f, "0x{data:x}"),
            (_, Some(status)) => write!(f, "0x{data:x}/{status}"),
            (_, None) => write!(f, "0x{data:x}/{user}"),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&spaced(&self.words))
    }
}
