//! The hull so far: a ring of linked vertices, and a queue of the chords that are not yet known to
//! be edges.

use super::Adaptive;
use crate::circuits::index_bits;
use crate::engines::slope::beat::{point_bits, unpack};
use crate::error::Result;
use crate::geometry::bound::most_vertices;
use crate::hdl::{Circuit, Module, Signal};

const SUMMARY: &str = "\
The hull so far: a ring of vertices, and a queue of the chords between neighbours that may still \
have points outside them.

A pass fetches each of its chords twice: once to give its slope to a bank and, after a rewind, once \
to meet that bank's winner. A winner that is an end of its chord shows the chord to be an edge. Any \
other is a new vertex, and both halves join the queue.

  cycle   0               1                2                     3
  slope   fetch                            run and rise show
  divide  fetch, collect  winner is taken  first half is queued  second half";

/// One end of a chord.
#[derive(Clone, Copy)]
struct Vertex<'m> {
    point: Signal<'m>,
    /// Its address in the ring. The leftmost point has 0.
    number: Signal<'m>,
}

impl<'m> Vertex<'m> {
    fn register(m: &'m Module, name: &str, point_bits: usize, number_bits: usize) -> Self {
        Self {
            point: m.reg(&format!("{name}_point"), point_bits),
            number: m.reg(&format!("{name}_number"), number_bits),
        }
    }

    fn load(self, packed: Signal<'m>) {
        self.point.set(packed.low(self.point.width()));
        self.number.set(packed.slice(self.point.width()..packed.width()));
    }

    fn chord_to(self, end: Self) -> Signal<'m> {
        self.point.module().concat([self.point, self.number, end.point, end.number])
    }
}

pub fn circuit(Adaptive { board, points, .. }: Adaptive) -> Result<Circuit> {
    let vertices = most_vertices(board).min(points);
    let (bits, number_bits) = (point_bits(board), index_bits(vertices));
    let m = Module::new("chords", SUMMARY);
    let seed = m.input("seed", 1).note("starts a ring from these two points");
    let (leftmost, rightmost) = (m.input("leftmost", bits), m.input("rightmost", bits));
    let mark = m.input("mark", 1).note("remembers the front of the queue");
    let rewind = m.input("rewind", 1).note("goes back to the mark");
    let fetch = m.input("fetch", 1).note("takes the front chord");
    let collect = m.input("collect", 1).note("with fetch, every other cycle at most: divides it");
    let winner = m.input("winner", bits).note("the cycle after collect");
    let trace = m.input("trace", 1).note("starts a walk around the ring at the leftmost vertex");
    let step = m.input("step", 1).note("shows the walk's next vertex");

    m.section("The queue has room for a chord from every vertex, and for a pair that is not kept.");
    let depth = (vertices + 2).next_power_of_two();
    let queue = m.memory("queue", 2 * (bits + number_bits), depth);
    let [front, marked] = ["front", "marked"].map(|name| m.reg(name, queue.address_width()));
    let pairs = m.reg("pairs", front.width() - 1).note("the back of the queue, halved");
    let back = pairs.scaled(1).named("back");
    m.output("empty", front.eq(back));
    m.output("one_left", (front + 1).eq(back));
    m.when(seed, || front.set(0))
        .else_when(rewind, || front.set(marked))
        .else_when(fetch, || front.set(front + 1));
    m.when(mark, || marked.set(front));
    let entry = queue.read("entry", fetch, front);

    m.section("The chord in hand. The seed is one from the leftmost point to itself.");
    let [from, to, new] =
        ["from", "to", "new"].map(|name| Vertex::register(&m, name, bits, number_bits));
    let fetched = fetch.delayed("fetched");
    m.when(seed, || {
        for end in [from, to] {
            end.point.set(leftmost);
            end.number.set(0);
        }
        new.point.set(rightmost);
    })
    .else_when(fetched, || {
        let ends = entry.fields(bits + number_bits);
        from.load(ends[0]);
        to.load(ends[1]);
        new.point.set(winner);
    });
    let slope = unpack(from.point, board).minus(unpack(to.point, board));
    m.output("run", slope.x).note("signed, and backward, so that outside scores higher");
    m.output("rise", slope.y);

    m.section("Both halves are always written. They are kept only if the winner is new.");
    let collected = collect.delayed_reset("collected");
    let first_half = (seed | collected).delayed_reset("first_half");
    let second_half = first_half.delayed_reset("second_half");
    let is_new = (new.point.ne(from.point) & new.point.ne(to.point)).delayed("is_new");
    let half = second_half.mux(new.chord_to(to), from.chord_to(new)).named("half");
    queue.write(first_half | second_half, m.concat([second_half, pairs]), half);
    m.when(seed, || {
        pairs.set(0);
        new.number.set(1);
    })
    .else_when(second_half & is_new, || {
        pairs.set(pairs + 1);
        new.number.set(new.number + 1);
    });
    m.output("divided", second_half & !collected).note("the last winner is being dealt with");

    m.section(
        "Every chord links its ends. The last from each vertex is its edge, so that link stays.",
    );
    let ring = m.memory("ring", bits + number_bits + 1, vertices);
    let closes = to.number.eq(0).named("closes");
    ring.write(first_half, from.number, m.concat([from.point, to.number, closes]));
    let successor = m.wire("successor", number_bits);
    let link = ring.read("link", trace | step, trace.mux(0, successor));
    successor.assign(link.slice(bits..bits + number_bits));
    let vertex = m.output("vertex", m.reg("vertex", bits));
    let is_last = m.output("vertex_is_last", m.reg("vertex_is_last", 1));
    m.when(step, || {
        vertex.set(link.low(bits));
        is_last.set(link.msb());
    });
    m.finish()
}
