//! The circuit of `scanline`: a front end that finds row ends, a queue, and the two chains.

mod chain;
mod chains;
mod extremes;
mod lines;
mod row;
mod side;
mod table;
mod turn;

pub use table::{SWEEP_START, row_delay};
pub use turn::TurnTest;

use super::Scanline;
use crate::circuits::intake::{AfterReset, Intake};
use crate::circuits::{Answers, Requests};
use crate::hdl::{Module, Signal, Stream};
use crate::protocols::Status;
use row::Put;

pub(super) fn summary(engine: Scanline) -> String {
    let (request, packet) = if engine.video {
        ("the foreground of each frame of video", "Each frame is answered by")
    } else {
        ("any number of points", "Send one packet of points. The answer is")
    };
    format!(
        "The convex hull of {request} on a {} board.\n\n\
         {packet} one packet of vertices, counter-clockwise with y up. Only a row's leftmost and \
         rightmost points can be vertices, so each row is reduced to those two, and they grow one \
         monotone chain for each side.",
        engine.board
    )
}

pub(super) fn video<'m>(engine: Scanline, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
    m.section("Finds the ends of each line as it passes.");
    let pixels = lines::Pixels {
        accept: requests.moves(),
        pixels: requests.payload.data,
        start_of_frame: requests.payload.user,
        end_of_line: requests.payload.last,
    };
    let put = m.instance("lines", lines::part(engine.board), pixels);
    back_end(engine, put, requests.ready, Status::Malformed).answer
}

pub(super) fn points<'m>(engine: Scanline, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
    let intake = Intake::new(requests, engine.set_format(), AfterReset::Waiting);

    m.section("Collects the ends of each row, and sweeps them out after the last point.");
    let has_room = m.wire("has_room", 1);
    let lanes = || intake.lanes.iter();
    let usable = lanes().enumerate().map(|(index, lane)| {
        (intake.valid & lane.present & !lane.off_board).named(&format!("usable_{index}"))
    });
    let inputs = table::Inputs {
        usable: m.concat(usable),
        xs: m.concat(lanes().map(|lane| lane.point.x)),
        ys: m.concat(lanes().map(|lane| lane.point.y)),
        set_ends: intake.valid & intake.last,
        faulty: intake.fault.eq(Status::OutOfRange.signal(m)),
        has_room,
    };
    let table = m.instance("row_table", table::part(engine.board), inputs);
    let put = Put { valid: table.valid, row: table.row };
    let chains = back_end(engine, put, has_room, Status::OutOfRange);
    intake.resume.assign(table.wiped | chains.answered);
    chains.answer
}

/// The queue and the chains behind a front end. It drives `has_room`.
fn back_end<'m>(
    engine: Scanline,
    put: Put<'m>,
    has_room: Signal<'m>,
    fault: Status,
) -> chains::Outputs<'m> {
    let m = has_room.module();
    m.section("Rows wait here while the chains pop vertices or send an answer.");
    let queue =
        m.instance("queue", engine.queue.part("queue"), Stream::new("put", put.valid, put.row));
    has_room.assign(queue.has_room);

    m.section("The two monotone chains, and the answer.");
    m.instance("chains", chains::part(engine.board, engine.turn_test, fault), queue.out)
}
