//! The words of the records and of the trailer.

use super::Code;
use super::features::Features;
use super::outline::{Summary, Topic, Vertex};
use super::sums::Sums;
use crate::circuits::AnswerWord;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Module, Part, Record, Signal, Stream, record, states};
use crate::protocols::Status;
use crate::protocols::blobs::packet::{self, COUNT_BITS, TAG_SHIFT, TRAILER_TAG, VERTEX_BITS};

const SUMMARY: &str = "\
Sends the record of each finished blob, and the trailer of each frame, a word in each cycle.

A record starts with what is known last, so its vertices wait in a buffer. That also turns the \
right side round: the hull goes up the left side and down the right.";

states! {
    enum Kind {
        /// A word of a record, before its vertices.
        Header,
        /// A vertex that is not the last.
        Vertex,
        /// A record's last word.
        LastVertex,
        /// A frame's last word.
        Trailer,
    }
}

impl Code for Kind {
    const PREFIX: &str = "KIND";
}

record! {
    /// A word of the answer, as narrow as its queue can hold it.
    #[derive(Copy)]
    pub struct Word<'m> {
        data,
        kind,
    }
}

impl<'m> Word<'m> {
    pub fn marked(self) -> AnswerWord<'m> {
        let (last, closes) = (Kind::Trailer.is_in(self.kind), Kind::LastVertex.is_in(self.kind));
        let status = self.data.slice(COUNT_BITS..COUNT_BITS + Status::BITS).gated(last);
        AnswerWord {
            data: self.data.zext(32),
            last,
            status,
            vertex: Kind::Vertex.is_in(self.kind) | closes,
            closes,
        }
    }
}

record! {
    pub struct Inputs<'m> {
        vertex: Vertex<'m>,
        summary: Stream<'m, Summary<'m>>,
        /// one for each summary, and never later
        sums: Stream<'m, Sums<'m>>,
        /// the same
        features: Option<Stream<'m, Features<'m>>>,
    }
}

