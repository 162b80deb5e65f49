//! The angle unit: one point's processor in the bottom layer.

use super::Pair;
use super::angle::{AngleKey, Division};
use crate::hdl::{Part, Record, Signal, record};

const SUMMARY: &str = "One point's processor. Its weight is the vector from the mother to its \
    point. From that it computes a key, highest digit first, that is larger for a smaller turn \
    and, of points in line, for the farther one. The mother, its copies and empty units have a \
    weight of zero and never win.";

/// The directions that compete for the next edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sweep {
    /// From +x up to, but not including, +y.
    FirstQuadrant,
    /// Up to 180 degrees counter-clockwise from the last edge.
    HalfTurn,
}

record! {
    /// What only a [`Sweep::HalfTurn`] needs.
    #[derive(Copy)]
    pub struct Turn<'m> {
        /// the quadrant of the last edge
        heading,
        /// the cycle before load
        restart,
    }
}

record! {
    pub struct Controls<'m> {
        /// adds the step to the weight
        update,
        /// with update: empties the unit instead
        clear,
        /// signed, and as wide as the weight
        step: Pair<'m>,
        /// starts the divider
        load,
        /// brings down the bit that favours the farther point
        nudge,
        turn: Option<Turn<'m>>,
    }
}

record! {
    pub struct Digit<'m> {
        digit: Vec<Signal<'m>>,
    }
}

pub fn angle_unit<'m>(key: AngleKey) -> Part<'m, Controls<'m>, Digit<'m>> {
    Part::new("angle_unit", SUMMARY, move |m, controls| {
        let Controls { update, clear, step, load, nudge, turn } = controls;
        m.section("The weight, in two's complement.");
        let weight = step.reg_like("weight");
        m.when(update, || {
            m.when(clear, || weight.clear())
                .otherwise(|| weight.set(weight.zip(step, |a, b| a + b)))
        });

        let divide = |aside, span| {
            m.section("The angle within the quadrant rises with aside / span, which a restoring divider computes.");
            key.divider(m, Division { load, nudge, aside, span })
        };
        let digit = match turn {
            None => {
                let competes =
                    (!weight.x.msb() & !weight.y.msb() & weight.x.any()).delayed("competes");
                let [ahead, aside] = [weight.x, weight.y]
                    .map(|side| side.low(side.width() - 1).resize(key.span_bits));
                divide(aside, ahead + aside).gated(competes)
            }
            Some(Turn { heading, restart }) => {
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
        Digit { digit: digit.delayed("digit").fields(1) }
    })
}

/// The quadrant of a signed vector, counter-clockwise. Each quadrant includes its first axis.
pub(super) fn quadrant_of(vector: Pair<'_>) -> Signal<'_> {
    let Pair { x, y } = vector;
    let is_odd = (x.eq(0) | (y.ne(0) & (x.msb() ^ y.msb()))).named("in_odd_quadrant");
    let is_lower = (y.msb() | (y.eq(0) & x.msb())).named("in_lower_half");
    x.module().concat([is_odd, is_lower])
}
