//! Point sets in: a table of each row's ends, which a sweep reads out and empties.

use super::extremes::WRITE_DELAY;
use super::row::Row;
use super::side::{self, merge_delay};
use crate::geometry::Resolution;
use crate::hdl::{Module, Part, record};

const SUMMARY: &str = "\
Keeps the leftmost and rightmost point of every row.

After a set's last point, a sweep goes down the table, a row a cycle while the queue has room. It \
puts out the ends that may be vertices, and leaves every row empty. A reset starts a sweep that \
puts out nothing, so the RAM needs no initial contents.";

/// Cycles from a set's last beat until the sweep reads the first row.
pub const SWEEP_START: u64 = WRITE_DELAY as u64 + 2;

/// Cycles from the sweep's reading a row until it is in the queue.
pub fn row_delay(lanes: usize) -> u64 {
    merge_delay(lanes) as u64 + 2
}

record! {
    pub struct Inputs<'m> {
        /// the lanes that hold a point
        usable,
        xs,
        ys,
        /// this is the set's last beat
        set_ends,
        /// the set has a fault; holds through the sweep
        faulty,
        has_room,
    }
}

record! {
    pub struct Outputs<'m> {
        /// the table is ready for the first set
        wiped,
        valid,
        row: Row<'m>,
    }
}

pub fn part<'m>(resolution: Resolution) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("table", SUMMARY, move |m, inputs| describe(m, resolution, inputs))
}

fn describe<'m>(m: &'m Module, resolution: Resolution, inputs: Inputs<'m>) -> Outputs<'m> {
    let Inputs { usable, xs, ys, set_ends, faulty, has_room } = inputs;
    let (lanes, y_bits) = (usable.width(), resolution.y_bits());
    m.section("The sweep starts once the last point has been written.");
    let last_row = m.parameter("LAST_ROW", y_bits, resolution.far_corner().y.into());
    let sweeping = m.reg_reset("sweeping", 1, 1);
    let sweep_y = m.reg_reset("sweep_y", y_bits, 0);
    let step = (sweeping & has_room).named("step");
    let last_step = (step & sweep_y.eq(last_row)).named("last_step");
    m.when(set_ends.delayed_by("settled", WRITE_DELAY), || sweeping.set(1));
    m.when(last_step, || {
        sweeping.set(0);
        sweep_y.set(0);
    })
    .else_when(step, || sweep_y.set(sweep_y + 1));

    m.section("What the lanes do next: enter a point each, or all sweep one row.");
    let sweep = step.delayed_reset("sweep");
    let lane_xs = xs.delayed("lane_xs");
    let valid = usable.delayed_reset("lane_valid");
    let ys = sweeping.mux(sweep_y.repeat(lanes), ys).delayed("lane_ys");

    m.section("Follows a swept row through the lanes.");
    let merged_valid = sweep.delayed_by("merged_valid", merge_delay(lanes));
    let merged_y = m.reg_reset("merged_y", y_bits, 0);
    let swept = merged_valid.delayed_reset("row_swept");
    let last = (merged_valid & merged_y.eq(last_row)).delayed_reset("row_last");
    m.when(last, || merged_y.set(0)).else_when(merged_valid, || merged_y.set(merged_y + 1));

    m.section("The two sides. Complementing x turns the smallest into the largest.");
    let [right, left] = [("right", lane_xs), ("left", !lane_xs)].map(|(name, xs)| {
        let inputs = side::Inputs { valid, xs, ys, sweep, merged_valid, merged_y, restart: last };
        m.instance(name, side::part(resolution), inputs)
    });

    m.section("A faulty set puts out only its last row, and the sweep after reset none.");
    let wiping = m.reg_reset("wiping", 1, 1);
    m.when(last, || wiping.set(0));
    let faulty = faulty.delayed("row_faulty");
    let row = Row {
        y: merged_y.delayed("row_y"),
        left: !left.end_x,
        right: right.end_x,
        has_left: (left.has_end & !faulty).named("row_has_left"),
        has_right: (right.has_end & !faulty).named("row_has_right"),
        last,
        faulty,
    };
    let valid = swept & !wiping & (row.has_left | row.has_right | last);
    Outputs { wiped: wiping & last, valid, row }
}
