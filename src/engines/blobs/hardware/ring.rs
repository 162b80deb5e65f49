//! The ring of runs, which is both their queue and the line buffer.

use super::runs::Token;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Holds each run from its arrival until the line below has passed it.

A run is read twice: as part of the current line, and a line later as part of the line above. In \
between, the labeller notes whether it is the first or the last run of its blob in its line. Reads \
take a cycle.";

record! {
    /// The labeller's two places in the ring.
    #[derive(Copy)]
    pub struct Cursors<'m> {
        /// in the line above; everything before it is free
        above_at,
        current_at,
        /// which of the two tokens to read
        reads_above,
    }
}

record! {
    /// What the labeller notes of the runs of the current line.
    #[derive(Copy)]
    pub struct Notes<'m>(shape: Shape) {
        /// the run at `current_at` is neither first nor last, so far
        clears = 1,
        /// the blob `label` has its first and last run at these places
        brackets = 1,
        label = shape.label_bits(),
        first_at = shape.ring_bits(),
        last_at = shape.ring_bits(),
    }
}

record! {
    pub struct Access<'m> {
        new: Stream<'m, Token<'m>>,
        cursor: Cursors<'m>,
        note: Notes<'m>,
    }
}

record! {
    /// The notes on a run of the line above.
    #[derive(Copy)]
    pub struct Bracket<'m>(shape: Shape) {
        /// the run at `above_at` is its blob's first
        opens = 1,
        /// it is its blob's last
        closes = 1,
        /// with `opens`
        label = shape.label_bits(),
    }
}

record! {
    pub struct Read<'m> {
        /// the token at `current_at` has arrived
        has_current,
        token: Token<'m>,
        bracket: Bracket<'m>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Access<'m>, Read<'m>> {
    Part::new("ring", SUMMARY, move |m, Access { new, cursor, note }| {
        m.section("The tokens, in order of arrival.");
        let word = new.payload.packed().named("newest");
        let tokens = m.memory("tokens", word.width(), shape.ring());
        let tail = m.reg_reset("tail", shape.ring_bits(), 0).note("where the next token goes");
        let (full, put) = (m.reg_reset("full", 1, 0), new.moves().named("put"));
        new.ready.assign(!full);
        tokens.write(put, tail, word);
        m.when(put, || tail.set(tail + 1));
        let gap = (cursor.above_at - tail).named("gap");
        let least_gap =
            m.parameter("LEAST_GAP", gap.width(), 1).note("the tail stays this far behind");
        let fills = gap.eq(m.derived_parameter("GAP_BEFORE_LEAST", || least_gap + 1));
        full.set(put.mux(fills, gap.eq(least_gap)));
        let address = cursor.reads_above.mux(cursor.above_at, cursor.current_at);
        let token = Token::unpacked(tokens.read("fetched", 1, address), shape);

        m.section("The brackets. Each has a RAM of its own, so that both are noted in one cycle.");
        let noted = |name: &str, at: Signal<'m>, word: Signal<'m>| {
            let notes = m.memory(&format!("{name}s"), word.width(), shape.ring());
            notes.write(
                note.clears | note.brackets,
                note.brackets.mux(at, cursor.current_at),
                word,
            );
            notes.read(name, 1, cursor.above_at)
        };
        let first = noted("first", note.first_at, m.concat([note.label, note.brackets]));
        let closes = noted("last", note.last_at, note.brackets);
        let bracket = Bracket { opens: first.msb(), closes, label: first.low(shape.label_bits()) };
        Read { has_current: cursor.current_at.ne(tail), token, bracket }
    })
}
