//! Point sets in: a table of each row's ends, which a sweep reads out and empties.

use super::extremes::WRITE_DELAY;
use super::row::Row;
use super::side::{merge_delay, side};
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module};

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

pub fn table(resolution: Resolution, lanes: usize) -> Result<Circuit> {
    let [x_bits, y_bits] = resolution.widths();
    let m = Module::new("table", SUMMARY);
    let valid = m.input("valid", lanes).note("the lanes that hold a point");
    let (xs, ys) = (m.input("xs", lanes * x_bits), m.input("ys", lanes * y_bits));
    let set_ends = m.input("set_ends", 1).note("this is the set's last beat");
    let faulty = m.input("faulty", 1).note("the set has a fault; holds through the sweep");
    let has_room = m.input("has_room", 1);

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
    let shared = [
        ("valid", valid.delayed_reset("lane_valid")),
        ("ys", sweeping.mux(sweep_y.repeat(lanes), ys).delayed("lane_ys")),
        ("sweep", sweep),
    ];

    m.section("Follows a swept row through the lanes.");
    let merged_valid = sweep.delayed_by("merged_valid", merge_delay(lanes));
    let merged_y = m.reg_reset("merged_y", y_bits, 0);
    let row_valid = merged_valid.delayed_reset("row_valid");
    let last = (merged_valid & merged_y.eq(last_row)).delayed_reset("row_last");
    m.when(last, || merged_y.set(0)).else_when(merged_valid, || merged_y.set(merged_y + 1));

    m.section("The two sides. Complementing x turns the smallest into the largest.");
    let side = side(resolution, lanes)?;
    let progress = [("merged_valid", merged_valid), ("merged_y", merged_y), ("restart", last)];
    let [right, left] = [("right", lane_xs), ("left", !lane_xs)].map(|(name, xs)| {
        m.instance_by_name(name, &side, shared.into_iter().chain(progress).chain([("xs", xs)]))
    });

    m.section("A faulty set puts out only its last row, and the sweep after reset none.");
    let wiping = m.reg_reset("wiping", 1, 1);
    m.when(last, || wiping.set(0));
    let faulty = faulty.delayed("row_faulty");
    let row = Row {
        y: merged_y.delayed("row_y"),
        left: !left.output("end_x"),
        right: right.output("end_x"),
        has_left: (left.output("has_end") & !faulty).named("row_has_left"),
        has_right: (right.output("has_end") & !faulty).named("row_has_right"),
        last,
        faulty,
    };
    m.output("wiped", wiping & last).note("the table is ready for the first set");
    m.output("put", row_valid & !wiping & (row.has_left | row.has_right | last));
    row.output(&m, "row");
    m.finish()
}
