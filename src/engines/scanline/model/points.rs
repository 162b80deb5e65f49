//! Point sets, one at a time.

use super::back_end::{BackEnd, Ends};
use crate::engines::model::{Entry, Model, Sink};
use crate::engines::scanline::Scanline;
use crate::engines::scanline::hardware::{SWEEP_START, row_delay};
use crate::geometry::Point;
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
        let (engine, format) = (self.engine, self.engine.set_format());
        let serve = |request: &Request| {
            let set: &PointSet = request.content();
            let first_in = self.ready.max(offered);
            let last_in = first_in + format.beat_count(set.slots.len()) - 1;
            let fault = format.fault(set).filter(|&fault| fault != Status::Empty);
            let slots = if fault.is_some() { &[] } else { &set.slots[..] };
            let right = candidates(engine, slots, |x| x);
            let left = candidates(engine, slots, |x| !x);

            let mut read = last_in + SWEEP_START - 1;
            for (y, (&left, &right)) in left.iter().zip(&right).enumerate() {
                read = self.back_end.next_room(read + 1);
                let ends = Ends { left, right };
                if ends.any() || y + 1 == engine.board.height() as usize {
                    self.back_end.row(read + row_delay(engine.lanes), ends);
                }
            }
            self.ready = self.back_end.close(fault, sink);
            Entry { first_in, last_in }
        };
        requests.iter().map(serve).collect()
    }
}

/// Each row's end on the side where `reach` is largest, unless both a row above and the witness
/// below reach as far.
fn candidates(
    engine: Scanline,
    slots: &[Option<Point>],
    reach: fn(u16) -> u16,
) -> Vec<Option<Point>> {
    let mut ends: Vec<Option<Point>> = vec![None; engine.board.height() as usize];
    for &point in slots.iter().flatten() {
        let end = ends[usize::from(point.y)].get_or_insert(point);
        if reach(point.x) > reach(end.x) {
            *end = point;
        }
    }
    let lane_zero = slots.iter().step_by(engine.lanes).flatten();
    let witness = lane_zero.map(|point| (reach(point.x), point.y)).max().unwrap_or_default();
    let mut record = None;
    for end in &mut ends {
        let Some(Point { x, y }) = *end else { continue };
        if Some(reach(x)) > record {
            record = Some(reach(x));
        } else if y < witness.1 && reach(x) <= witness.0 {
            *end = None;
        }
    }
    ends
}
