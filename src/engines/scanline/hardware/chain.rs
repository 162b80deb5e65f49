//! One side of the hull: Andrew's monotone chain as a stack in block RAM.

use crate::blocks::Pair;
use crate::error::Result;
use crate::geometry::{Resolution, bits_for};
use crate::geometry::bound::longest_chain;
use crate::hdl::{Circuit, Module, Signal};

const SUMMARY: &str = "\
The right side of the hull so far, as a stack of vertices in order of rising y. The left side is \
the same module on complemented x.

A round takes four cycles: subtract, multiply, compare, decide. If the top vertex does not bulge \
past the line from the vertex below it to the candidate, the round pops it. Otherwise the round \
pushes the candidate, which must hold still until then.";

/// The bits that count the vertices on a stack.
pub fn depth_bits(resolution: Resolution) -> usize {
    bits_for(longest_chain(resolution) as u64)
}

pub fn chain(resolution: Resolution) -> Result<Circuit> {
    let widths @ [x_bits, y_bits] = resolution.widths();
    let m = Module::new("chain", SUMMARY);
    let clear = m.input("clear", 1).note("empty the stack");
    let next_row = m.input("next_row", 1).note("the candidate changes on this edge");
    let present = m.input("present", 1).note("this row has a candidate");
    let candidate = Pair::input(&m, "candidate", widths);
    let comparing = m.input("comparing", 1).note("the third cycle of a round");
    let reading = m.input("reading", 1).note("fetch vertex `index`, in two cycles");
    let index = m.input("index", depth_bits(resolution)).note("1 is the bottom of the stack");
    let advance = m.input("advance", 1).note("low freezes the fetch");

    let longest = longest_chain(resolution);
    m.section(format!(
        "No chain on a {resolution} board has more than {longest} vertices. The top two are also \
         in registers, and the RAM feeds nothing but a register."
    ));
    let stack = m.memory("stack", x_bits + y_bits, longest + 1);
    let depth = m.reg_reset("depth", stack.address_width(), 0);
    let (top, below) = (Pair::reg(&m, "top", widths), Pair::reg(&m, "below", widths));
    let pushed = m.reg_reset("pushed", 1, 0);
    stack.write(pushed, depth, top.packed());
    let address = reading.mux(index, depth - 2).named("address");
    let word = stack.read("stack_word", advance, address);
    let fetched = Pair::reg(&m, "fetched", widths).note("the third from the top, unless `reading`");
    m.when(advance, || fetched.set(Pair::unpacked(word, x_bits)));

    m.section("Subtract: the top edge, and the step from its end to the candidate. dx is signed.");
    let (edge_dx, edge_dy) = vector("edge", below, top);
    let (step_dx, step_dy) = vector("step", top, candidate);

    m.section("Multiply: both slopes over a common denominator.");
    let edge_slope = edge_dx.signed_mul(step_dy.zext(y_bits + 1)).delayed("edge_slope");
    let step_slope = step_dx.signed_mul(edge_dy.zext(y_bits + 1)).delayed("step_slope");

    m.section("Compare. A straight line pops too, so no vertex lies in the middle of an edge.");
    let placed = m.reg("placed", 1).note("the candidate is on the stack");
    let testing = (comparing & present & !placed).named("testing");
    let hidden = (depth.ge(2) & edge_slope.signed_le(step_slope)).named("top_is_hidden");
    let pop = (testing & hidden).delayed_reset("pop");
    let push = (testing & !hidden).delayed_reset("push");

    m.section("Decide.");
    pushed.set(push);
    m.when(pop, || {
        depth.set(depth - 1);
        top.set(below);
        below.set(fetched);
    })
    .else_when(push, || {
        depth.set(depth + 1);
        top.set(candidate);
        below.set(top);
        placed.set(1);
    });
    m.when(next_row, || placed.set(0));
    m.when(clear, || depth.set(0));

    m.output("pop", pop);
    m.output("depth", depth);
    fetched.output("fetched");
    m.finish()
}

/// The registered vector between two points, of which `to` has the larger y.
fn vector<'m>(name: &str, from: Pair<'m>, to: Pair<'m>) -> (Signal<'m>, Signal<'m>) {
    let dx = to.minus(from).x.delayed(&format!("{name}_dx"));
    (dx, (to.y - from.y).delayed(&format!("{name}_dy")))
}
