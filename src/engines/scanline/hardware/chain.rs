//! One side of the hull: Andrew's monotone chain as a stack in block RAM.

use super::turn::{Corners, TurnTest};
use crate::circuits::Pair;
use crate::geometry::bound::longest_chain;
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Layout, Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
The right side of the hull so far, as a stack of vertices in order of rising y. The left side is \
the same module on complemented x.

A round has four phases: subtract, multiply, compare, decide. If the top vertex does not bulge \
past the line from the vertex below it to the candidate, the round pops it. Otherwise the round \
pushes the candidate, which must hold still until then.";

/// The bits that count the vertices on a stack.
pub fn depth_bits(resolution: Resolution) -> usize {
    bits_for(longest_chain(resolution) as u64)
}

record! {
    pub struct Inputs<'m> {
        /// empty the stack
        clear,
        /// the candidate changes on this edge
        next_row,
        /// this row has a candidate
        present,
        candidate: Pair<'m>,
        subtracting: Option<Signal<'m>>,
        comparing,
        /// fetch vertex `index`, in two cycles
        reading,
        /// 1 is the bottom of the stack
        index,
        /// low freezes the fetch
        advance,
    }
}

record! {
    #[derive(Copy)]
    pub struct Chain<'m> {
        pop,
        depth,
        fetched: Pair<'m>,
    }
}

pub fn part<'m>(resolution: Resolution, test: TurnTest) -> Part<'m, Inputs<'m>, Chain<'m>> {
    Part::new("chain", SUMMARY, move |m, inputs| describe(m, resolution, test, inputs))
}

fn describe<'m>(
    m: &'m Module,
    resolution: Resolution,
    test: TurnTest,
    inputs: Inputs<'m>,
) -> Chain<'m> {
    let Inputs {
        clear,
        next_row,
        present,
        candidate,
        subtracting,
        comparing,
        reading,
        index,
        advance,
    } = inputs;
    let widths = resolution.widths();
    let longest = longest_chain(resolution);
    m.section(format!(
        "No chain on a {resolution} board has more than {longest} vertices. The top two are also \
         in registers. x and y each have a single-port RAM, which keeps every bit on a block RAM's \
         first port; on the ECP5 that is the faster one."
    ));
    let depth = m.reg_reset("depth", index.width(), 0);
    let (top, below) = (Pair::reg(m, "top", widths), Pair::reg(m, "below", widths));
    let pushed = m.reg_reset("pushed", 1, 0);
    let address = m.first_of([(pushed, depth), (reading, index)], depth - 2).named("address");
    let fetch = (advance & !pushed).named("fetch");
    let [x, y] = [("x", top.x), ("y", top.y)].map(|(axis, top)| {
        let stack = m.memory(&format!("stack_{axis}"), top.width(), longest + 1);
        stack.write(pushed, address, top);
        stack.read(&format!("fetching_{axis}"), fetch, address)
    });
    let fetched = Pair::reg(m, "fetched", widths).note("the third from the top, unless `reading`");
    m.when(advance, || fetched.set(Pair { x, y }));

    m.section("Subtract and multiply.");
    let corners = Corners { start: subtracting, below, top, candidate };
    let bulges = m.instance("turn", test.part(resolution), corners).bulges;

    m.section("Compare. A straight line pops too, so no vertex lies in the middle of an edge.");
    let placed = m.reg("placed", 1).note("the candidate is on the stack");
    let testing = (comparing & present & !placed).named("testing");
    let has_edge = depth.slice(1..depth.width()).any().named("has_edge");
    let hidden = (has_edge & !bulges).named("top_is_hidden");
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
    Chain { pop, depth, fetched }
}
