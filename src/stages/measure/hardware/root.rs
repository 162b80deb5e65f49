//! A length from its square, a fraction, without dividing.

use super::{Size, shifted_up};
use crate::geometry::measures::FRACTION_BITS;
use crate::hdl::{Part, Signal, record};

record! {
    pub struct Inputs<'m> {
        loads,
        /// settles one bit
        steps,
        /// as the multiplier leaves it
        square,
        norm,
    }
}

pub fn part<'m>(size: Size) -> Part<'m, Inputs<'m>, Signal<'m>> {
    let summary = format!(
        "The largest `length` whose square times `norm` is at most `square` * {}, highest bit \
         first. That is sqrt(square / norm) with {FRACTION_BITS} bits after the point, rounded \
         down.\n\n\
         It is the long-hand square root with every trial value multiplied by `norm`. Between \
         steps,\n\n  \
         rest  = (the digits of `square` taken so far) - length^2 * norm\n  \
         trial = (4 * length + 1) * norm",
        1 << (2 * FRACTION_BITS)
    );
    Part::new("measure_root", summary, move |m, Inputs { loads, steps, square, norm }| {
        let bits = size.product_bits();
        // Before the last step, the rest is below (2 * length + 1) * norm.
        let rest_bits = bits + size.length_bits();
        let length = m.reg("length", size.length_bits());
        let digits = m.reg("digits", bits).note("those of `square` still to take, highest first");
        let (rest, trial) = (m.reg("rest", rest_bits), m.reg("trial", rest_bits + 1));
        let (once, thrice) = (m.reg("once", bits), m.reg("thrice", bits + 2));

        let offered = m.concat([digits.slice(bits - 2..bits), rest]).named("offered");
        let left = (offered.zext(rest_bits + 3) - trial.zext(rest_bits + 3)).named("left");
        let fits = (!left.msb()).named("fits");
        let doubled = shifted_up(trial, m.constant(1, 0)).named("doubled");
        m.when(loads, || {
            length.set(0);
            digits.set(square.low(bits));
            rest.set(square.slice(bits..2 * bits).zext(rest_bits));
            trial.set(norm.zext(trial.width()));
            once.set(norm);
            thrice.set(norm.zext(bits + 2) + norm.scaled(1).zext(bits + 2));
        })
        .else_when(steps, || {
            length.set(shifted_up(length, fits));
            digits.set(shifted_up(digits, m.constant(2, 0)));
            rest.set(fits.mux(left.low(rest_bits), offered.low(rest_bits)));
            let wide = |value: Signal<'m>| value.zext(trial.width());
            trial.set(fits.mux(doubled + wide(thrice), doubled - wide(once)));
        });
        length
    })
}
