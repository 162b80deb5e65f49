//! The words of the records and of the trailer.

use super::Code;
use super::chains::{Readout, Sides, Visit};
use super::sums::Sums;
use super::survey::{survey, uncounted};
use super::vertices::vertices;
use crate::circuits::{AnswerWord, Pair};
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::geometry::bound::longest_chain;
use crate::hdl::{Module, Part, Signal, Stream, record, states};
use crate::protocols::Status;
use crate::protocols::blobs::packet::{self, COUNT_BITS, RECORD_TAG, TAG_SHIFT, TRAILER_TAG};

const SUMMARY: &str = "\
Sends the record of a finished blob, or the trailer of a frame.

A record starts with the box and the number of vertices, so the chains are read twice. The first \
pass also reverses the right chain, and the second frees both. A blob that is too small is only \
freed.";

states! {
    enum Kind { Header, Vertex, LastVertex, Trailer }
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
            data: self.data,
            last,
            status,
            vertex: Kind::Vertex.is_in(self.kind) | closes,
            closes,
        }
    }
}

record! {
    pub struct Subject<'m> {
        /// a pulse: the blob in hand is finished
        sends,
        sums: Sums<'m>,
        first_line,
        min_pixels,
        /// a pulse: the frame is over; its faults follow a cycle later
        ends,
        malformed,
        overflowed,
        chains_busy,
        visit: Visit<'m>,
    }
}

record! {
    pub struct Report<'m> {
        /// the last cycle of a record or a trailer
        is_done,
        read: Readout<'m>,
        word: Stream<'m, Word<'m>>,
    }
}

states! {
    enum Step { Idle, Judge, Drop, Survey, Header, Left, Right, Trailer }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Subject<'m>, Report<'m>> {
    Part::new("report", SUMMARY, move |m, subject| describe(m, shape, subject))
}

fn describe<'m>(m: &'m Module, shape: Shape, subject: Subject<'m>) -> Report<'m> {
    let Subject { sums, min_pixels, visit, .. } = subject;
    let step = m.machine("step", Step::Idle);
    let [judging, surveying, heading, ending] =
        [Step::Judge, Step::Survey, Step::Header, Step::Trailer].map(|own| step.is(own));
    let is_large = sums.pixels.zext(min_pixels.width()).ge(min_pixels).delayed("is_large");
    let survey = survey(m, shape, judging, Visit { valid: visit.valid & surveying, ..visit });
    let vertices =
        vertices(m, shape.outline, survey, Visit { valid: visit.valid & !surveying, ..visit });

    m.section("The word.");
    let count = m.reg("count", bits_for(2 * longest_chain(shape.grid) as u64 + 2));
    let count = count.note("the vertices that are still to be sent");
    let last_word = packet::header().end() as u64 - 1;
    let index = m.reg_reset("index", bits_for(last_word), 0).note("in the header");
    let records = m.reg_reset("records", bits_for(shape.pixels().div_ceil(2)).min(COUNT_BITS), 0);
    let fields = packet::header().signals(&[
        ("pixels", sums.pixels),
        ("least", Pair { x: survey.least_x, y: subject.first_line }.word()),
        ("greatest", survey.greatest.word()),
        ("sum_x", sums.x),
        ("sum_y", sums.y),
    ]);
    let header = [("WORD_TAG".to_owned(), tagged(m, "RECORD_TAG", RECORD_TAG, count))]
        .into_iter()
        .chain(fields);
    let case = |(own, (name, word)): (_, (String, _))| {
        (index.eq(m.parameter(&name, index.width(), own)), word)
    };
    let header = m.one_hot((0..).zip(header).map(case)).named("header");
    let faults = [(subject.malformed, Status::Malformed), (subject.overflowed, Status::Overflow)];
    let status =
        m.first_of(faults.map(|(holds, status)| (holds, status.signal(m))), Status::Ok.signal(m));
    let trailer =
        tagged(m, "TRAILER_TAG", TRAILER_TAG, m.concat([records.zext(COUNT_BITS), status]));
    let kinds = [(heading, Kind::Header), (ending, Kind::Trailer), (count.eq(1), Kind::LastVertex)];
    let word = Word {
        data: vertices.valid.mux(vertices.payload.word(), heading.mux(header, trailer)),
        kind: m.first_of(kinds.map(|(holds, kind)| (holds, kind.code(m))), Kind::Vertex.code(m)),
    };
    let word = Stream::new("word", heading | ending | vertices.valid, word);
    vertices.ready.assign(word.ready);

    m.section("The steps.");
    let is_free = (!subject.chains_busy).named("chains_are_free");
    let header_is_sent = (heading & word.ready & index.eq(last_word)).named("header_is_sent");
    let is_poured = step.is(Step::Right) & is_free & !vertices.valid;
    let is_done =
        ((step.is(Step::Drop) & is_free) | is_poured | (ending & word.ready)).named("is_done");
    step.on(Step::Idle, || {
        m.when(subject.sends, || step.go(Step::Judge))
            .else_when(subject.ends, || step.go(Step::Trailer));
    });
    step.on(Step::Judge, || {
        count.set(uncounted(shape.outline));
        m.when(is_large, || step.go(Step::Survey)).otherwise(|| step.go(Step::Drop));
    });
    step.on(Step::Survey, || {
        m.when(survey.counts, || count.set(count + 1));
        m.when(is_free, || {
            m.when(survey.pointed_top, || count.set(count - 1));
            records.set(records + 1);
            step.go(Step::Header);
        });
    });
    step.on(Step::Header, || {
        m.when(word.ready, || index.set(index + 1));
        m.when(header_is_sent, || {
            index.set(0);
            step.go(Step::Left);
        });
    });
    step.on(Step::Left, || _ = m.when(is_free, || step.go(Step::Right)));
    step.on(Step::Trailer, || _ = m.when(word.ready, || records.set(0)));
    m.when(vertices.moves(), || count.set(count - 1));
    m.when(is_done, || step.go(Step::Idle));

    let read = Readout {
        drops: judging & !is_large,
        surveys: judging & is_large,
        pours: Sides { left: header_is_sent, right: step.is(Step::Left) & is_free },
        has_room: !vertices.valid,
    };
    Report { is_done, read, word }
}

/// A word with `tag` in its highest four bits.
fn tagged<'m>(m: &'m Module, name: &str, tag: u32, rest: Signal<'m>) -> Signal<'m> {
    m.concat([rest.zext(TAG_SHIFT), m.parameter(name, 32 - TAG_SHIFT, tag.into())])
}
