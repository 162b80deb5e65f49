//! Finds the first mother, the point farthest from the seed, while the points arrive.

use crate::blocks::{Pair, index_bits};
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module, Signal};

/// The cycles from the last offset to `found`.
pub(super) const DELAY: usize = 5;

pub(super) fn circuit(board: Resolution, points: usize) -> Result<Circuit> {
    let m = Module::new(
        "farthest",
        "Finds the first mother: the earliest of the points farthest from the seed, which is always a vertex. All points pass through one pipelined squarer as they arrive.",
    );
    let flags = ["valid", "first", "last"].map(|name| m.input(name, 1));
    let offset = Pair::input(&m, "offset", board.widths().map(|width| width + 1))
        .note("from the seed, signed");

    m.section("The squared distance, four cycles after the offset.");
    let length = offset.map(Signal::magnitude).delayed("length");
    let squares = [square(length.x, "x"), square(length.y, "y")]
        .map(|square| square.zext(2 * board.bits() + 1));
    let distance = (squares[0] + squares[1]).delayed("distance");
    let [valid, first, last] = (1..DELAY).fold(flags, |[valid, first, last], stage| {
        [
            valid.delayed_reset(&format!("valid_{stage}")),
            first.delayed(&format!("first_{stage}")),
            last.delayed(&format!("last_{stage}")),
        ]
    });

    m.section("The record so far.");
    m.output("found", (valid & last).delayed_reset("found")).note("the outputs below are final");
    let index = m.output("index", m.reg("index", index_bits(points)));
    let alone = m.output("alone", m.reg("alone", 1)).note("every point equals the seed");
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
    m.finish()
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
