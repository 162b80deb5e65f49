//! Dot and cross products, one in each cycle.

use super::fitted;
use crate::circuits::Pair;
use crate::hdl::{Module, Part, Record, Signal, record};

/// The cycles from the operands until the sum. Its sign shows one cycle sooner.
pub const DELAY: usize = 3;

record! {
    /// `a.x * b.x + a.y * b.y`, or their difference.
    #[derive(Copy)]
    pub struct Operands<'m> {
        a: Pair<'m>,
        b: Pair<'m>,
        subtracts,
    }
}

impl<'m> Operands<'m> {
    pub fn dot(a: Pair<'m>, b: Pair<'m>) -> Self {
        let width = a.x.width().max(a.y.width());
        let [a, b] = [a, b].map(|vector| vector.map_signals(|part| part.sext(width)));
        Self { a, b, subtracts: a.x.module().constant(1, 0) }
    }

    pub fn cross(a: Pair<'m>, b: Pair<'m>) -> Self {
        let subtracts = a.x.module().constant(1, 1);
        Self { subtracts, ..Self::dot(a, Pair { x: b.y, y: b.x }) }
    }

    /// Those of the one case whose condition holds.
    pub fn one_hot(m: &'m Module, cases: &[(Signal<'m>, Self)]) -> Self {
        let field = |of: fn(&Self) -> Signal<'m>| {
            m.one_hot(cases.iter().map(|(condition, operands)| (*condition, of(operands))))
        };
        Self {
            a: Pair { x: field(|each| each.a.x), y: field(|each| each.a.y) },
            b: Pair { x: field(|each| each.b.x), y: field(|each| each.b.y) },
            subtracts: field(|each| each.subtracts),
        }
    }
}

record! {
    pub struct Product<'m> {
        /// the sign of the next sum
        is_negative,
        sum,
    }
}

/// For sums of `bits` bits and a sign.
pub fn part<'m>(bits: usize) -> Part<'m, Operands<'m>, Product<'m>> {
    let summary = format!(
        "A signed dot or cross product in each cycle, {DELAY} cycles after its operands:\n\n  \
         sum = a_x * b_x + a_y * b_y, or their difference"
    );
    Part::new("measure_product", summary, move |m, operands: Operands<'m>| {
        m.section("Multiply, between registers.");
        let Operands { a, b, subtracts } = operands.delayed("held");
        let left = fitted(a.x.signed_mul(b.x), bits + 1).delayed("left");
        let right = fitted(a.y.signed_mul(b.y), bits + 1).delayed("right");
        let negates = subtracts.delayed("negates");

        m.section("Add. The extra low bit carries in the 1 of a negation.");
        let right = right ^ negates.repeat(bits + 1);
        let total = (m.concat([negates, left]) + m.concat([negates, right])).named("total");
        Product { is_negative: total.msb(), sum: total.slice(1..bits + 2).delayed("sum") }
    })
}
