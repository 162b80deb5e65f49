//! Point sets, back to back.

use super::back_end::{BackEnd, Ends};
use super::filter::kept_ends;
use crate::engines::model::{Entry, Model, Sink};
use crate::engines::scanline::Scanline;
use crate::engines::scanline::sweep::Sweep;
use crate::protocols::sets::PointSet;
use crate::protocols::{Request, Status};

pub struct Sets {
    engine: Scanline,
    back_end: BackEnd,
    /// The first cycle on which a set can enter.
    ready: u64,
}

impl Sets {
    pub fn new(engine: Scanline) -> Self {
        Self { engine, back_end: BackEnd::new(engine), ready: 0 }
    }
}

impl Model for Sets {
    fn serve(&mut self, requests: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        let (sweep, format) = (self.engine.sweep, self.engine.set_format());
        let serve = |request: &Request| {
            let set: &PointSet = request.content();
            let first_in = self.ready.max(offered);
            let last_in = first_in + format.beat_count(set.slots.len()) - 1;
            let fault = format.fault(set).filter(|&fault| fault != Status::Empty);
            let slots = if fault.is_some() { &[] } else { &set.slots[..] };
            let (right, left) = (kept_ends(sweep, slots, |x| x), kept_ends(sweep, slots, |x| !x));

            let mut read = last_in + Sweep::START - 1;
            let steps = right.chunks(sweep.rows_a_step()).zip(left.chunks(sweep.rows_a_step()));
            for (step, (right, left)) in steps.enumerate() {
                read = self.back_end.next_room(read + 1);
                let (put, is_last) = (read + sweep.delay(), step + 1 == sweep.steps());
                let ends = Ends { left: left[0], right: right[0] };
                if sweep.is_split {
                    self.back_end.step_apart(put, [right, left], is_last);
                } else if ends.any() || is_last {
                    self.back_end.row(put, ends);
                }
            }
            let answered = self.back_end.close(fault, sink);
            self.ready = if sweep.is_split { read + sweep.delay() + 1 } else { answered };
            Entry { first_in, last_in }
        };
        requests.iter().map(serve).collect()
    }
}