record! {
    pub struct Report<'m> {
        /// the buffer has room for the largest hull
        has_room,
        word: Stream<'m, Word<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Report<'m>> {
    Part::new("report", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

fn describe<'m>(m: &'m Module, shape: Shape, inputs: Inputs<'m>) -> Report<'m> {
    let Inputs { vertex, summary: summaries, sums, features } = inputs;
    m.section("The buffer of vertices.");
    let buffer = m.memory("vertices", vertex.point.packed().width(), shape.vertex_buffer());
    let bits = buffer.address_width();
    let tail = m.reg_reset("tail", bits, 0).note("where the next vertex goes");
    let base = m.reg_reset("base", bits, 0).note("where the oldest hull starts");
    buffer.write(vertex.valid, tail, vertex.point.packed());
    m.when(vertex.valid, || tail.set(tail + 1));
    let limit = m.parameter("LIMIT", bits, shape.vertex_limit() as u64);
    let has_room = (tail - base).le(limit).delayed_reset("has_room");

    m.section("The next word, unless it is a vertex.");
    let summary = summaries.payload;
    let records = m.reg_reset("records", bits_for(shape.pixels().div_ceil(2)).min(COUNT_BITS), 0);
    let mut fields = vec![
        ("pixels", sums.payload.pixels),
        ("least", summary.least.word()),
        ("greatest", summary.greatest.word()),
        ("sum_x", sums.payload.x),
        ("sum_y", sums.payload.y),
    ];
    fields.extend(features.iter().flat_map(|features| features.payload.fields()));
    let header = header(m, shape, summary.count, &fields);
    let turn = m.reg_reset("turn", header.len(), 1).note("one-hot: the header's word, or none");
    let (in_hull, is_last) = (m.reg_reset("in_hull", 1, 0), m.reg_reset("is_last", 1, 0));
    let is_blob = Topic::Blob.is_in(summary.topic).named("is_blob");
    let faults = [
        (summary.faults.malformed, Status::Malformed),
        (summary.faults.overflowed, Status::Overflow),
    ];
    let faults = faults.into_iter().chain(summary.too_tall.map(|holds| (holds, Status::TooTall)));
    let status =
        m.first_of(faults.map(|(holds, status)| (holds, status.signal(m))), Status::Ok.signal(m));
    let tag = m.parameter("TRAILER_TAG", 32 - TAG_SHIFT, TRAILER_TAG.into());
    let trailer = m.concat([records.zext(COUNT_BITS), status, tag]);
    // Where no sum needs them, the two highest bits are left out, which can save a block RAM.
    let widest = fields
        .iter()
        .filter(|(name, _)| !["least", "greatest"].contains(name))
        .map(|(_, sum)| sum.width())
        .max()
        .unwrap_or(0);
    let word_bits = widest.clamp(TAG_SHIFT + bits_for(TRAILER_TAG.into()), 32);
    let word = Word {
        data: is_blob
            .mux(m.one_hot(turn.fields(1).into_iter().zip(header)).named("header"), trailer),
        kind: Kind::Header.unless([
            (!is_blob, Kind::Trailer),
            (is_last, Kind::LastVertex),
            (in_hull, Kind::Vertex),
        ]),
    };
    let word = Word { data: word.data.low(word_bits), ..word };
    let next = Stream::new("next", summaries.valid & !Topic::Lost.is_in(summary.topic), word);
    let is_done = (summaries.valid & next.ready & (is_last | !is_blob)).named("is_done");
    summaries.ready.assign(is_done);
    sums.ready.assign(is_done);
    features.iter().for_each(|features| features.ready.assign(is_done));

    m.section("The next vertex: forward through the left side, then backward from the hull's end.");
    let (at, end) = (m.reg("at", bits), m.reg("hull_end", bits).note("just after the hull"));
    let due = m.reg("due", summary.count.width()).note("the vertices that are still to be read");
    let left_due = m.reg("left_due", due.width()).note("those on the left side");
    m.when(next.moves() & is_blob, || {
        turn.set(m.concat([is_last, turn.low(turn.width() - 1)]));
        m.when(!in_hull, || {
            at.set(base);
            end.set(base + summary.count.resize(bits));
            due.set(summary.count);
            left_due.set(summary.left_count);
            in_hull.set(turn.msb());
            is_last.set(turn.msb() & summary.count.eq(1));
        })
        .otherwise(|| {
            m.when(left_due.any(), || {
                left_due.set(left_due - 1);
                at.set(left_due.eq(1).mux(end - 1, at + 1));
            })
            .otherwise(|| at.set(at - 1));
            due.set(due - 1);
            in_hull.set(!is_last);
            is_last.set(due.eq(2));
        });
        m.when(is_last, || {
            base.set(end);
            records.set(records + 1);
        });
    });
    m.when(next.moves() & !is_blob, || records.set(0));

    m.section("The vertex arrives a cycle later.");
    let fetched = vertex.point.unpacked_like(buffer.read("fetched", next.ready, at)).word();
    let word = next.registered("asked").map(|Word { data, kind }| {
        let is_vertex = Kind::Vertex.is_in(kind) | Kind::LastVertex.is_in(kind);
        Word { data: is_vertex.mux(fetched.low(word_bits), data), kind }
    });
    Report { has_room, word: word.registered("word") }
}

fn header<'m>(
    m: &'m Module,
    shape: Shape,
    vertices: Signal<'m>,
    fields: &[(&str, Signal<'m>)],
) -> Vec<Signal<'m>> {
    let words = packet::header(shape.features).signals(fields);
    let start = packet::first_word(shape.features) >> VERTEX_BITS;
    let first = m.concat([
        vertices.zext(VERTEX_BITS),
        m.parameter("RECORD_START", 32 - VERTEX_BITS, start.into()),
    ]);
    [first]
        .into_iter()
        .chain(words.into_iter().map(|(name, word)| word.named(&name.to_lowercase())))
        .collect()
}
