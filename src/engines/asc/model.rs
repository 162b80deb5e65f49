//! The software model of `asc`: what each operation does to the hull, and the cycles that it takes.

use super::{Asc, array, edge_test};
use crate::engines::network::daughter;
use crate::engines::protocol::{Answer, Operation, Status, Store};
use crate::geometry::{Location, Point, convex_hull, from_smallest, locate};

/// The ways that the program can serve a request, which differ in their cycles.
#[derive(Clone, Copy, Debug)]
pub(super) enum Path {
    /// Clear, and a request that is refused without asking the cells.
    Immediate,
    /// A duplicate, an overflow, or a delete that needs no march.
    Lookup,
    /// A query, or an insert that leaves the hull as it is.
    Locate,
    /// An insert that changes the hull.
    Tangents,
    /// The delete of a vertex.
    March { edges: u64 },
    /// An empty report takes as long as one vertex.
    Report { vertices: u64 },
}

impl Asc {
    /// The cycles from a broadcast to the step that acts on its response.
    pub(super) fn round_trip(self) -> usize {
        array::round_trip(self.0.points)
    }

    /// The cycles from aiming a search to the step that takes its winner.
    pub(super) fn search(self) -> usize {
        self.round_trip() + array::search_delay(self.0.key)
    }

    pub(super) fn search_interval(self) -> usize {
        array::search_interval(self.0.key)
    }

    /// The cycles from a request to its answer's last beat, on which the next request can enter.
    pub(super) fn latency(self, path: Path) -> u64 {
        let (trip, search) = (self.round_trip() as u64, self.search() as u64);
        let judged = trip + 1 + edge_test::DELAY as u64;
        let last_step = match path {
            Path::Immediate => 1,
            Path::Lookup => trip,
            Path::Locate => judged,
            Path::Tangents => judged + 1 + self.search_interval() as u64 + search + 1,
            Path::March { edges } => 3 * trip + 2 + edges * (1 + search + trip),
            Path::Report { vertices } => 1 + vertices.max(1) * (trip + 1),
        };
        last_step + 1
    }
}

/// The stored points, and their hull from its smallest vertex.
#[derive(Default)]
pub(super) struct Cells {
    store: Store,
    hull: Vec<Point>,
}

impl Cells {
    pub(super) fn serve(&mut self, asc: Asc, operation: Operation) -> (Answer, Path) {
        match operation {
            Operation::Report if !self.hull.is_empty() => {
                (Answer::Hull(self.hull.clone()), Path::Report { vertices: self.hull.len() as u64 })
            }
            Operation::Query(point) if asc.0.board.contains(point) => {
                (Answer::Status(locate(point, &self.hull).into()), Path::Locate)
            }
            _ => {
                let answer = self.store.apply(asc.format(), operation);
                let path = match (operation, &answer) {
                    (Operation::Report, _) => Path::Report { vertices: 0 },
                    (Operation::Insert(point), Answer::Status(Status::Ok)) => self.insert(point),
                    (Operation::Delete(point), Answer::Status(Status::Ok)) => self.delete(point),
                    (Operation::Clear, _) => {
                        self.hull.clear();
                        Path::Immediate
                    }
                    (_, Answer::Status(Status::OutOfRange | Status::Malformed)) => Path::Immediate,
                    _ => Path::Lookup,
                };
                (answer, path)
            }
        }
    }

    fn insert(&mut self, point: Point) -> Path {
        if locate(point, &self.hull) != Location::Outside {
            return Path::Locate;
        }
        self.hull.push(point);
        self.hull = convex_hull(&self.hull);
        Path::Tangents
    }

    fn delete(&mut self, point: Point) -> Path {
        let Some(index) = self.hull.iter().position(|&vertex| vertex == point) else {
            return Path::Lookup;
        };
        // What is left runs from the successor round to the predecessor.
        self.hull.rotate_left(index + 1);
        self.hull.pop();
        let (Some(&successor), Some(&predecessor)) = (self.hull.first(), self.hull.last()) else {
            return Path::Lookup;
        };
        let points = self.store.points();
        let march = std::iter::successors(daughter(predecessor, &points), |&vertex| {
            daughter(vertex, &points)
        });
        let returned: Vec<_> = march.take_while(|&vertex| vertex != successor).collect();
        self.hull.extend(&returned);
        self.hull = from_smallest(&self.hull);
        Path::March { edges: returned.len() as u64 + 1 }
    }
}
