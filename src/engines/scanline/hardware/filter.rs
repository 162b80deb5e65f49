//! Drops the row ends of one side that cannot be vertices.

use super::bands::Reach;
use super::compare::is_larger;
use crate::circuits::Pair;
use crate::hdl::{Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
Says which right ends of a sweep may be vertices. The left side is the same module on complemented x.

An end is no vertex if one point above it and one below it both reach as far. The point above is \
the record: the farthest end so far. One point below is the witness: the farthest point that lane \
0 has seen, and the lowest on the screen among equals.";

record! {
    #[derive(Copy)]
    pub struct Swept<'m> {
        /// the row has a point
        occupied,
        /// zero in an empty row
        x,
    }
}

record! {
    pub struct Inputs<'m> {
        /// lane 0 holds a point
        entering,
        point: Pair<'m>,
        /// a step of the sweep is here
        valid,
        /// its first row
        y,
        row: Vec<Swept<'m>>,
        /// another point below these rows
        below: Option<Reach<'m>>,
        /// the sweep is over
        restart,
    }
}

record! {
    /// The step's rows a cycle later, side by side.
    #[derive(Copy)]
    pub struct Kept<'m> {
        /// the end may be a vertex
        kept,
        xs,
    }
}

pub fn part<'m>() -> Part<'m, Inputs<'m>, Kept<'m>> {
    Part::new("filter", SUMMARY, describe)
}

fn describe<'m>(m: &'m Module, inputs: Inputs<'m>) -> Kept<'m> {
    let Inputs { entering, point, valid, y, row: rows, below, restart } = inputs;
    m.section("The witness.");
    let witness = point.reg_like("witness");
    let key = |point: Pair<'m>| m.concat([point.y, point.x]);
    let is_farther = is_larger("witness", key(point), key(witness)).named("is_farther");
    m.when(restart, || witness.clear()).else_when(entering & is_farther, || witness.set(point));

    m.section("The record, and what each end reaches past.");
    let (started, record) = (m.reg("started", 1), m.reg("record", point.x.width()));
    let judge = |name: &str, x: Signal<'m>, y: Signal<'m>| {
        let past = |what: &str, other| is_larger(&format!("{name}_{what}"), x, other);
        let is_above = is_larger(&format!("{name}_above"), witness.y, y);
        let behind_witness = is_above & !past("witness", witness.x);
        let is_flanked =
            below.map_or(behind_witness, |far| behind_witness | (far.seen & !past("below", far.x)));
        let is_record = (!started | past("record", record)).named(&format!("{name}_is_record"));
        (is_record, is_flanked.named(&format!("{name}_is_flanked")))
    };
    // For each row: whether it is a record, and whether a point below it reaches as far.
    let verdicts = match rows[..] {
        [even, odd] => {
            let odd_y = m.concat([m.constant(1, 1), y.slice(1..y.width())]);
            let (first, second) = (judge("even", even.x, y), judge("odd", odd.x, odd_y));
            let widens = is_larger("widens", odd.x, even.x).named("widens");
            vec![(first.0, first.1 | widens), (second.0 & (widens | !even.occupied), second.1)]
        }
        _ => vec![judge("end", rows[0].x, y)],
    };
    let judged = || rows.iter().zip(&verdicts);
    m.when(valid, || {
        started.set(started | m.or(rows.iter().map(|row| row.occupied)));
        judged().for_each(|(row, &(is_record, _))| _ = m.when(is_record, || record.set(row.x)));
    });
    m.when(restart, || started.set(0));

    m.section("The ends, a cycle later.");
    let kept = judged().map(|(row, &(is_record, flanked))| row.occupied & (is_record | !flanked));
    let xs = m.concat(rows.iter().map(|row| row.x));
    Kept { kept: m.concat(kept).delayed("kept"), xs: xs.delayed("xs") }
}
