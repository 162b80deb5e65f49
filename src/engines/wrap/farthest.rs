//! Finds the first mother, the point farthest from the seed, while the points arrive.

use crate::circuits::{Pair, index_bits};
use crate::hdl::{Module, Part, Record, Signal, record};

/// The cycles from the last offset to `found`.
pub(super) const DELAY: usize = 5;

const SUMMARY: &str = "Finds the first mother: the earliest of the points farthest from the seed, \
    which is always a vertex. All points pass through one pipelined squarer as they arrive.";

record! {
    pub struct Arrival<'m> {
        valid,
        first,
        last,
        /// from the seed, signed
        offset: Pair<'m>,
    }
}

record! {
    pub struct Farthest<'m> {
        /// the outputs below are final
        found,
        index,
        /// every point equals the seed
        alone,
    }
}

pub fn part<'m>(points: usize) -> Part<'m, Arrival<'m>, Farthest<'m>> {
    Part::new("farthest", SUMMARY, move |m, arrival| describe(m, points, arrival))
}

fn describe<'m>(m: &'m Module, points: usize, arrival: Arrival<'m>) -> Farthest<'m> {
    let Arrival { valid, first, last, offset } = arrival;
    m.section("The squared distance, four cycles after the offset.");
    let length = offset.map(Signal::magnitude).delayed("length");
    let squares = [square(length.x, "x"), square(length.y, "y")]
        .map(|square| square.zext(2 * length.x.width().max(length.y.width()) + 1));
    let distance = (squares[0] + squares[1]).delayed("distance");
    let [valid, first, last] =
        (1..DELAY).fold([valid, first, last], |[valid, first, last], stage| {
            [
                valid.delayed_reset(&format!("valid_{stage}")),
                first.delayed(&format!("first_{stage}")),
                last.delayed(&format!("last_{stage}")),
            ]
        });

    m.section("The record so far.");
    let found = (valid & last).delayed_reset("found");
    let (index, alone) = (m.reg("index", index_bits(points)), m.reg("alone", 1));
    let record = m.reg("record", distance.width());
    let position = m.reg("position", index.width());
    m.when(valid & first, || {
        record.set(0);
        index.set(0);
        alone.set(1);
        position.set(1);
    })
    .else_when(valid, || {
        position.set(position + 1);
        m.when(distance.gt(record), || {
            record.set(distance);
            index.set(position);
            alone.set(0);
        });
    });
    Farthest { found, index, alone }
}

/// `value^2`, two cycles later, from the products of its halves.
fn square<'m>(value: Signal<'m>, axis: &str) -> Signal<'m> {
    let (width, half) = (value.width(), value.width() / 2);
    let stage = |product: Signal<'m>, name: &str| product.delayed(&format!("{axis}_{name}"));
    if half == 0 {
        return stage(stage(value, "low"), "squared");
    }
    let (low, high) = (value.low(half), value.slice(half..width));
    let outer = value.module().concat([stage(low * low, "low"), stage(high * high, "high")]);
    let cross = stage(low * high, "cross").scaled(half + 1).zext(2 * width);
    stage(outer + cross, "squared")
}
