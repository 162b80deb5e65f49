//! Operations on a stored set of points: one beat is one request.

mod stimulus;
mod store;

use std::collections::BTreeSet;

use fastrand::Rng;

pub use store::{Operation, Store, StoreFormat};

use super::{
    Answer, Beat, Bus, Lazy, Port, Protocol, Request, RequestFormat, Status, Stimuli, Takes, hulls,
};
use crate::error::Result;
use crate::geometry::Point;

impl StoreFormat {
    pub fn protocol(self) -> Protocol {
        use Status::*;
        let refusals = [Empty, Overflow, OutOfRange, NotFound, Duplicate, Malformed];
        let statuses = [&refusals[..], &[Inside, Boundary, Outside]].concat();
        Protocol::of_hulls(Takes::Operations(self), self.resolution, statuses)
    }
}

impl RequestFormat for StoreFormat {
    fn bus(&self) -> Bus {
        let codes = "0 insert, 1 delete, 2 query, 3 report, 4 clear";
        Bus {
            data: Port::new("s_axis_tdata", 32, "a point: x in [15:0], y in [31:16]"),
            last: Some(Port::new("s_axis_tlast", 1, "ignored")),
            user: Some(Port::new("s_axis_tuser", 3, codes)),
            side: Vec::new(),
        }
    }

    fn description(&self) -> String {
        let Self { resolution, capacity } = self;
        format!(
            "One beat is one operation on a set of at most {capacity} points on the {resolution} grid.\n\
             `s_axis_tuser` is 0 to insert, 1 to delete, 2 to query, 3 to report the hull and 4 to clear. A refused\n\
             operation changes nothing."
        )
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        Box::new(std::iter::once(request.content::<Operation>().beat()))
    }

    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>> {
        hulls::check_on_grid(&points, self.resolution)?;
        hulls::check_room(BTreeSet::from_iter(&points).len(), Some(self.capacity))?;
        let inserts = points.into_iter().map(Operation::Insert);
        Ok(inserts.chain([Operation::Report]).map(Request::new).collect())
    }

    fn fresh_start(&self) -> Option<Request> {
        Some(Request::new(Operation::Clear))
    }

    fn is_answered_by_status(&self, request: &Request) -> bool {
        *request.content::<Operation>() != Operation::Report
    }
}

impl Stimuli for StoreFormat {
    fn exact(&self, script: &[Request]) -> Vec<Answer> {
        let mut store = Store::default();
        script.iter().map(|step| store.apply(*self, *step.content())).collect()
    }

    /// At each report, the points inserted since the last clear.
    fn point_sets(&self, script: &[Request]) -> Vec<Vec<Point>> {
        let mut inserted = Vec::new();
        let reported = |step: &Request| {
            match *step.content() {
                Operation::Report => return inserted.clone(),
                Operation::Insert(point) => inserted.push(point),
                Operation::Clear => inserted.clear(),
                _ => {}
            }
            Vec::new()
        };
        script.iter().map(reported).collect()
    }

    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::script(rng, *self).into_iter().map(Request::new).collect()
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::sample(rng, *self).into_iter().map(Request::new).collect()
    }
}
