//! One side of the hull: Andrew's monotone chain as a stack in block RAM.

use super::row::End;
use super::turn::{Corners, TurnTest};
use crate::circuits::Pair;
use crate::geometry::bound::longest_chain;
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Layout, Module, Part, Record, Stream, record};

const SUMMARY: &str = "\
The right side of the hull so far, as a stack of vertices in order of rising y. The left side is \
the same module on complemented x.

A round has four phases: subtract, multiply, compare, decide. If the top vertex does not bulge \
past the line from the vertex below it to the candidate, the round pops it. Otherwise the round \
pushes the candidate, and the next may be taken as it does.";

/// The bits that count the vertices on a stack.
pub fn depth_bits(resolution: Resolution) -> usize {
    bits_for(longest_chain(resolution) as u64)
}

record! {
    pub struct Inputs<'m> {
        end: Stream<'m, End<'m>>,
        /// empty the stack
        clear,
        /// take the next request's ends
        resume,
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
        /// the request's last end is on the stack
        finished,
        faulty,
        depth,
        top_x,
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
    let Inputs { end: ends, clear, resume, reading, index, advance } = inputs;
    m.section("The end in hand, and the phases of its rounds.");
    let (ready, pop) = (m.reg_reset("ready", 1, 1), m.reg_reset("pop", 1, 0));
    let in_hand = ends.payload.reg_like("held");
    let End { point: candidate, present, last, faulty } = in_hand;
    ends.ready.assign(ready);
    m.when(ready, || in_hand.set(ends.payload));
    let subtracting = ((ends.valid & ready) | pop).delayed_reset("subtracting");
    let comparing =
        subtracting.delayed_by("comparing", test.multiply_cycles(resolution) as usize + 1);
    let deciding = comparing.delayed_reset("deciding");

    let widths = resolution.widths();
    let longest = longest_chain(resolution);
    m.section(format!(
        "No chain on a {resolution} grid has more than {longest} vertices. The top two are also \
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
    let corners =
        Corners { start: (test == TurnTest::Serial).then_some(subtracting), below, top, candidate };
    let bulges = m.instance("turn", test.part(resolution), corners).bulges;

    m.section("Compare. A straight line pops too, so no vertex lies in the middle of an edge.");
    let has_edge = depth.slice(1..depth.width()).any().named("has_edge");
    let hidden = (present & has_edge & !bulges).named("top_is_hidden");
    pop.set(comparing & hidden);
    let push = (comparing & present & !hidden).delayed_reset("push");
    ready.set((ready & !ends.valid) | (comparing & !hidden & !last) | resume);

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
    });
    let finished = m.reg_reset("finished", 1, 0);
    m.when(deciding & last & !pop, || finished.set(1));
    m.when(clear, || {
        depth.set(0);
        finished.set(0);
    });
    Chain { finished, faulty, depth, top_x: top.x, fetched }
}
