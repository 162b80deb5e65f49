//! The top module of `asc`: the ports, and the instruction stream around the cell array.

use super::instruction::{Action, Broadcast};
use super::program::{self, Step, Wiring};
use super::request::Request;
use super::response::Response;
use super::{Asc, array, edge_test};
use crate::blocks::Pair;
use crate::blocks::answer::AnswerPort;
use crate::engines::Engine;
use crate::engines::network::Network;
use crate::error::Result;
use crate::hdl::{Circuit, Module};

pub(super) fn circuit(asc: Asc) -> Result<Circuit> {
    let Network { board, points, key } = asc.0;
    let summary = format!(
        "The convex hull of a changing set of up to {points} points on a {board} board, kept in an \
         associative array with one cell for each point.\n\n\
         Each input beat is one operation and gets one answer. This module is the instruction \
         stream. It finds the lower and the upper edge that span a point, and tests the point \
         against both. A new point outside is linked to its two tangents. After a vertex is \
         deleted, a Jarvis march closes the gap. A report follows the links, counter-clockwise \
         with y up.\n\n{}",
        asc.cycle_formulas().join(" ")
    );
    let m = Module::new("top", summary);
    let data = m.input("s_axis_tdata", 32).note("a point: x in [15:0], y in [31:16]");
    let valid = m.input("s_axis_tvalid", 1);
    let ready = m.output("s_axis_tready", m.wire("s_axis_tready", 1));
    m.input("s_axis_tlast", 1).note("ignored");
    let user = m.input("s_axis_tuser", 3).note("0 insert, 1 delete, 2 query, 3 report, 4 clear");
    let answer = AnswerPort::new(&m);

    m.section("One request at a time.");
    let step = m.machine("step", Step::Idle);
    ready.assign(step.is(Step::Idle));
    let request = Request::new(ready, data, user, board);

    m.section(format!(
        "The cells. A step acts on their response {} cycles after it broadcasts, \
         or {} after it aims.",
        asc.round_trip(),
        asc.search()
    ));
    let bus = Broadcast::registers(&m, "", board);
    let response = Response::output_of(m.instance_by_name(
        "array",
        &array::circuit(board, key, points)?,
        bus.ports(),
    ));

    m.section("Tests the broadcast point against each edge that responds.");
    let inputs =
        [response.tail.ports("tail"), response.head.ports("head"), bus.point.ports("point")];
    let edge_test = m.instance_by_name("edge_test", &edge_test::circuit(board)?, inputs.concat());

    program::describe(&m, asc, Wiring { step, request, bus, response, edge_test, answer }, || {
        bus.point.set(Pair::from_word(data, board));
        m.when(valid, || {
            bus.instruction.set(Action::FindLower.instruction(&m));
            step.go(Step::Dispatch);
        });
    });
    m.finish()
}
