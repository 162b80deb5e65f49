//! The rows that wait while the chains are busy.

use super::row::Row;
use crate::engines::scanline::queue_size::QueueSize;
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module};

pub fn queue(resolution: Resolution, size: QueueSize) -> Result<Circuit> {
    let m = Module::new(
        "queue",
        format!(
            "A first-in, first-out queue of rows.\n\n\
             `has_room` falls once {} rows wait, which leaves space for those already on their \
             way. `take` moves the oldest row to the `row_*` registers. `available` is stale in \
             the cycle after a `take`.",
            size.limit
        ),
    );
    let put = m.input("put", 1);
    let new = Row::input(&m, "new", resolution);
    let take = m.input("take", 1);

    m.section("Storage. The RAM always reads the oldest row, and feeds nothing but registers.");
    let word = m.concat(new.ports("new").map(|(_, field)| field)).named("new_word");
    let rows = m.memory("rows", word.width(), size.depth);
    let tail = m.reg_reset("tail", rows.address_width(), 0).note("where the next row goes");
    let head = m.reg_reset("head", rows.address_width(), 0).note("the oldest row");
    rows.write(put, tail, word);
    let oldest = rows.read("oldest", 1, head);
    let row = Row::new("row", resolution, |name, width| m.reg(name, width));
    m.when(put, || tail.set(tail + 1));
    m.when(take, || {
        head.set(head + 1);
        row.ports("row").fold(0, |low, (_, field)| {
            field.set(oldest.slice(low..low + field.width()));
            low + field.width()
        });
    });

    m.section("Flow control.");
    let waiting = (tail - head).named("waiting");
    let has_room = m.reg_reset("has_room", 1, 1);
    has_room.set(waiting.lt(m.parameter("LIMIT", waiting.width(), size.limit as u64)));
    m.output("has_room", has_room);
    m.output("available", tail.ne(head).delayed_reset("available"));
    row.output(&m, "row");
    m.finish()
}
