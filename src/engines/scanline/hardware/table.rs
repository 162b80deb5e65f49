//! Point sets in: a table of each row's ends, which a sweep reads out and empties.

use super::bands::{self, Reach, Sample};
use super::compare::{Values, largest, levels};
use super::extremes::{self, Entry, step_of};
use super::filter::{self, Kept, Swept};
use crate::circuits::Pair;
use crate::engines::scanline::sweep::{Sweep, WRITE_DELAY};
use crate::hdl::{Module, Part, Record, Signal, record};

record! {
    pub struct Inputs<'m> {
        /// the lanes that hold a point
        usable,
        points: Pair<'m>,
        /// this is the set's last beat
        set_ends,
        /// holds through the sweep
        has_fault,
        has_room,
    }
}

record! {
    #[derive(Copy)]
    pub struct Outputs<'m> {
        /// a step of a set's sweep is here
        valid,
        /// its number
        step,
        right: Kept<'m>,
        /// x is complemented
        left: Kept<'m>,
        /// a sweep ends, and the table is empty
        last,
        faulty,
    }
}

pub fn part<'m>(plan: Sweep) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = format!(
        "Keeps the leftmost and rightmost point of every row.\n\n\
         After a set's last point, a sweep goes down the table in steps of {}, a step a cycle \
         while there is room. It marks the ends that may be vertices, and leaves every row empty. \
         A reset starts a sweep that puts out nothing, so the RAM needs no initial contents.",
        if plan.is_split { "two rows" } else { "one row" }
    );
    Part::new("table", summary, move |m, inputs| describe(m, plan, inputs))
}

fn describe<'m>(m: &'m Module, plan: Sweep, inputs: Inputs<'m>) -> Outputs<'m> {
    let Inputs { usable, points, set_ends, has_fault, has_room } = inputs;
    let y_bits = plan.grid.y_bits();
    let first_row = |step: Signal<'m>| if plan.is_split { step.scaled(1) } else { step };
    m.section("The sweep starts once the last point has been written.");
    let sweeping = m.reg_reset("sweeping", 1, 1);
    let position = m.reg_reset("position", y_bits - usize::from(plan.is_split), 0);
    let last_position = m.parameter("LAST_STEP", position.width(), plan.steps() as u64 - 1);
    let stepping = (sweeping & has_room).named("stepping");
    let last_step = (stepping & position.eq(last_position)).named("last_step");
    m.when(set_ends.delayed_by("settled", WRITE_DELAY), || sweeping.set(1));
    m.when(last_step, || {
        sweeping.set(0);
        position.set(0);
    })
    .else_when(stepping, || position.set(position + 1));
    let last = last_step.delayed_by("swept", plan.delay() as usize);

    m.section("Each lane has its own table. They enter a point each, or all sweep the same rows.");
    let sweep = stepping.delayed_reset("sweep");
    let valid = usable.delayed_reset("entering");
    let ys = sweeping.mux(first_row(position).repeat(plan.lanes), points.y);
    let beat = Pair { y: ys, ..points }.delayed("beat");
    let lanes = m.array("lane", plan.lanes, extremes::part(plan), |lane| {
        let Pair { x, y } = lane.slice(beat);
        extremes::Inputs { valid: lane.slice(valid), sweep, x, y }
    });
    let lanes = lanes.side_by_side();

    m.section("Merges the lanes.");
    let names: &[&str] = if plan.is_split { &["even", "odd"] } else { &["row"] };
    let merge = |name: &str, values| match plan.lanes {
        1 => values,
        lanes => m.instance(name, largest(lanes), Values { values }).largest,
    };
    let merged = names.iter().zip(lanes.stored).map(|(name, stored)| {
        let ends = stored.map_named(name, merge);
        (ends.packed().any().named(&format!("{name}_occupied")), ends)
    });
    let merged: Vec<_> = merged.collect();
    let merged_valid = sweep.delayed_by("merged_valid", 2 + levels(plan.lanes));
    let mut steps = vec![step_of(plan, lanes.stored_y.low(y_bits))];
    for level in 1..=levels(plan.lanes) {
        steps.push(steps[level - 1].delayed(&format!("step_{level}")));
    }
    let step = steps[steps.len() - 1];

    m.section("Drops hidden ends. Complementing x turns the smallest into the largest.");
    let below = (!plan.band_starts().is_empty()).then(|| {
        let (beat, next_y) = (Sample { valid, point: beat }, first_row(steps[steps.len() - 2]));
        m.instance("bands", bands::part(plan), bands::Inputs { beat, next_y, restart: last })
    });
    let first = Pair { x: beat.x.low(plan.grid.x_bits()), y: beat.y.low(y_bits) };
    let side = |name, x, end: fn(&Entry<'m>) -> Signal<'m>, below: Option<Reach<'m>>| {
        let row = merged.iter().map(|(occupied, ends)| Swept { occupied: *occupied, x: end(ends) });
        let inputs = filter::Inputs {
            entering: valid.bit(0),
            point: Pair { x, ..first },
            valid: merged_valid,
            y: first_row(step),
            row: row.collect(),
            below,
            restart: last,
        };
        m.instance(name, filter::part(), inputs)
    };
    let right = side("right_filter", first.x, |ends| ends.right, below.map(|below| below.right));
    let left = side("left_filter", !first.x, |ends| ends.left, below.map(|below| below.left));

    m.section("A faulty set keeps no end, and the sweep after reset puts out nothing.");
    let wiping = m.reg_reset("wiping", 1, 1);
    m.when(last, || wiping.set(0));
    let faulty = has_fault.delayed("faulty");
    let unless_faulty = |side: Kept<'m>| Kept { kept: side.kept.gated(!faulty), ..side };
    Outputs {
        valid: (merged_valid & !wiping).delayed_reset("step_valid"),
        step: step.delayed("step"),
        right: unless_faulty(right),
        left: unless_faulty(left),
        last,
        faulty,
    }
}
