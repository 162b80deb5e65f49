//! The software model of `asc`: what each operation does to the hull, and the cycles that it takes.

use std::collections::VecDeque;

use super::Asc;
use super::timing::Path;
use crate::circuits::angle::Direction;
use crate::engines::model::{Model, Outlet, Sink};
use crate::geometry::{Location, Point, convex_hull, daughter, from_smallest, locate};
use crate::protocols::operations::{Operation, Store};
use crate::protocols::{Answer, Beat, Status};

/// The stored points, and their hull from its smallest vertex.
pub(super) struct Cells {
    asc: Asc,
    store: Store,
    hull: Vec<Point>,
    /// The first cycle on which the program can take the next request.
    idle: u64,
    /// The cycles on which the latest queries left the backlog, the oldest first.
    answered: VecDeque<u64>,
    outlet: Outlet,
}

/// Which way a search sweeps its sector.
#[derive(Clone, Copy)]
enum Sweep {
    Ahead,
    Behind,
}

impl Model for Cells {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        let is_full = self.answered.len() == self.asc.most_queries();
        let room = self.answered.pop_front_if(|_| is_full).map_or(0, |cycle| cycle + 1);
        let accepted = self.idle.max(offered).max(room);
        let (answer, path) = self.apply(Operation::of(beat));
        let lap = self.asc.round_trip() as u64 + 1;
        let earlier_words = answer.words.len() as u64 - 1;
        let mut due = accepted + self.asc.latency(path) - 1 - earlier_words * lap;
        for word in answer.words {
            let sent = self.outlet.send(word, due, sink);
            if let Path::Query = path {
                self.answered.push_back(sent);
                self.idle = accepted + 1;
            } else {
                (self.idle, due) = (sent + 1, sent + lap);
            }
        }
        accepted
    }
}

impl Cells {
    pub(super) fn new(asc: Asc) -> Self {
        let (store, outlet) = Default::default();
        Self { asc, store, hull: Vec::new(), idle: 0, answered: VecDeque::new(), outlet }
    }

    fn apply(&mut self, operation: Operation) -> (Answer, Path) {
        let asc = self.asc;
        match operation {
            Operation::Report if !self.hull.is_empty() => {
                (Answer::hull(&self.hull), Path::Report { vertices: self.hull.len() })
            }
            Operation::Query(point) if asc.processors.grid.contains(point) => {
                (Status::from(locate(point, &self.hull)).into(), Path::Query)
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
            let ends_early = self.asc.early_exit && self.is_surrounded(point);
            return if ends_early { Path::Lookup } else { Path::Locate };
        }
        self.hull.push(point);
        self.hull = convex_hull(&self.hull);
        let (count, index) =
            (self.hull.len(), self.hull.iter().take_while(|&&vertex| vertex != point).count());
        let [behind, ahead] = [count - 1, 1].map(|step| self.hull[(index + step) % count]);
        let rounds =
            self.rounds(Sweep::Behind, point, behind) + self.rounds(Sweep::Ahead, point, ahead);
        Path::Tangents { rounds }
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
        let route = [&[predecessor], &returned[..], &[successor]].concat();
        let rounds = route.windows(2).map(|edge| self.rounds(Sweep::Ahead, edge[0], edge[1])).sum();
        Path::March { edges: route.len() - 1, rounds }
    }

    fn is_surrounded(&self, point: Point) -> bool {
        let mut occupied = [false; 4];
        for other in self.store.points() {
            Direction::between(point, other).inspect(|to| occupied[to.quadrant] = true);
        }
        occupied == [true; 4]
    }

    /// The rounds of the search about `origin` that finds `winner`. A lone point finds itself.
    fn rounds(&self, sweep: Sweep, origin: Point, winner: Point) -> usize {
        // Swapping the axes makes a clockwise sector a counter-clockwise one.
        let turned = |point: Point| match sweep {
            Sweep::Ahead => point,
            Sweep::Behind => Point::new(point.y, point.x),
        };
        let toward = |point| Direction::between(turned(origin), turned(point));
        let Some(sector) = toward(winner).filter(|_| self.asc.early_exit) else {
            return self.asc.fewest_rounds();
        };
        let key = self.asc.processors.key;
        let directions = self.store.points().into_iter().filter_map(toward);
        let keys = directions.filter(|to| to.quadrant == sector.quadrant).map(|to| key.value(to));
        key.rounds() - key.spare_rounds(keys)
    }
}
