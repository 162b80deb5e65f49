//! The circuit. Words pass through it, and it holds them up while it measures a hull.
//!
//! ```text
//!  words --+------------------------------------+--> words
//!          '--> ring <--> sweep --> gauge --> report
//!                           '- rounds -'
//! ```

pub mod bank;
mod caliper;
mod gauge;
mod multiplier;
mod product;
mod report;
mod ring;
mod root;
mod rounds;
mod smallest;
mod sweep;

use super::Measure;
use super::pace::Size;
use crate::circuits::{AnswerWord, Answers, Pair, index_bits};
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream};

const SUMMARY: &str = "\
Passes the answers on, and sends ten words of measures after each hull's last vertex. It takes no \
word while it measures.

`ring` stores the vertices. `sweep` turns four calipers around them, one edge in each round. \
`gauge` finds the narrowest and the smallest rectangle among those edges, and takes the roots. \
`rounds` paces both, and `report` sends the words.";

pub fn part<'m>(measure: Measure) -> Part<'m, Answers<'m>, Answers<'m>> {
    Part::new("measure", SUMMARY, move |m, words: Answers<'m>| {
        m.section("Store each hull, and measure it.");
        let report = measured(m, measure, vertex_of(measure, words));
        interleaved(m, measure, words, report)
    })
}

/// The vertex that moves in this cycle, if one does.
fn vertex_of<'m>(measure: Measure, words: Answers<'m>) -> ring::Vertex<'m> {
    let word = words.payload;
    ring::Vertex {
        valid: words.moves().named("taken") & word.vertex,
        closes: word.closes,
        point: Pair::from_word(word.data, measure.layout.grid),
    }
}

/// One measuring unit. No vertex may come from a hull's last until its measures have left.
fn measured<'m>(
    m: &'m Module,
    measure: Measure,
    vertex: ring::Vertex<'m>,
) -> Stream<'m, report::Word<'m>> {
    let (size, vertices) = (measure.largest(), measure.vertices());
    let seek = ring::Seek::wire(m, "seek", index_bits(vertices));
    let ring = m.instance("ring", ring::part(vertices), ring::Inputs { vertex, seek });

    let (beat, is_done) = (m.wire("beat", 1), m.wire("is_done", 1));
    let inputs = sweep::Inputs { beat, last_index: ring.last_index, delivery: ring.delivery };
    let sweep = m.instance("sweep", sweep::part(size), inputs);
    seek.assign(sweep.seek);

    let inputs = rounds::Inputs { starts: ring.delivery.is_last, is_done, extent: sweep.extent };
    let pace = m.instance("rounds", rounds::part(size), inputs);
    beat.assign(pace.beat);

    let inputs =
        gauge::Inputs { pace, steps: sweep.steps, pose: sweep.pose, longest: sweep.longest };
    let gauge = m.instance("gauge", gauge::part(size), inputs);
    is_done.assign(gauge.is_done);

    let inputs = report::Inputs {
        starts: is_done | (ring.is_closed & ring.is_point),
        is_point: ring.is_point,
        point: ring.newest,
        twice_area: sweep.twice_area,
        feret_ends: sweep.feret_ends,
        lengths: gauge.lengths,
        edge: gauge.edge,
    };
    m.instance("report", report::part(), inputs)
}

fn interleaved<'m>(
    m: &'m Module,
    measure: Measure,
    words: Answers<'m>,
    report: Stream<'m, report::Word<'m>>,
) -> Answers<'m> {
    let word = words.payload;
    m.section("Send the words that come in, and after a hull those of the report.");
    let passes = m.reg_reset("passes", 1, 1);
    let ends_packet = m.reg("ends_packet", 1).note("the hull's last vertex had `last`");
    m.when(words.moves() & word.closes, || {
        passes.set(0);
        ends_packet.set(word.last);
    });
    m.when(report.moves() & report.payload.is_last, || passes.set(1));
    let measured = AnswerWord {
        data: report.payload.data,
        last: report.payload.is_last & ends_packet,
        status: measure.layout.measure_status.signal(m),
        vertex: m.constant(1, 0),
        closes: m.constant(1, 0),
    };
    let passed = AnswerWord { last: word.last & !word.closes, ..word };
    let valid = passes.mux(words.valid, report.valid);
    let next = Stream::new("next", valid, passed.if_else(passes, measured));
    words.ready.assign(next.ready & passes);
    report.ready.assign(next.ready & !passes);
    next.registered("sent")
}

/// A signed value cut or extended to `width` bits.
fn fitted(value: Signal<'_>, width: usize) -> Signal<'_> {
    value.low(width.min(value.width())).sext(width)
}

/// `value` shifted right by a bit, with `top` coming in.
fn shifted_down<'m>(value: Signal<'m>, top: Signal<'m>) -> Signal<'m> {
    value.module().concat([value.slice(1..value.width()), top])
}

/// `value` shifted left, with `bottom` coming in.
fn shifted_up<'m>(value: Signal<'m>, bottom: Signal<'m>) -> Signal<'m> {
    value.module().concat([bottom, value.low(value.width() - bottom.width())])
}
