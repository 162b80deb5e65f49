//! One lane's table of each row's ends.

use super::compare::is_larger;
use crate::engines::scanline::sweep::{Sweep, WRITE_DELAY};
use crate::hdl::{Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
The two ends of each row, for one point a cycle. An entry is the largest x and the largest \
complement of x, so only an empty row is zero.

A point's row is read, widened and written back. The read misses the three points before it, which \
are still on their way to the RAM, so the latest of those in the same row stands in for it.";

record! {
    pub struct Inputs<'m> {
        /// enter the point (x, y)
        valid,
        /// show the step that starts at row y two cycles later, and empty it
        sweep,
        x,
        y,
    }
}

record! {
    #[derive(Copy)]
    pub struct Entry<'m> {
        right,
        /// complemented
        left,
    }
}

record! {
    pub struct Outputs<'m> {
        stored: Vec<Entry<'m>>,
        stored_y,
    }
}

pub fn part<'m>(plan: Sweep) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("extremes", SUMMARY, move |m, inputs| describe(m, plan, inputs))
}

fn describe<'m>(m: &'m Module, plan: Sweep, inputs: Inputs<'m>) -> Outputs<'m> {
    let Inputs { valid, sweep, x, y } = inputs;
    m.section("The points in flight, by age.");
    let mut flight = vec![(valid, y)];
    for age in 1..=WRITE_DELAY {
        let (valid, y) = flight[age - 1];
        flight.push((valid.delayed(&format!("valid_{age}")), y.delayed(&format!("y_{age}"))));
    }
    let [same_1, same_2, same_3] = [1, 2, 3].map(|age| {
        let (ahead, ahead_y) = flight[age];
        (ahead & ahead_y.eq(y)).delayed(&format!("same_row_{age}_ahead"))
    });
    let (x_2, sweep_2) =
        (x.delayed("x_1").delayed("x_2"), sweep.delayed("sweep_1").delayed("sweep_2"));
    let ((_, y_1), (valid_2, y_2), (_, y_3)) = (flight[1], flight[2], flight[3]);
    let newest = Entry { right: x, left: x }.reg_like("newest");

    m.section(if plan.is_split {
        "Even and odd rows have a RAM each, so a sweep reads two at once. A RAM feeds only a register."
    } else {
        "The RAM feeds nothing but a register."
    });
    let ram = |(name, holds_row): (&str, Signal<'m>)| {
        let word = newest.packed();
        let ram = m.memory(name, word.width(), plan.steps());
        let write = (sweep_2 | holds_row).delayed(&format!("{name}_write"));
        ram.write(write, step_of(plan, y_3), word);
        let read = ram.read(&format!("{name}_read"), 1, step_of(plan, y));
        newest.unpacked_like(read).delayed(&format!("{name}_stored"))
    };
    let stored = if plan.is_split {
        vec![ram(("even", valid_2 & !y_2.bit(0))), ram(("odd", valid_2 & y_2.bit(0)))]
    } else {
        vec![ram(("rows", valid_2))]
    };

    m.section("The row so far: from the point just ahead, from the two before that, or as stored.");
    let recent = newest.if_else(same_2, newest.delayed("written")).delayed("recent");
    let in_flight = same_1 | same_2 | same_3;
    let (second, from_ram) = match stored[..] {
        [even, odd] => {
            let second = in_flight.mux(same_1, y_1.bit(0)).delayed("newest_or_odd");
            (second, odd.if_else(second, even))
        }
        _ => (same_1.delayed("follows_newest"), stored[0]),
    };
    let row = newest.if_else(second, recent).if_else(in_flight.delayed("in_flight"), from_ram);
    let row = row.named("row");

    m.section("Widen it, or empty it.");
    let farther = |name, x, end| is_larger(name, x, end).mux(x, end);
    let widened =
        Entry { right: farther("right", x_2, row.right), left: farther("left", !x_2, row.left) };
    newest.set(widened.map_signals(|end| sweep_2.mux(0, end)));
    Outputs { stored, stored_y: y_2 }
}

/// The step of the sweep that reads row `y`.
pub fn step_of(plan: Sweep, y: Signal<'_>) -> Signal<'_> {
    y.slice(usize::from(plan.is_split)..y.width())
}
