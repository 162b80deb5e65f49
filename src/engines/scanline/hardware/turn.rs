//! The turn test of a chain: the sign of one cross product.

use crate::circuits::Pair;
use crate::geometry::Resolution;
use crate::hdl::{Module, Part, Signal, record};

/// The bits of `dy` that the serial test takes in a cycle.
const DIGIT_BITS: usize = 2;

/// The cycles of a round that do not multiply: subtract, compare and decide.
const OTHER_CYCLES: u64 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnTest {
    /// Two multipliers, for a sweep that offers a row on every cycle.
    Parallel,
    /// Shifts and adds, for video: a line leaves time for it, and it clocks faster than a DSP block.
    Serial,
}

record! {
    pub struct Corners<'m>((resolution, test): (Resolution, TurnTest)) {
        /// the points are new
        start: Option<Signal<'m>> = (test == TurnTest::Serial).then_some(1),
        below: Pair<'m> = resolution.widths(),
        top: Pair<'m> = resolution.widths(),
        candidate: Pair<'m> = resolution.widths(),
    }
}

record! {
    pub struct Verdict<'m> {
        bulges,
    }
}

impl TurnTest {
    pub fn multiply_cycles(self, resolution: Resolution) -> u64 {
        match self {
            Self::Parallel => 1,
            // A digit passes two more adders after its own cycle.
            Self::Serial => resolution.y_bits().div_ceil(DIGIT_BITS) as u64 + 2,
        }
    }

    /// The cycles from one pop or push to the next.
    pub fn round(self, resolution: Resolution) -> u64 {
        self.multiply_cycles(resolution) + OTHER_CYCLES
    }

    pub fn part<'m>(self, resolution: Resolution) -> Part<'m, Corners<'m>, Verdict<'m>> {
        let summary = format!(
            "Whether `top` lies strictly to the right of the line from `below` to `candidate`, \
                 which come in order of rising y. That is the sign of\n\n  \
                 bend = step_dx * edge_dy - edge_dx * step_dy\n\n\
                 where the edge runs from `below` to `top`, and the step on to `candidate`. \
                 `bulges` is valid {} cycles after the points, which must hold still.",
            self.multiply_cycles(resolution) + 1
        );
        Part::new("turn", summary, |m, Corners { start, below, top, candidate }| {
            m.section("Subtract. Each dx is signed, and each dy is positive.");
            let vector = |name: &str, from, to| vector(name, from, to, start);
            let (edge, step) = (vector("edge", below, top), vector("step", top, candidate));
            let bend = match start {
                Some(start) => shift_and_add(m, edge, step, start),
                None => multiply(m, edge, step),
            };
            Verdict { bulges: bend.msb() }
        })
    }
}

/// The registered vector between two points. With `start`, its `dy` then shifts out by digits.
fn vector<'m>(name: &str, from: Pair<'m>, to: Pair<'m>, start: Option<Signal<'m>>) -> Pair<'m> {
    let m = from.x.module();
    let dx = to.minus(from).x.delayed(&format!("{name}_dx"));
    let dy = m.reg(&format!("{name}_dy"), from.y.width());
    let rest = || match dy.width() {
        width if width > DIGIT_BITS => dy.slice(DIGIT_BITS..width).zext(width),
        width => m.constant(width, 0),
    };
    dy.set(start.map_or(to.y - from.y, |start| start.mux(to.y - from.y, rest())));
    Pair { x: dx, y: dy }
}

fn multiply<'m>(m: &'m Module, edge: Pair<'m>, step: Pair<'m>) -> Signal<'m> {
    m.section("Multiply: both slopes over a common denominator.");
    let product = |dx: Signal<'m>, dy: Signal<'m>| dx.signed_mul(dy.zext(dy.width() + 1));
    let edge_slope = product(edge.x, step.y).delayed("edge_slope");
    let step_slope = product(step.x, edge.y).delayed("step_slope");
    (step_slope - edge_slope).named("bend")
}

fn shift_and_add<'m>(
    m: &'m Module,
    edge: Pair<'m>,
    step: Pair<'m>,
    start: Signal<'m>,
) -> Signal<'m> {
    m.section(
        "Multiply, two bits of each dy a cycle, lowest first. Between rounds the terms are zero.",
    );
    let (term_bits, sum_bits) = (edge.x.width() + 1, edge.x.width() + 1 + DIGIT_BITS);
    let terms = (0..DIGIT_BITS.min(edge.y.width())).map(|bit| {
        let partial = |dx: Signal<'m>, dy: Signal<'m>| dy.bit(bit).mux(dx.sext(term_bits), 0);
        let term = partial(step.x, edge.y) - partial(edge.x, step.y);
        term.delayed(&format!("term_{bit}")).sext(sum_bits - bit).scaled(bit)
    });
    let digit_term = terms.reduce(|sum, term| sum + term).unwrap_or(edge.x).delayed("digit_term");

    m.section("Accumulate. Dropping the low bits rounds down, which keeps the sign.");
    let bend = m.reg("bend", sum_bits);
    bend.set(start.mux(0, bend.slice(DIGIT_BITS..sum_bits).sext(sum_bits) + digit_term));
    bend
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::turn;
    use crate::hdl::{Layout, Simulator};
    use crate::testing::{point_sets, seeded};

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn both_tests_give_the_sign_of_the_cross_product((grid, points) in point_sets(40)) {
            for test in [TurnTest::Parallel, TurnTest::Serial] {
                let m = Module::new("outside", "");
                let turn_test = m.circuit_of(test.part(grid), Corners::zeros(&m, (grid, test)));
                let mut circuit = Simulator::new(&turn_test.unwrap());
                let drive = |circuit: &mut Simulator, name: &str, value: u16| {
                    if let Some(port) = circuit.port(name) {
                        circuit.set(port, &[value.into()]);
                    }
                };
                for (round, corners) in points.windows(3).enumerate() {
                    let mut corners = corners.to_vec();
                    corners.sort_by_key(|corner| corner.y);
                    for (name, corner) in ["below", "top", "candidate"].iter().zip(&corners) {
                        drive(&mut circuit, &format!("{name}_x"), corner.x);
                        drive(&mut circuit, &format!("{name}_y"), corner.y);
                    }
                    let mut bulges = Vec::new();
                    for cycle in 0..test.round(grid) {
                        drive(&mut circuit, "start", (cycle == 0).into());
                        circuit.settle();
                        bulges.push(circuit.get_word(circuit.port("bulges").unwrap()) == 1);
                        circuit.clock();
                    }
                    // The first round flushes the registers, and a chain never uses its result.
                    let expected = turn(corners[0], corners[1], corners[2]) > 0;
                    prop_assert!(round == 0 || bulges[bulges.len() - 2] == expected, "{corners:?}");
                }
            }
        }
    }
}
