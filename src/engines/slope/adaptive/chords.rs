//! The hull so far: a ring of linked vertices, and a queue of the chords that are not yet known to
//! be edges.

use super::programmable::Slope;
use crate::circuits::{Pair, index_bits};
use crate::hdl::{Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
The hull so far: a ring of vertices, and a queue of the chords between neighbours that may still \
have points outside them.

A pass fetches each of its chords twice: once to give its slope to a bank and, after a rewind, once \
to meet that bank's winner. A winner that is an end of its chord shows the chord to be an edge. Any \
other is a new vertex, and both halves join the queue.

  cycle   0               1                2                     3
  slope   fetch                            run and rise show
  divide  fetch, collect  winner is taken  first half is queued  second half";

record! {
    pub struct Inputs<'m> {
        /// starts a ring from these two points
        seed,
        leftmost: Pair<'m>,
        rightmost: Pair<'m>,
        /// remembers the front of the queue
        mark,
        /// goes back to the mark
        rewind,
        /// takes the front chord
        fetch,
        /// with fetch, every other cycle at most: divides it
        collect,
        /// the cycle after collect
        winner: Pair<'m>,
        /// starts a walk around the ring at the leftmost vertex
        trace,
        /// shows the walk's next vertex
        step,
    }
}

record! {
    #[derive(Copy)]
    pub struct Outputs<'m> {
        empty,
        one_left,
        /// signed, and backward, so that outside scores higher
        slope: Slope<'m>,
        /// the last winner is being dealt with
        divided,
        vertex: Pair<'m>,
        vertex_is_last,
    }
}

record! {
    /// One end of a chord.
    #[derive(Copy)]
    struct Vertex<'m> {
        point: Pair<'m>,
        /// Its address in the ring. The leftmost point has 0.
        number,
    }
}

record! {
    #[derive(Copy)]
    struct Chord<'m> { from: Vertex<'m>, to: Vertex<'m> }
}

record! {
    /// A word of the ring.
    #[derive(Copy)]
    struct Link<'m> { point: Pair<'m>, successor, closes }
}

/// For a hull of at most `vertices` vertices.
pub fn chords<'m>(vertices: usize) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("chords", SUMMARY, move |m, inputs| describe(m, inputs, vertices))
}

fn describe<'m>(m: &'m Module, inputs: Inputs<'m>, vertices: usize) -> Outputs<'m> {
    let Inputs { seed, leftmost, rightmost, mark, rewind, fetch, collect, winner, trace, step } =
        inputs;
    let origin = Vertex { point: leftmost, number: m.constant(index_bits(vertices), 0) };
    let seed_chord = Chord { from: origin, to: origin };

    m.section("The queue has room for a chord from every vertex, and for a pair that is not kept.");
    let depth = (vertices + 2).next_power_of_two();
    let queue = m.memory("queue", seed_chord.packed().width(), depth);
    let [front, marked] = ["front", "marked"].map(|name| m.reg(name, queue.address_width()));
    let pairs = m.reg("pairs", front.width() - 1).note("the back of the queue, halved");
    let back = pairs.scaled(1).named("back");
    let (empty, one_left) = (front.eq(back).named("empty"), (front + 1).eq(back).named("one_left"));
    m.when(seed, || front.set(0))
        .else_when(rewind, || front.set(marked))
        .else_when(fetch, || front.set(front + 1));
    m.when(mark, || marked.set(front));
    let entry = queue.read("entry", fetch, front);

    m.section("The chord in hand. The seed is one from the leftmost point to itself.");
    let (chord @ Chord { from, to }, new) = (seed_chord.reg_like(""), origin.reg_like("new"));
    let fetched = fetch.delayed("fetched");
    m.when(seed, || {
        chord.set(seed_chord);
        new.point.set(rightmost);
    })
    .else_when(fetched, || {
        chord.set(chord.unpacked_like(entry));
        new.point.set(winner);
    });
    let backward = from.point.minus(to.point);
    let slope = Slope { run: backward.x, rise: backward.y }.named("slope");

    m.section("Both halves are always written. They are kept only if the winner is new.");
    let collected = collect.delayed_reset("collected");
    let first_half = (seed | collected).delayed_reset("first_half");
    let second_half = first_half.delayed_reset("second_half");
    let differs = |end: Vertex<'m>| new.point.packed().ne(end.point.packed());
    let is_new = (differs(from) & differs(to)).delayed("is_new");
    let half = Chord { from: new, to }.if_else(second_half, Chord { from, to: new }).named("half");
    queue.write(first_half | second_half, m.concat([second_half, pairs]), half.packed());
    m.when(seed, || {
        pairs.set(0);
        new.number.set(1);
    })
    .else_when(second_half & is_new, || {
        pairs.set(pairs + 1);
        new.number.set(new.number + 1);
    });
    let divided = (second_half & !collected).named("divided");

    m.section(
        "Every chord links its ends. The last from each vertex is its edge, so that link stays.",
    );
    let (vertex, vertex_is_last) = ring(chord, first_half, trace, step, vertices);
    Outputs { empty, one_left, slope, divided, vertex, vertex_is_last }
}

/// The vertex that the walk shows, and whether it is the last.
fn ring<'m>(
    Chord { from, to }: Chord<'m>,
    write: Signal<'m>,
    trace: Signal<'m>,
    step: Signal<'m>,
    vertices: usize,
) -> (Pair<'m>, Signal<'m>) {
    let m = write.module();
    let closes = to.number.eq(0).named("closes");
    let written = Link { point: from.point, successor: to.number, closes };
    let ring = m.memory("ring", written.packed().width(), vertices);
    ring.write(write, from.number, written.packed());
    let successor = to.number.wire_like("successor");
    let link = written.unpacked_like(ring.read("link", trace | step, trace.mux(0, successor)));
    successor.assign(link.successor);
    let (vertex, is_last) = (link.point.reg_like("vertex"), m.reg("vertex_is_last", 1));
    m.when(step, || {
        vertex.set(link.point);
        is_last.set(link.closes);
    });
    (vertex, is_last)
}
