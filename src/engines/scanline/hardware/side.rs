//! One side's row ends: the lanes' tables merged, less the ends that cannot be vertices.

use super::extremes::{self, is_larger};
use crate::geometry::Resolution;
use crate::hdl::{Module, Part, Signal, record};

const SUMMARY: &str = "\
The right end of each row of a point set. The left ends come from the same module on complemented \
x.

An end is no vertex if one point above it and one below it both reach as far. For the point above, \
the sweep keeps the farthest end so far. For the point below, it uses the witness: the farthest \
point that lane 0 has seen, and the lowest on the screen among equals.";

/// Cycles from a row's `sweep` until its lanes are merged.
pub fn merge_delay(lanes: usize) -> usize {
    2 + lanes.next_power_of_two().ilog2() as usize
}

record! {
    #[derive(Copy)]
    pub struct Inputs<'m> {
        /// the lanes that hold a point
        valid,
        xs,
        ys,
        /// every lane's y is a row to read and empty
        sweep,
        /// a swept row has reached `merged`
        merged_valid,
        merged_y,
        /// the sweep is over
        restart,
    }
}

record! {
    pub struct End<'m> {
        has_end,
        end_x,
    }
}

pub fn part<'m>(resolution: Resolution) -> Part<'m, Inputs<'m>, End<'m>> {
    let summary = format!("{SUMMARY}\n\n{}", extremes::WHY_SUBTRACT);
    Part::new("side", summary, move |m, inputs| describe(m, resolution, inputs))
}

fn describe<'m>(m: &'m Module, resolution: Resolution, inputs: Inputs<'m>) -> End<'m> {
    let Inputs { valid, xs, ys, sweep, merged_valid, merged_y, restart } = inputs;
    let [x_bits, y_bits] = resolution.widths();
    m.section("Each lane has its own table, so points never compete for a RAM port.");
    let tables = m.array("lane", valid.width(), extremes::part(resolution), |lane| {
        extremes::Inputs { valid: lane.slice(valid), sweep, x: lane.slice(xs), y: lane.slice(ys) }
    });
    let merged = largest(tables.each(|table| table.stored)).named("merged");
    let merged_x = merged.low(x_bits).named("merged_x");

    m.section("The two points that hide an end.");
    let (witness_x, witness_y) = (m.reg("witness_x", x_bits), m.reg("witness_y", y_bits));
    let (x, y) = (xs.low(x_bits), ys.low(y_bits));
    let is_farther = is_larger("witness", m.concat([y, x]), m.concat([witness_y, witness_x]))
        .named("is_farther");
    m.when(restart, || {
        witness_x.set(0);
        witness_y.set(0);
    })
    .else_when(valid.bit(0) & is_farther, || {
        witness_x.set(x);
        witness_y.set(y);
    });
    let record = m.reg("record", merged.width()).note("the largest entry of the rows above");
    let is_record = is_larger("record", merged, record).named("is_record");
    m.when(restart, || record.set(0)).else_when(merged_valid & is_record, || record.set(merged));

    m.section("The row's end, a cycle later.");
    let clears_witness = (!is_larger("above", witness_y, merged_y)
        | is_larger("beyond", merged_x, witness_x))
    .named("clears_witness");
    let has_end = (merged.msb() & (is_record | clears_witness)).delayed("has_end");
    End { has_end, end_x: merged_x.delayed("end_x") }
}

/// A tree of maxima with a register at each level.
fn largest(mut entries: Vec<Signal<'_>>) -> Signal<'_> {
    for level in 1..=entries.len().next_power_of_two().ilog2() {
        let pairs = entries.chunks(2).enumerate().map(|(index, pair)| {
            let name = format!("larger_{level}_{index}");
            let larger = pair
                .iter()
                .copied()
                .reduce(|a, b| is_larger(&name, a, b).mux(a, b))
                .unwrap_or(pair[0]);
            larger.delayed(&name)
        });
        entries = pairs.collect();
    }
    entries[0]
}
