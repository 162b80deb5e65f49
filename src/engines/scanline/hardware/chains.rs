//! Rows in, answers out: grows the two chains, and then reads them out as one polygon.

use super::chain::{self, Chain, depth_bits};
use super::row::Sides;
use super::turn::TurnTest;
use crate::circuits::{AnswerWord, Answers, Pair};
use crate::geometry::Resolution;
use crate::hdl::{Machine, Module, Part, Record, Signal, record, states};
use crate::protocols::Status;

const SUMMARY: &str = "\
Grows the hull's right and left chains from their row ends, and sends the answer after the last.

The answer is the right chain from the bottom of its stack up, then the left chain from the top of \
its stack down, one vertex a cycle.";

states! {
    enum State { Grow, SendRight, SendLeft, SendStatus, Drain }
}

/// What the rows so far say about the polygon.
struct Shape<'m> {
    pointed_first: Signal<'m>,
    pointed_last: Signal<'m>,
}

/// The registers and wires that both growing and sending use.
#[derive(Clone, Copy)]
struct Control<'m> {
    state: Machine<'m, State>,
    index: Signal<'m>,
    advance: Signal<'m>,
    right: Chain<'m>,
    left: Chain<'m>,
}

record! {
    pub struct Outputs<'m> {
        answer: Answers<'m>,
        /// the last beat is on its way
        answered,
    }
}

/// A faulty request is answered with `fault`.
pub fn part<'m>(
    resolution: Resolution,
    test: TurnTest,
    fault: Status,
) -> Part<'m, Sides<'m>, Outputs<'m>> {
    Part::new("chains", SUMMARY, move |m, ends| describe(m, resolution, test, fault, ends))
}

fn describe<'m>(
    m: &'m Module,
    resolution: Resolution,
    test: TurnTest,
    fault: Status,
    ends: Sides<'m>,
) -> Outputs<'m> {
    m.section("The chains.");
    let state = m.machine("state", State::Grow);
    let index = m.reg("index", depth_bits(resolution)).note("the vertex to fetch");
    let advance = m.wire("advance", 1).note("low while a fetched beat cannot leave");
    let (clear, resume) = (state.is(State::Drain).named("draining"), m.wire("resume", 1));
    let side = |name: &str, end, sending| {
        let reading = state.is(sending).named(&format!("reading_{name}"));
        let inputs = chain::Inputs { end, clear, resume, reading, index, advance };
        m.instance(name, chain::part(resolution, test), inputs)
    };
    let right = side("right_chain", ends.right, State::SendRight);
    let left = side("left_chain", ends.left, State::SendLeft);
    let control = Control { state, index, advance, right, left };

    let has_vertex = right.depth.any().named("has_vertex");
    let shape = shape(m, control, has_vertex);
    let outputs = send(m, control, &shape, right.faulty, fault);
    resume.assign(outputs.answered);

    m.section("The controller. The last push reaches its RAM on the last cycle of `Grow`.");
    state.on(State::Grow, || {
        index.set(1);
        m.when(right.finished & left.finished, || {
            m.when(has_vertex & !right.faulty, || state.go(State::SendRight))
                .otherwise(|| state.go(State::SendStatus));
        });
    });
    state.on(State::SendRight, || {
        m.when(advance & control.at_right_top(), || {
            index.set(left.depth);
            state.go(State::SendLeft);
        })
        .else_when(advance, || index.set(index + 1));
    });
    state.on(State::SendLeft, || {
        m.when(advance, || {
            index.set(index - 1);
            m.when(index.eq(1), || state.go(State::Drain));
        });
    });
    state.on(State::SendStatus, || state.go(State::Drain));
    state.on(State::Drain, || _ = m.when(outputs.answered, || state.go(State::Grow)));
    outputs
}

impl<'m> Control<'m> {
    fn at_right_top(self) -> Signal<'m> {
        self.index.eq(self.right.depth)
    }
}

fn shape<'m>(m: &'m Module, control: Control<'m>, has_vertex: Signal<'m>) -> Shape<'m> {
    m.section("Where the first or last row is a single point, both chains hold that vertex.");
    let tops_meet = control.right.top_x.eq(!control.left.top_x).named("tops_meet");
    let pointed_first = m.reg("pointed_first", 1);
    m.when(!has_vertex.delayed("started"), || pointed_first.set(tops_meet));
    Shape { pointed_first, pointed_last: tops_meet.delayed("pointed_last") }
}

/// The pipeline from `index` to the output register.
fn send<'m>(
    m: &'m Module,
    control: Control<'m>,
    shape: &Shape<'m>,
    faulty: Signal<'m>,
    fault: Status,
) -> Outputs<'m> {
    let Control { state, index, advance, right, left } = control;
    m.section("A fetch takes two cycles. A vertex of both chains is sent from the left one.");
    let at_bottom = index.eq(1).named("at_bottom");
    let shared = (at_bottom & shape.pointed_first) | (control.at_right_top() & shape.pointed_last);
    let (sends_left, sends_status) = (state.is(State::SendLeft), state.is(State::SendStatus));
    let sends_right = (state.is(State::SendRight) & !shared.named("shared")).named("sends_right");
    let flags = [
        ("valid", sends_right | sends_left | sends_status),
        ("left", sends_left),
        ("status", sends_status),
        ("last", (sends_left & at_bottom) | sends_status),
    ];
    let stage = |stage: &str| flags.map(|(name, _)| m.reg_reset(&format!("{stage}_{name}"), 1, 0));
    let (fetching, fetched) = (stage("fetching"), stage("fetched"));
    m.when(advance, || {
        fetching.iter().zip(flags).for_each(|(register, (_, flag))| register.set(flag));
        fetched.iter().zip(fetching).for_each(|(register, flag)| register.set(flag));
    });
    let [valid, is_left, is_status, last] = fetched;

    m.section("The answer.");
    let answer = AnswerWord::sender(m);
    advance.assign(!valid | answer.room);
    let unmirrored = Pair { x: !left.fetched.x, ..left.fetched };
    let vertex = unmirrored.if_else(is_left, right.fetched).named("vertex");
    let status = faulty.mux(fault.signal(m), Status::Empty.signal(m));
    m.when(valid & answer.room, || {
        m.when(is_status, || answer.send(AnswerWord::status(status)))
            .otherwise(|| answer.send(AnswerWord::vertex(vertex, last)));
    });
    Outputs { answer: answer.stream, answered: (last & answer.room).named("answered") }
}
