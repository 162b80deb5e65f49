//! The instruction stream around the cell array.

use super::edge_test::{self, Question};
use super::instruction::{Action, Broadcast};
use super::program::{self, Step, Wiring};
use super::request::Request;
use super::{Asc, array};
use crate::circuits::{AnswerWord, Answers, Pair, Requests};
use crate::engines::processors::Processors;
use crate::hdl::{Module, Record};

pub(super) fn summary(Asc(Processors { board, points, .. }): Asc) -> String {
    format!(
        "The convex hull of a changing set of up to {points} points on a {board} board, kept in an \
         associative array with one cell for each point.\n\n\
         Each input beat is one operation and gets one answer. This module is the instruction \
         stream. It finds the lower and the upper edge that span a point, and tests the point \
         against both. A new point outside is linked to its two tangents. After a vertex is \
         deleted, a Jarvis march closes the gap. A report follows the links, counter-clockwise \
         with y up."
    )
}

pub(super) fn describe<'m>(asc: Asc, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
    let Processors { board, points, key } = asc.0;
    m.section("One request at a time, and the register for its answer.");
    let step = m.machine("step", Step::Idle);
    requests.ready.assign(step.is(Step::Idle));
    let request = Request::new(&requests, board);
    let answer = AnswerWord::sender(m);

    m.section(format!(
        "The cells. A step acts on their response {} cycles after it broadcasts, \
         or {} after it aims.",
        asc.round_trip(),
        asc.search()
    ));
    let bus = Broadcast::registers(m, "bus", board);
    let response = array::instantiate(bus, board, key, points);

    m.section("Tests the broadcast point against each edge that responds.");
    let question = Question { tail: response.tail, head: response.head, point: bus.point };
    let side = m.instance("edge_test", edge_test::part(), question);

    program::describe(m, asc, Wiring { step, request, bus, response, side, answer }, || {
        bus.point.set(Pair::from_word(requests.payload.data, board));
        m.when(requests.valid, || {
            bus.instruction.set(Action::FindLower.instruction(m));
            step.go(Step::Dispatch);
        });
    });
    answer.stream
}
