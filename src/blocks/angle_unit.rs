//! The angle unit: one point's processor in the bottom layer.

use super::Pair;
use super::angle::{AngleKey, Division};
use super::angle_layer::Sweep;
use super::planes::Planes;
use crate::error::Result;
use crate::hdl::{Circuit, Module, Signal};

const SUMMARY: &str = "One point's processor. Its weight is the vector from the mother to its \
    point. From that it computes a key, highest digit first, that is larger for a smaller turn \
    and, of points in line, for the farther one. The mother, its copies and empty units have a \
    weight of zero and never win.";

/// `widths` are those of the signed weight.
pub(super) fn angle_unit(key: AngleKey, sweep: Sweep, widths: [usize; 2]) -> Result<Circuit> {
    let m = Module::new("angle_unit", SUMMARY);
    let update = m.input("update", 1).note("adds the step to the weight");
    let clear = m.input("clear", 1).note("with update: empties the unit instead");
    let step = Pair::input(&m, "step", widths);
    let load = m.input("load", 1).note("starts the divider");
    let nudge = m.input("nudge", 1).note("brings down the bit that favours the farther point");

    m.section("The weight, in two's complement.");
    let weight = Pair::reg(&m, "weight", widths);
    m.when(update, || {
        m.when(clear, || weight.clear()).otherwise(|| weight.set(weight.zip(step, |a, b| a + b)))
    });

    let divide = |aside, span| {
        m.section("The angle within the quadrant rises with aside / span, which a restoring divider computes.");
        key.divider(&m, Division { load, nudge, aside, span })
    };
    let digit = match sweep {
        Sweep::FirstQuadrant => {
            let competes = (!weight.x.msb() & !weight.y.msb() & weight.x.any()).delayed("competes");
            let [ahead, aside] =
                [weight.x, weight.y].map(|side| side.low(side.width() - 1).resize(key.span_bits));
            divide(aside, ahead + aside).gated(competes)
        }
        Sweep::HalfTurn => {
            let heading = m.input("heading", 2).note("the quadrant of the last edge");
            let restart = m.input("restart", 1).note("the cycle before load");
            m.section("The key starts with two digits for the quadrant: 3 for the heading's own, down to 1.");
            let quadrant = quadrant_of(weight).named("quadrant");
            let score = (!(quadrant - heading)).gated(weight.packed().any()).named("score");
            let length = weight
                .map(Signal::magnitude)
                .delayed("length")
                .map(|side| side.zext(key.span_bits));
            let aside =
                quadrant.bit(0).delayed("odd_quadrant").mux(length.x, length.y).named("aside");
            let leading = [(restart, score.bit(1)), (load, score.bit(0))]
                .map(|(when, bit)| (when, bit.zext(key.digits)));
            m.first_of(leading, divide(aside, length.x + length.y))
        }
    };
    Planes::of_digit(digit.delayed("digit")).output("digit");
    m.finish()
}

/// The quadrant of a signed vector, counter-clockwise. Each quadrant includes its first axis.
pub(super) fn quadrant_of(vector: Pair<'_>) -> Signal<'_> {
    let Pair { x, y } = vector;
    let is_odd = (x.eq(0) | (y.ne(0) & (x.msb() ^ y.msb()))).named("in_odd_quadrant");
    let is_lower = (y.msb() | (y.eq(0) & x.msb())).named("in_lower_half");
    x.module().concat([is_odd, is_lower])
}
