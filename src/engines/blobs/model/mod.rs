//! The model: every word of the answer, and the cycle on which it leaves.
//!
//! Each stage is handed its input with the cycle on which that is offered, works out its own
//! cycles, and hands its output on at once. A stage that must wait for room asks the credits of
//! the queue after it, which earlier items have already paid in.

mod chain;
mod front;
mod keeper;
mod labeller;
mod open_blob;
mod queue;
mod report;

use super::shape::Shape;
use crate::engines::model::{Entry, Model, Sink};
use crate::protocols::Request;
use crate::protocols::blobs::Scene;
use front::Front;

pub struct Pipeline {
    shape: Shape,
    front: Front,
}

impl Pipeline {
    pub fn new(shape: Shape) -> Self {
        Self { shape, front: Front::new(shape) }
    }
}

impl Model for Pipeline {
    fn serve(&mut self, requests: &[Request], mut offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        let serve = |request: &Request| {
            let mut first_in = None;
            for beat in request.content::<Scene>().beats(self.shape.format().video) {
                let taken = self.front.take(&beat, offered, sink);
                first_in.get_or_insert(taken);
                offered = taken + 1;
            }
            Entry { first_in: first_in.unwrap_or(offered), last_in: offered - 1 }
        };
        requests.iter().map(serve).collect()
    }
}
