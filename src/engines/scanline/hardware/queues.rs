//! Where row ends wait for the chains: in one queue, or in one for each side.

use super::filter::Kept;
use super::row::{End, Put, Sides};
use super::table;
use crate::circuits::Pair;
use crate::hdl::{Fifo, Module, Part, Signal, Stream, record};

const SUMMARY: &str = "\
Queues one side's ends as the sweep finds them, two rows at a time, and hands them on one by one. \
A set's last step is queued even if it has no end.";

/// One queue, from which the chains take each row together. Gives its `has_room` too.
pub fn shared<'m>(m: &'m Module, fifo: Fifo, put: Put<'m>) -> (Sides<'m>, Signal<'m>) {
    m.section("Rows wait here while the chains pop vertices or send an answer.");
    let queue = m.instance("queue", fifo.part("queue"), Stream::new("put", put.valid, put.row));
    let (rows, row) = (queue.out, queue.out.payload);
    let end = |name, x, present| {
        let end = End { point: Pair { x, y: row.y }, present, last: row.last, faulty: row.faulty };
        Stream::new(name, rows.moves(), end)
    };
    let (right, left) =
        (end("right", row.right, row.has_right), end("left", !row.left, row.has_left));
    rows.ready.assign(right.ready & left.ready);
    (Sides { right, left }, queue.has_room)
}

/// A queue for each side, so that neither chain waits for the other. Gives their `has_room` too.
pub fn apart<'m>(m: &'m Module, fifo: Fifo, swept: table::Outputs<'m>) -> (Sides<'m>, Signal<'m>) {
    m.section("Each side's ends wait here while its chain pops vertices or sends an answer.");
    let table::Outputs { valid, step, right, left, last, faulty } = swept;
    let [right, left] = [("right", right), ("left", left)].map(|(name, ends)| {
        m.instance(
            name,
            side(fifo),
            Inputs { valid, step: Step { number: step, ends, last, faulty } },
        )
    });
    (Sides { right: right.end, left: left.end }, right.has_room & left.has_room)
}

record! {
    #[derive(Copy)]
    struct Step<'m> {
        number,
        ends: Kept<'m>,
        last,
        faulty,
    }
}

record! {
    struct Inputs<'m> {
        valid,
        step: Step<'m>,
    }
}

record! {
    struct Outputs<'m> {
        end: Stream<'m, End<'m>>,
        has_room,
    }
}

fn side<'m>(fifo: Fifo) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("ends", SUMMARY, move |m, Inputs { valid, step }| {
        let put = Stream::new("put", valid & (step.ends.kept.any() | step.last), step);
        let queue = m.instance("queue", fifo.part("queue"), put);
        let (steps, Step { number, ends, last, faulty }) = (queue.out, queue.out.payload);

        m.section("The even row goes first.");
        let even_sent = m.reg_reset("even_sent", 1, 0);
        let is_even = (ends.kept.bit(0) & !even_sent).named("is_even");
        let odd_follows = (is_even & ends.kept.bit(1)).named("odd_follows");
        let xs = ends.xs.fields(ends.xs.width() / 2);
        let point = Pair { x: is_even.mux(xs[0], xs[1]), y: m.concat([!is_even, number]) };
        let end = End { point, present: ends.kept.any(), last: last & !odd_follows, faulty };
        let end = Stream::new("end", steps.valid, end);
        steps.ready.assign(end.ready & !odd_follows);
        m.when(end.moves(), || even_sent.set(odd_follows));
        Outputs { end, has_room: queue.has_room }
    })
}
