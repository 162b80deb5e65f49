//! Rows in, answers out: grows the two chains, and then reads them out as one polygon.

use super::chain::{self, Chain, depth_bits};
use super::row::Row;
use super::turn::TurnTest;
use crate::circuits::{AnswerWord, Answers, Pair};
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Machine, Module, Part, Record, Signal, Stream, record, states};
use crate::protocols::Status;

const SUMMARY: &str = "\
Grows the hull's right and left chains from a queue of rows, and sends the answer after the last.

The chains work side by side in rounds of one turn test, and a row is done when a round pops \
neither. The answer is the right chain from the bottom of its stack up, then the left chain from \
the top of its stack down, one vertex a cycle.";

states! {
    enum State { Idle, Subtract, Multiply, Compare, Decide, Close, SendRight, SendLeft, SendStatus, Drain }
}

/// What the rows so far say about the polygon.
struct Shape<'m> {
    started: Signal<'m>,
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
) -> Part<'m, Stream<'m, Row<'m>>, Outputs<'m>> {
    Part::new("chains", SUMMARY, move |m, rows| describe(m, resolution, test, fault, rows))
}

fn describe<'m>(
    m: &'m Module,
    resolution: Resolution,
    test: TurnTest,
    fault: Status,
    rows: Stream<'m, Row<'m>>,
) -> Outputs<'m> {
    m.section("The row in hand.");
    let (take, row) = (rows.moves().named("take"), rows.payload.reg_like("row"));
    m.when(take, || row.set(rows.payload));
    let state = m.machine("state", State::Idle);
    let index = m.reg("index", depth_bits(resolution)).note("the vertex to fetch");
    let advance = m.wire("advance", 1).note("low while a fetched beat cannot leave");

    m.section("The chains. Complementing x mirrors the left side into a right side.");
    let clear = state.is(State::Drain).named("draining");
    let subtracting =
        (test == TurnTest::Serial).then(|| state.is(State::Subtract).named("subtracting"));
    let comparing = state.is(State::Compare).named("comparing");
    let side = |name: &str, present, x, sending| {
        let inputs = chain::Inputs {
            clear,
            next_row: take,
            present,
            candidate: Pair { x, y: row.y },
            subtracting,
            comparing,
            reading: state.is(sending).named(&format!("reading_{name}")),
            index,
            advance,
        };
        m.instance(name, chain::part(resolution, test), inputs)
    };
    let right = side("right", row.has_right, row.right, State::SendRight);
    let left = side("left", row.has_left, !row.left, State::SendLeft);
    let control = Control { state, index, advance, right, left };

    let shape = shape(m, state, row);
    let outputs = send(m, control, &shape, row.faulty, fault);

    m.section("The controller. `Close` lets the last push reach its RAM before the fetches start.");
    let pops = (right.pop | left.pop).named("pops");
    let row_done = (state.is(State::Decide) & !pops & !row.last).named("row_done");
    rows.ready.assign(state.is(State::Idle) | row_done);
    let multiplied = countdown(m, state.is(State::Multiply), test.multiply_cycles(resolution));
    state.on(State::Idle, || _ = m.when(rows.valid, || state.go(State::Subtract)));
    state.on(State::Subtract, || state.go(State::Multiply));
    state.on(State::Multiply, || match multiplied {
        Some(multiplied) => _ = m.when(multiplied, || state.go(State::Compare)),
        None => state.go(State::Compare),
    });
    state.on(State::Compare, || state.go(State::Decide));
    state.on(State::Decide, || {
        m.when(pops | take, || state.go(State::Subtract))
            .else_when(row.last, || state.go(State::Close))
            .otherwise(|| state.go(State::Idle));
    });
    state.on(State::Close, || {
        index.set(1);
        m.when(shape.started & !row.faulty, || state.go(State::SendRight))
            .otherwise(|| state.go(State::SendStatus));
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
    state.on(State::Drain, || _ = m.when(outputs.answered, || state.go(State::Idle)));
    outputs
}

/// The last of `cycles` cycles on which `running` is high, if there are several.
fn countdown<'m>(m: &'m Module, running: Signal<'m>, cycles: u64) -> Option<Signal<'m>> {
    (cycles > 1).then(|| {
        let left = m.reg("cycles_left", bits_for(cycles - 1));
        left.set(running.mux(left - 1, cycles - 1));
        left.eq(0).named("multiplied")
    })
}

impl<'m> Control<'m> {
    fn at_right_top(self) -> Signal<'m> {
        self.index.eq(self.right.depth)
    }
}

fn shape<'m>(m: &'m Module, state: Machine<'m, State>, row: Row<'m>) -> Shape<'m> {
    m.section("Where the first or last row is a single point, both chains hold that vertex.");
    let shape = Shape {
        started: m.reg_reset("started", 1, 0).note("some row had a point"),
        pointed_first: m.reg("pointed_first", 1),
        pointed_last: m.reg("pointed_last", 1),
    };
    let pointed = row.left.eq(row.right).delayed("pointed");
    m.when(state.is(State::Multiply) & row.has_right, || {
        shape.started.set(1);
        shape.pointed_last.set(pointed);
        m.when(!shape.started, || shape.pointed_first.set(pointed));
    })
    .else_when(state.is(State::Drain), || shape.started.set(0));
    shape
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
