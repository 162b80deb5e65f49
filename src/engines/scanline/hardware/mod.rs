//! The top module of `scanline`: a front end that finds row ends, a queue, and the two chains.

mod chain;
mod chains;
mod extremes;

mod lines;
mod queue;
mod row;
mod side;
mod table;
mod turn;

pub use table::{SWEEP_START, row_delay};
pub use turn::TurnTest;

use super::Scanline;
use crate::blocks::Status;
use crate::blocks::answer::forward_answers;
use crate::blocks::intake::{AfterReset, Intake};
use crate::engines::Engine;
use crate::error::Result;
use crate::hdl::{Circuit, Instance, Module, Signal};
use row::Row;

pub(super) fn circuit(engine: Scanline) -> Result<Circuit> {
    let (request, packet) = if engine.video {
        ("the foreground of each frame of video", "Each frame is answered by")
    } else {
        ("any number of points", "Send one packet of points. The answer is")
    };
    let summary = format!(
        "The convex hull of {request} on a {} board.\n\n\
         {packet} one packet of vertices, counter-clockwise with y up. Only a row's leftmost and \
         rightmost points can be vertices, so each row is reduced to those two, and they grow one \
         monotone chain for each side.\n\n{}",
        engine.board,
        engine.cycle_formulas().join(" ")
    );
    let m = Module::new("top", summary);
    if engine.video { video(&m, engine) } else { points(&m, engine) }?;
    m.finish()
}

fn video(m: &Module, engine: Scanline) -> Result<()> {
    let pixels = m.input("s_axis_tdata", 8 * engine.lanes);
    pixels.note("a byte for each pixel, leftmost lowest; non-zero is foreground");
    let valid = m.input("s_axis_tvalid", 1);
    let ready = m.output("s_axis_tready", m.wire("s_axis_tready", 1));
    let end_of_line = m.input("s_axis_tlast", 1).note("the last beat of a line");
    let start_of_frame = m.input("s_axis_tuser", 1).note("the first beat of a frame");

    m.section("Finds the ends of each line as it passes.");
    let inputs = [
        ("accept", valid & ready),
        ("pixels", pixels),
        ("start_of_frame", start_of_frame),
        ("end_of_line", end_of_line),
    ];
    let lines = m.instance_by_name("lines", &lines::lines(engine.board, engine.lanes)?, inputs);
    back_end(m, engine, lines, ready, Status::Malformed).map(drop)
}

fn points(m: &Module, engine: Scanline) -> Result<()> {
    let intake = Intake::new(m, engine.set_format(), AfterReset::Waiting)?;

    m.section("Collects the ends of each row, and sweeps them out after the last point.");
    let has_room = m.wire("has_room", 1);
    let lanes = || intake.lanes.iter();
    let usable = lanes().enumerate().map(|(index, lane)| {
        (intake.valid & lane.present & !lane.off_board).named(&format!("usable_{index}"))
    });
    let inputs = [
        ("valid", m.concat(usable)),
        ("xs", m.concat(lanes().map(|lane| lane.point.x))),
        ("ys", m.concat(lanes().map(|lane| lane.point.y))),
        ("set_ends", intake.valid & intake.last),
        ("faulty", intake.fault.eq(Status::OutOfRange.signal(m))),
        ("has_room", has_room),
    ];
    let table = m.instance_by_name("row_table", &table::table(engine.board, engine.lanes)?, inputs);
    let chains = back_end(m, engine, table, has_room, Status::OutOfRange)?;
    intake.resume.assign(table.output("wiped") | chains.output("answered"));
    Ok(())
}

/// The queue and the chains behind `front`. It drives `has_room`, and returns the chains.
fn back_end<'m>(
    m: &'m Module,
    engine: Scanline,
    front: Instance<'m>,
    has_room: Signal<'m>,
    fault: Status,
) -> Result<Instance<'m>> {
    let board = engine.board;
    m.section("Rows wait here while the chains pop vertices or send an answer.");
    let take = m.wire("take", 1);
    let controls = [("put".to_owned(), front.output("put")), ("take".to_owned(), take)];
    let inputs = Row::from(front, "row", board).ports("new").chain(controls);
    let queue = m.instance_by_name("queue", &queue::queue(board, engine.queue)?, inputs);
    has_room.assign(queue.output("has_room"));

    m.section("The two monotone chains, and the answer.");
    let circuit = chains::chains(board, engine.turn_test, fault)?;
    let chains = forward_answers(m, |ready| {
        let controls = [("available", queue.output("available")), ("m_axis_tready", ready)];
        let controls = controls.map(|(port, signal)| (port.to_owned(), signal));
        m.instance_by_name(
            "chains",
            &circuit,
            Row::from(queue, "row", board).ports("row").chain(controls),
        )
    });
    take.assign(chains.output("take"));
    Ok(chains)
}
