//! Point sets, back to back.

use super::back_end::{BackEnd, Ends};
use super::filter::kept_ends;
use crate::engines::model::{Model, set_by_set};
use crate::engines::scanline::Scanline;
use crate::engines::scanline::sweep::Sweep;
use crate::protocols::Status;

pub fn sets(engine: Scanline) -> Box<dyn Model> {
    let (sweep, format, mut back_end) = (engine.sweep, engine.set_format(), BackEnd::new(engine));
    set_by_set(format, move |set, last_in, sink| {
        let fault = format.fault(set).filter(|&fault| fault != Status::Empty);
        let slots = if fault.is_some() { &[] } else { &set.slots[..] };
        let (right, left) = (kept_ends(sweep, slots, |x| x), kept_ends(sweep, slots, |x| !x));

        let mut read = last_in + Sweep::START - 1;
        let steps = right.chunks(sweep.rows_a_step()).zip(left.chunks(sweep.rows_a_step()));
        for (step, (right, left)) in steps.enumerate() {
            read = back_end.next_room(read + 1);
            let (put, is_last) = (read + sweep.delay(), step + 1 == sweep.steps());
            let ends = Ends { left: left[0], right: right[0] };
            if sweep.is_split {
                back_end.step_apart(put, [right, left], is_last);
            } else if ends.any() || is_last {
                back_end.row(put, ends);
            }
        }
        let answered = back_end.close(fault, sink);
        if sweep.is_split { read + sweep.delay() + 1 } else { answered }
    })
}
