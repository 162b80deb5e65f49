//! Several measuring units, which take the hulls in turn.

use super::{interleaved, measured, report, ring, vertex_of};
use crate::circuits::Answers;
use crate::hdl::{Part, Record, Signal, Stream, record};
use crate::stages::measure::Measure;

const SUMMARY: &str = "\
Passes the answers on, and sends ten words of measures after each hull's last vertex.

Its units measure the hulls in turn. A unit hears the vertices as they enter a queue, and its \
measures join the words as they leave it, so the order is kept. No word enters while the unit \
whose turn it is still has an earlier hull.";

record! {
    struct Inputs<'m> {
        vertex: ring::Vertex<'m>,
        word_ready,
    }
}

record! {
    struct Outputs<'m> {
        word: report::Word<'m>,
        word_valid,
    }
}

pub fn part<'m>(measure: Measure, units: usize) -> Part<'m, Answers<'m>, Answers<'m>> {
    Part::new("measure", SUMMARY, move |m, words: Answers<'m>| {
        m.section("Deal the hulls out. Each of these has a bit for each unit.");
        let dealing = m.reg_reset("dealing", units, 1).note("the unit that gets this hull");
        let collecting = m.reg_reset("collecting", units, 1).note("the unit that answers next");
        let busy = m.reg_reset("busy", units, 0).note("it has a whole hull");
        let words = words.gated("admitted", !(dealing & busy).any());
        let vertex = vertex_of(measure, words);
        let hears = dealing.gated(vertex.valid).delayed_reset("hears");
        let (closes, point) =
            (vertex.closes.delayed("closes"), Record::delayed(vertex.point, "point"));
        let is_heard = m.wire("is_heard", 1);
        let heard = collecting.gated(is_heard).named("heard");
        let members = m.array("unit", units, unit(measure), |unit| Inputs {
            vertex: ring::Vertex { valid: unit.slice(hears), closes, point },
            word_ready: unit.slice(heard),
        });

        m.section("Collect their measures.");
        let offers: Vec<_> = members.records().iter().map(|unit| unit.word).collect();
        let turns = collecting.fields(1).into_iter().zip(offers.iter().map(|word| word.packed()));
        let valid = (collecting & members.side_by_side().word_valid).any().named("has_measure");
        let report = Stream::new(
            "measure",
            valid,
            offers[0].unpacked_like(m.one_hot(turns).named("collected")),
        );
        is_heard.assign(report.ready);
        let is_dealt = (vertex.valid & vertex.closes).named("is_dealt");
        let is_collected = (report.moves() & report.payload.is_last).named("is_collected");
        busy.set((busy | dealing.gated(is_dealt)) & !collecting.gated(is_collected));
        m.when(is_dealt, || dealing.set(rotated(dealing)));
        m.when(is_collected, || collecting.set(rotated(collecting)));
        let words = words.queue("measure_queue", Measure::queue(units)).registered("queued");
        interleaved(m, measure, words, report)
    })
}

fn rotated(token: Signal<'_>) -> Signal<'_> {
    token.module().concat([token.msb(), token]).low(token.width())
}

fn unit<'m>(measure: Measure) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = "Stores a hull, measures it, and offers the ten words from a register.";
    Part::new("measure_unit", summary, move |m, inputs: Inputs<'m>| {
        let words = measured(m, measure, inputs.vertex).registered("offered");
        words.ready.assign(inputs.word_ready);
        Outputs { word: words.payload, word_valid: words.valid }
    })
}
