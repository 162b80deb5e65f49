//! The software model of `asc`: what each operation does to the hull, and the cycles that it takes.

use super::{Asc, array, edge_test};
use crate::engines::model::{Entry, Model, Outlet, Sink};
use crate::geometry::{Location, Point, convex_hull, daughter, from_smallest, locate};
use crate::protocols::operations::{Operation, Store};
use crate::protocols::{Answer, Request, Status};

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
pub(super) struct Cells {
    asc: Asc,
    store: Store,
    hull: Vec<Point>,
    /// The first cycle on which the program is idle.
    idle: u64,
    outlet: Outlet,
}

impl Model for Cells {
    fn serve(&mut self, requests: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        let serve = |request: &Request| {
            let accepted = self.idle.max(offered);
            let (answer, path) = self.apply(*request.content());
            // The program waits for the output register to empty before it dispatches.
            let dispatched = self.outlet.free.max(accepted + 1);
            let lap = self.asc.round_trip() as u64 + 1;
            let earlier_words = answer.words.len() as u64 - 1;
            let mut cycle = dispatched + self.asc.latency(path) - 2 - earlier_words * lap;
            for word in answer.words {
                // A vertex that finds the output stalled is looked up again.
                cycle += self.outlet.free.saturating_sub(cycle).next_multiple_of(lap);
                self.idle = self.outlet.send(word, cycle, sink) + 1;
                cycle += lap;
            }
            Entry { first_in: accepted, last_in: accepted }
        };
        requests.iter().map(serve).collect()
    }
}

impl Cells {
    pub(super) fn new(asc: Asc) -> Self {
        Self { asc, store: Store::default(), hull: Vec::new(), idle: 0, outlet: Outlet::default() }
    }

    fn apply(&mut self, operation: Operation) -> (Answer, Path) {
        let asc = self.asc;
        match operation {
            Operation::Report if !self.hull.is_empty() => {
                (Answer::hull(&self.hull), Path::Report { vertices: self.hull.len() as u64 })
            }
            Operation::Query(point) if asc.0.board.contains(point) => {
                (Status::from(locate(point, &self.hull)).into(), Path::Locate)
            }
            _ => {
                let answer = self.store.apply(asc.format(), operation);
                let path = match (operation, answer.status()) {
                    (Operation::Report, _) => Path::Report { vertices: 0 },
                    (Operation::Insert(point), Some(Status::Ok)) => self.insert(point),
                    (Operation::Delete(point), Some(Status::Ok)) => self.delete(point),
                    (Operation::Clear, _) => {
                        self.hull.clear();
                        Path::Immediate
                    }
                    (_, Some(Status::OutOfRange | Status::Malformed)) => Path::Immediate,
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
