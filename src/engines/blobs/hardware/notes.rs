//! What the labeller notes of each run, and reads again a line later.

use super::Code;
use super::events::Event;
use crate::engines::blobs::codes::Meet;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Gives each run of the line above its bracket: whether it is the first or the last run of its \
blob in that line. Runs are numbered in the order of their frame.

A line's events wait until the labeller has taken the end of the line before, because only then \
are its brackets known.";

record! {
    #[derive(Copy)]
    pub struct Bracket<'m>(shape: Shape) {
        /// the run is its blob's first in its line
        opens = 1,
        /// it is its blob's last
        closes = 1,
        /// the blob's, with `opens`
        label = shape.label_bits(),
    }
}

record! {
    #[derive(Copy)]
    pub struct Note<'m>(shape: Shape) {
        /// the run numbered `note_at` gets `note_bracket`
        valid = 1,
        at = shape.ring_bits(),
        bracket: Bracket<'m> = shape,
    }
}

record! {
    pub struct Inputs<'m> {
        event: Stream<'m, Event<'m>>,
        note: Note<'m>,
        /// on a belt: the labels ran out in this slice, so the labeller will forget it
        overflowed: Option<Signal<'m>>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Noted<'m> {
        event: Event<'m>,
        /// that of a run above
        above: Bracket<'m>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Stream<'m, Noted<'m>>> {
    Part::new("notes", SUMMARY, move |m, Inputs { event, note, overflowed }| {
        m.section("The brackets.");
        let word = note.bracket.packed().named("newest");
        let brackets = m.memory("brackets", word.width(), shape.ring());
        brackets.write(note.valid, note.at, word);

        m.section("Look up the next run above.");
        let is_run = |meets| Meet::Above.is_in(meets) | Meet::Current.is_in(meets);
        let waits = m.reg_reset("waits", 1, 0).note("the end of a line is on its way");
        let (event, meets) = (event.gated("admitted", !waits), event.payload.meets);
        let above_at = m.reg_reset("above_at", shape.ring_bits(), 0);
        let above = Bracket::unpacked(brackets.read("fetched", event.ready, above_at), shape);
        let is_forgotten =
            overflowed.map(|_| m.reg_reset("is_forgotten", 1, 0).note("the line above"));
        let event = is_forgotten.map_or(event, |is_forgotten| without_above(event, is_forgotten));
        let noted =
            event.registered("asked").map(|event| Noted { event, above }).registered("noted");
        let has_ended = (noted.moves() & !is_run(noted.payload.event.meets)).named("has_ended");
        m.when(event.moves(), || {
            waits.set(!is_run(meets));
            let ends_frame = (!shape.is_continuous).then(|| Meet::FrameEnd.is_in(meets));
            m.when(Meet::Above.is_in(meets), || above_at.set(above_at + 1))
                .else_when(m.or(ends_frame.into_iter().chain([Meet::Broken.is_in(meets)])), || {
                    above_at.set(0)
                });
        })
        .else_when(has_ended, || {
            waits.set(0);
            if let Some((is_forgotten, overflowed)) = is_forgotten.zip(overflowed) {
                let forgets = overflowed & Meet::FrameEnd.is_in(noted.payload.event.meets);
                is_forgotten.set(forgets);
                m.when(forgets, || above_at.set(0));
            }
        });
        noted
    })
}

/// While the line above `is_forgotten`, its runs are dropped and nothing is tied to them.
fn without_above<'m>(
    event: Stream<'m, Event<'m>>,
    is_forgotten: Signal<'m>,
) -> Stream<'m, Event<'m>> {
    let is_dropped = is_forgotten & Meet::Above.is_in(event.payload.meets);
    let untied = Event { is_tied: event.payload.is_tied & !is_forgotten, ..event.payload };
    let kept = Stream::new("kept", event.valid & !is_dropped, untied);
    event.ready.assign(kept.ready);
    kept
}
