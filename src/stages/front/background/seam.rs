//! On a belt: whether a frame goes on from the one before it.

use super::{Background, HEALING_PERIOD};
use crate::geometry::bits_for;
use crate::hdl::{Part, record};

const SUMMARY: &str = "\
Lets the estimates go on from one slice of a belt to the next, if they still fit it.

After a slice of the wrong number of beats they are out of step with the columns, and start again. \
The line that they start from then counts as foreground. The engine gives no record for whatever \
touches that line, so an object that lies across the seam cannot pass for a whole one.";

record! {
    pub struct Inputs<'m> {
        /// the beat moves on
        steps,
        starts_frame,
        ends_line,
        dark,
    }
}

record! {
    /// What is special about a line.
    #[derive(Copy)]
    pub struct Line<'m> {
        /// it is the first after a fault
        is_cut,
        /// the estimates rise under all its foreground
        heals,
    }
}

record! {
    pub struct Outputs<'m> {
        /// the estimates start again with this beat
        restarts,
        line: Line<'m>,
    }
}

pub fn part<'m>(stage: Background) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("background_seam", SUMMARY, move |m, inputs: Inputs<'m>| {
        let Inputs { steps, starts_frame, ends_line, dark } = inputs;
        m.section("The slice so far. Its count of beats stops at -1.");
        let later_beats = stage.format.whole_frame_beats() as u64 - 1;
        let due = m.reg("due", bits_for(later_beats) + 1).note("its beats that are still to come");
        let (has_slice, was_dark) = (m.reg_reset("has_slice", 1, 0), m.reg("was_dark", 1));
        let has_fault = (has_slice & due.any()).named("has_fault");
        let restarts =
            (starts_frame & (!has_slice | has_fault | was_dark.ne(dark))).named("restarts");
        m.when(steps & starts_frame, || {
            due.set(later_beats);
            has_slice.set(1);
            was_dark.set(dark);
        })
        .else_when(steps & !due.msb(), || due.set(due - 1));

        m.section("The line.");
        let (in_cut_line, lines) =
            (m.reg("in_cut_line", 1), m.reg("lines", HEALING_PERIOD.ilog2() as usize));
        let is_cut = starts_frame.mux(has_fault, in_cut_line).named("is_cut");
        let number = restarts.mux(0, lines).named("number").note("since the estimates started");
        m.when(steps, || {
            in_cut_line.set(is_cut & !ends_line);
            lines.set(number + ends_line.zext(lines.width()));
        });
        Outputs { restarts, line: Line { is_cut, heals: number.all() } }
    })
}
