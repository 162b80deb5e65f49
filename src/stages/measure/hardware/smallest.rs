//! The rectangle of least area.

use super::shifted_down;
use super::sweep::Segment;
use crate::hdl::{Part, Record, Signal, record};

record! {
    /// What is kept of a pose.
    #[derive(Copy)]
    pub struct Rectangle<'m> {
        edge: Segment<'m>,
        /// the edge's squared length
        norm,
        along,
    }
}

record! {
    pub struct Inputs<'m> {
        loads,
        rectangle: Rectangle<'m>,
        /// its area times its norm
        area,
        /// the comparison is over, and counts
        settles,
        /// there is nothing to compare it with
        is_first,
    }
}

record! {
    pub struct Outputs<'m> {
        /// with `settles`: the rectangle becomes the best
        wins,
        best: Rectangle<'m>,
    }
}

const SUMMARY: &str = "\
Keeps the first rectangle of least area. Areas are fractions, which it compares by the sign of

  margin = rival_area * best_norm - best_area * rival_norm

It takes a bit of each norm in a cycle, lowest first. Dropping the margin's low bits rounds down, \
which keeps its sign, and so do the steps after the norms have run out.";

pub fn part<'m>() -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("measure_smallest", SUMMARY, |m, inputs: Inputs<'m>| {
        let Inputs { loads, rectangle, area, settles, is_first } = inputs;
        let (rival, rival_area) = (rectangle.reg_like("rival"), area.reg_like("rival_area"));
        let (best, best_area) = (rectangle.reg_like("best"), area.reg_like("best_area"));
        m.when(loads, || {
            rival.set(rectangle);
            rival_area.set(area);
        });

        m.section("Compare.");
        let lowest_bit = |name, norm: Signal<'m>| {
            let rest = norm.reg_like(name);
            rest.set(loads.mux(norm, shifted_down(rest, m.constant(1, 0))));
            rest.bit(0)
        };
        let width = area.width() + 1;
        let plus = rival_area.gated(lowest_bit("best_digits", best.norm));
        let minus = best_area.gated(lowest_bit("rival_digits", rectangle.norm));
        let term = (plus.zext(width) - minus.zext(width)).delayed("term");
        let margin = m.reg("margin", width);
        let sum = (margin.sext(width + 1) + term.sext(width + 1)).named("sum");
        margin.set(loads.delayed("clears").mux(0, sum.slice(1..width + 1)));

        m.section("Keep the smaller.");
        let wins = (settles & (is_first | margin.msb())).named("wins");
        m.when(wins, || {
            best.set(rival);
            best_area.set(rival_area);
        });
        Outputs { wins, best }
    })
}
