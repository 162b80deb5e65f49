//! The hull's vertices in a RAM, read back as corners.

use crate::circuits::Pair;
use crate::hdl::{Module, Part, Record, Signal, record};

record! {
    #[derive(Copy)]
    pub struct Vertex<'m> {
        valid,
        /// the hull's last
        closes,
        point: Pair<'m>,
    }
}

record! {
    /// A request for the corner at one vertex.
    #[derive(Copy)]
    pub struct Seek<'m>(index_bits: usize) {
        /// asks for the corner at `seek_index`
        valid = 1,
        index = index_bits,
    }
}

record! {
    /// A vertex with the edge that leaves it.
    #[derive(Copy)]
    pub struct Corner<'m> {
        at: Pair<'m>,
        /// signed, from this vertex to the next
        edge: Pair<'m>,
        /// the index of the next vertex
        ahead,
    }
}

record! {
    #[derive(Copy)]
    pub struct Delivery<'m> {
        corner: Corner<'m>,
        /// the corner is one of the lap around a new hull
        seats,
        /// with `seats`: the lap's first
        is_first,
        /// the lap's last
        is_last,
        /// the corner is the one sought
        is_sought,
    }
}

record! {
    pub struct Inputs<'m> {
        vertex: Vertex<'m>,
        seek: Seek<'m>,
    }
}

record! {
    pub struct Outputs<'m> {
        /// the cycle after a hull's last vertex
        is_closed,
        /// the hull has one vertex
        is_point,
        newest: Pair<'m>,
        last_index,
        delivery: Delivery<'m>,
    }
}

/// The cycles from a read until its corner: the RAM, a register after it, and the subtraction.
const READ_DELAY: usize = 3;
/// The cycles from a [`Seek`] until its corner, which takes two reads.
pub const SEEK_DELAY: usize = 2 + READ_DELAY;

pub fn part<'m>(vertices: usize) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = format!(
        "Stores a hull of up to {vertices} vertices, and reads it back as corners: a vertex with \
         the edge that leaves it. When a hull of two or more closes, it delivers every corner once. \
         After that it delivers the corner that is sought, {SEEK_DELAY} cycles later."
    );
    Part::new("measure_ring", summary, move |m, Inputs { vertex, seek }| {
        m.section("Store.");
        let ram = m.memory("vertices", vertex.point.packed().width(), vertices);
        let newest = vertex.point.reg_like("newest");
        let last_index = m.reg("last_index", ram.address_width());
        let is_point = m.reg("is_point", 1);
        let is_new = m.reg_reset("is_new", 1, 1).note("the next vertex is a hull's first");
        m.when(vertex.valid, || {
            newest.set(vertex.point);
            last_index.set(is_new.mux(0, last_index + 1));
            is_point.set(is_new);
            is_new.set(vertex.closes);
        });
        ram.write(vertex.valid.delayed("writes"), last_index, newest.packed());
        let is_closed = (vertex.valid & vertex.closes).delayed_reset("is_closed");

        m.section("Read consecutive vertices: a lap and its first again, or two.");
        let cursor = m.reg("cursor", ram.address_width());
        let wraps = cursor.eq(last_index).named("wraps");
        let laps = m.reg_reset("laps", 1, 0);
        let ends_lap = (laps & wraps).delayed_reset("ends_lap");
        let reads_tail = seek.valid.delayed_reset("reads_tail");
        let reads_head = reads_tail.delayed_reset("reads_head");
        let reads = (laps | reads_tail | reads_head).named("reads");
        m.when(is_closed, || laps.set(!is_point)).else_when(ends_lap, || laps.set(0));
        m.when(seek.valid, || cursor.set(seek.index))
            .otherwise(|| cursor.set((is_closed | wraps).mux(0, cursor + 1)));
        let fetched = newest.unpacked_like(ram.read("fetched", reads, cursor));

        m.section("Each read but the first completes a corner.");
        let lap_corner = (laps & laps.delayed("lapped")).named("lap_corner");
        let corner = corner(m, fetched, cursor, lap_corner | reads_head);
        let seats = lap_corner.delayed_by("seats", READ_DELAY);
        let delivery = Delivery {
            corner,
            seats,
            is_first: !seats.delayed("seated"),
            is_last: ends_lap.delayed_by("is_last", READ_DELAY),
            is_sought: reads_head.delayed_by("is_sought", READ_DELAY),
        };
        Outputs { is_closed, is_point, newest, last_index, delivery }
    })
}

/// The registers of the corner that a read `completes`. They hold until the next.
fn corner<'m>(
    m: &'m Module,
    fetched: Pair<'m>,
    cursor: Signal<'m>,
    completes: Signal<'m>,
) -> Corner<'m> {
    let head = Record::delayed(fetched, "head");
    let tail = Record::delayed(head, "tail");
    let ahead = cursor.delayed("fetched_index").delayed("head_index");
    let next = Corner { at: tail, edge: head.minus(tail), ahead };
    let corner = next.reg_like("corner");
    m.when(completes.delayed_by("has_corner", READ_DELAY - 1), || corner.set(next));
    corner
}
