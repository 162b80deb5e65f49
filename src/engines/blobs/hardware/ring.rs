//! The ring of runs, which is both their queue and the line buffer.

use super::eased;
use super::runs::Token;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Module, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Holds each run and mark from its arrival until the line below needs it.

It gives the same tokens twice: as the current line and, a line behind, as the line above. Each \
of the two readers fetches a few tokens ahead. They share the RAM's port, and the line above \
goes first.";

record! {
    pub struct Lines<'m> {
        current: Stream<'m, Token<'m>>,
        above: Stream<'m, Token<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Token<'m>>, Lines<'m>> {
    Part::new("ring", SUMMARY, move |m, new: Stream<'m, Token<'m>>| {
        m.section("The tokens, in order of arrival.");
        let word = new.payload.packed().named("newest");
        let tokens = m.memory("tokens", word.width(), shape.ring());
        let pointer = |name| m.reg_reset(name, shape.ring_bits(), 0);
        let tail = pointer("tail").note("where the next token goes");
        let (current_at, above_at) = (pointer("current_at"), pointer("above_at"));
        let put = new.moves().named("put");
        tokens.write(put, tail, word);
        m.when(put, || tail.set(tail + 1));

        m.section("The readers. A place is free again once the line above has fetched it.");
        let address = m.wire("address", shape.ring_bits());
        let fetched = new.payload.unpacked_like(tokens.read("word", 1, address)).delayed("fetched");
        let is_behind = m.reg_reset("is_behind", 1, 0).note("above_at is not current_at");
        let (above, fetches_above) = reader(m, shape, "above", above_at, is_behind, fetched);
        let may_fetch = current_at.ne(tail) & !fetches_above;
        let (current, fetches_current) =
            reader(m, shape, "current", current_at, may_fetch, fetched);
        let catches_up = fetches_above & (above_at + 1).eq(current_at);
        is_behind.set(fetches_current | (is_behind & !catches_up));
        address.assign(fetches_above.mux(above_at, current_at));
        let full = m.reg_reset("full", 1, 0);
        let last_place = m.parameter("LAST_PLACE", shape.ring_bits(), shape.ring() as u64 - 2);
        full.set(!fetches_above & (full | (put & (tail - above_at).eq(last_place))));
        new.ready.assign(!full);
        Lines { current, above }
    })
}

/// The tokens from `at` on, and whether one is fetched in this cycle.
fn reader<'m>(
    m: &'m Module,
    shape: Shape,
    name: &str,
    at: Signal<'m>,
    may_fetch: Signal<'m>,
    fetched: Token<'m>,
) -> (Stream<'m, Token<'m>>, Signal<'m>) {
    let most = shape.tokens_ahead();
    let held = m.reg_reset(&format!("{name}_held"), most, 0).note("a bit for each token in hand");
    let fetches = (may_fetch & !held.msb()).named(&format!("fetches_{name}"));
    m.when(fetches, || at.set(at + 1));
    // These registers hold that many, so they are always ready for what was fetched.
    let arrives = fetches.delayed_by(&format!("{name}_arrives"), 2);
    let arriving = Stream::new(&format!("{name}_fetched"), arrives, fetched);
    let tokens = eased(arriving, &format!("{name}_third"), shape).slice(name);
    let more = fetches.mux(m.concat([m.constant(1, 1), held.low(most - 1)]), held);
    held.set(tokens.moves().mux(more.slice(1..most).zext(most), more));
    (tokens, fetches)
}
