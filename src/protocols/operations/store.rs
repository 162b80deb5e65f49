//! The operations, and the plain set that is their reference.

use std::collections::BTreeSet;
use std::fmt;

use crate::geometry::{Point, Resolution, convex_hull, locate};
use crate::hdl::Bits;
use crate::protocols::{Answer, Beat, Status, hulls};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StoreFormat {
    pub resolution: Resolution,
    pub capacity: usize,
}

/// A request to `asc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Stores a point.
    Insert(Point),
    /// Removes a stored point.
    Delete(Point),
    /// Asks where a point lies: inside the hull, on it or outside.
    Query(Point),
    /// Asks for the hull.
    Report,
    /// Removes every point.
    Clear,
    /// One of the codes 5 to 7, which mean nothing.
    #[doc(hidden)]
    #[non_exhaustive]
    Unknown(u8),
}

impl Operation {
    /// The value of `s_axis_tuser`.
    pub fn code(self) -> u8 {
        match self {
            Self::Insert(_) => 0,
            Self::Delete(_) => 1,
            Self::Query(_) => 2,
            Self::Report => 3,
            Self::Clear => 4,
            Self::Unknown(code) => code,
        }
    }

    pub(crate) fn point(self) -> Option<Point> {
        match self {
            Self::Insert(point) | Self::Delete(point) | Self::Query(point) => Some(point),
            Self::Report | Self::Clear | Self::Unknown(_) => None,
        }
    }

    /// The one that `beat` asks for.
    pub(crate) fn of(beat: &Beat) -> Self {
        let at = beat.point();
        let known =
            [Self::Insert(at), Self::Delete(at), Self::Query(at), Self::Report, Self::Clear];
        known.into_iter().find(|own| own.code() == beat.user).unwrap_or(Self::Unknown(beat.user))
    }

    /// What the core must ignore is set to what would show if it did not.
    pub(super) fn beat(self) -> Beat {
        let word = self.point().map_or(u32::MAX, Point::word);
        Beat::new(Bits::new(32, word.into()), word % 2 == 1, self.code())
    }
}

/// As in an operation script.
impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Insert(Point { x, y }) => format!("insert {x} {y}"),
            Self::Delete(Point { x, y }) => format!("delete {x} {y}"),
            Self::Query(Point { x, y }) => format!("query {x} {y}"),
            Self::Report => "report".to_owned(),
            Self::Clear => "clear".to_owned(),
            Self::Unknown(code) => format!("operation {code}"),
        })
    }
}

/// The reference for operations: a plain set, whose hull is computed afresh each time.
#[derive(Clone, Debug, Default)]
pub struct Store(BTreeSet<Point>);

impl Store {
    pub fn points(&self) -> Vec<Point> {
        self.0.iter().copied().collect()
    }

    pub fn apply(&mut self, format: StoreFormat, operation: Operation) -> Answer {
        if operation.point().is_some_and(|point| !format.resolution.contains(point)) {
            return Status::OutOfRange.into();
        }
        Answer::from(match operation {
            Operation::Insert(point) if self.0.contains(&point) => Status::Duplicate,
            Operation::Insert(_) if self.0.len() == format.capacity => Status::Overflow,
            Operation::Insert(point) => {
                self.0.insert(point);
                Status::Ok
            }
            Operation::Delete(point) if self.0.remove(&point) => Status::Ok,
            Operation::Delete(_) => Status::NotFound,
            Operation::Query(point) => locate(point, &convex_hull(&self.points())).into(),
            Operation::Report => return hulls::reference(&self.points()),
            Operation::Clear => {
                self.0.clear();
                Status::Ok
            }
            Operation::Unknown(_) => Status::Malformed,
        })
    }
}
