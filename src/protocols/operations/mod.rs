//! Operations on a stored set of points: one beat is one request.

mod stimulus;
mod store;

use std::collections::BTreeSet;

use fastrand::Rng;

pub use store::{Operation, Store, StoreFormat};

use super::{
    Answer, Beat, Bus, Lazy, Mismatch, Port, Ports, Protocol, Request, Role, Status, hulls,
};
use crate::error::Result;
use crate::geometry::{Point, Resolution};

impl Protocol for StoreFormat {
    fn ports(&self) -> Ports {
        let codes = "0 insert, 1 delete, 2 query, 3 report, 4 clear";
        let request = Bus {
            data: Port::new("s_axis_tdata", 32, "a point: x in [15:0], y in [31:16]"),
            last: Some(Port::new("s_axis_tlast", 1, "ignored")),
            user: Some(Port::new("s_axis_tuser", 3, codes)),
            side: Vec::new(),
        };
        Ports { request, answer: Bus::of_hulls() }
    }

    fn description(&self) -> String {
        let Self { resolution, capacity } = self;
        format!(
            "One beat is one operation on a set of at most {capacity} points on the {resolution} grid.\n\
             `s_axis_tuser` is 0 to insert, 1 to delete, 2 to query, 3 to report the hull and 4 to clear. A refused\n\
             operation changes nothing.\n\n{}",
            hulls::DESCRIPTION
        )
    }

    fn statuses(&self) -> Vec<Status> {
        use Status::*;
        let refusals = [Overflow, OutOfRange, NotFound, Duplicate, Malformed];
        [&[Ok, Empty][..], &refusals, &[Inside, Boundary, Outside]].concat()
    }

    fn resolution(&self) -> Option<Resolution> {
        Some(self.resolution)
    }

    fn capacity(&self) -> Option<usize> {
        Some(self.capacity)
    }

    fn load(&self, points: &[Point]) -> usize {
        BTreeSet::from_iter(points).len()
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        Box::new(std::iter::once(request.content::<Operation>().beat()))
    }

    fn read_answer(&self, request: &Request, beats: Vec<Beat>) -> Answer {
        match request.content() {
            Operation::Report => Answer::hull_or_status(beats),
            _ => Answer::of_beats(beats, Role::Status),
        }
    }

    fn check(&self, script: &[Request], answers: &[Answer], _: Option<f64>) -> Option<Mismatch> {
        let mut store = Store::default();
        hulls::compare(answers, script.iter().map(|step| store.apply(*self, *step.content())), None)
    }

    /// At each report, on the points inserted since the last clear.
    fn cross_check(&self, script: &[Request]) -> Option<Mismatch> {
        let mut inserted = Vec::new();
        hulls::cross_check(script.iter().map(|step| {
            match *step.content() {
                Operation::Report => return inserted.clone(),
                Operation::Insert(point) => inserted.push(point),
                Operation::Clear => inserted.clear(),
                _ => {}
            }
            Vec::new()
        }))
    }

    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>> {
        hulls::check_on_grid(&points, self.resolution)?;
        hulls::check_room(self.load(&points), Some(self.capacity))?;
        let inserts = points.into_iter().map(Operation::Insert);
        Ok(inserts.chain([Operation::Report]).map(Request::new).collect())
    }

    fn fresh_start(&self) -> Option<Request> {
        Some(Request::new(Operation::Clear))
    }

    fn takes_scripts(&self) -> bool {
        true
    }

    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::script(rng, *self).into_iter().map(Request::new).collect()
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::sample(rng, *self).into_iter().map(Request::new).collect()
    }
}
