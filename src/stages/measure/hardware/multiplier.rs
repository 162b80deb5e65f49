//! A serial multiplier.

use super::shifted_down;
use crate::hdl::{Part, Signal, record};

record! {
    pub struct Factors<'m> {
        loads,
        /// takes one bit of `b`
        steps,
        a,
        b,
    }
}

const SUMMARY: &str = "\
Multiplies by shifts and adds. If `b` has N bits, then after N steps the upper half of `out` is the \
product without its N lowest bits, and those are at the top of the lower half.";

pub fn part<'m>() -> Part<'m, Factors<'m>, Signal<'m>> {
    Part::new("measure_multiplier", SUMMARY, |m, Factors { loads, steps, a, b }| {
        let bits = a.width();
        let (factor, high) = (m.reg("factor", bits), m.reg("high", bits));
        let low = m.reg("low", bits).note("`b` shifts out as the product shifts in");
        let sum = (high.zext(bits + 1) + factor.gated(low.bit(0)).zext(bits + 1)).named("sum");
        m.when(loads, || {
            factor.set(a);
            high.set(0);
            low.set(b);
        })
        .else_when(steps, || {
            high.set(sum.slice(1..bits + 1));
            low.set(shifted_down(low, sum.bit(0)));
        });
        m.concat([low, high])
    })
}
