//! From the chains of a finished blob to the vertices of its hull, their number and its box.

use super::Code;
use super::command::Faults;
use super::keeper::Shown;
use super::walker::Visit;
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::geometry::blobs;
use crate::hdl::{Module, Part, Record, Signal, Stream, record, states};

const SUMMARY: &str = "\
Makes a hull from the two chains of a finished blob, and then sums it up.

The chains come left first, each from the blob's last line up to its first, and so do the hull's \
vertices. Nothing here can wait: a summary always finds room, because its blob's sums did.";

/// The cycles from the keeper's pulse until its summary, as from a plan to its last vertex.
const SUMMARY_DELAY: usize = 4;

states! {
    pub enum Topic {
        /// A blob that gets a record.
        Blob,
        /// One that gets none, because the pool overflowed or it is void.
        Lost,
        /// The end of a frame.
        End,
    }
}

impl Code for Topic {
    const PREFIX: &str = "TOPIC";
}

record! {
    #[derive(Copy)]
    pub struct Summary<'m> {
        topic,
        /// the hull's vertices
        count,
        /// those of them that are on its left side
        left_count,
        least: Pair<'m>,
        greatest: Pair<'m>,
        /// at the end of a frame
        faults: Faults<'m>,
        too_tall: Option<Signal<'m>>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Vertex<'m> {
        valid,
        point: Pair<'m>,
    }
}

record! {
    pub struct Outline<'m> {
        vertex: Vertex<'m>,
        summary: Stream<'m, Summary<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Shown<'m>, Outline<'m>> {
    Part::new("outline", SUMMARY, move |m, Shown { mut visit, loses, ends, faults, too_tall }| {
        m.section("The keeper's pulses, in step with the vertices.");
        let (is_lost, is_over) =
            (loses.delayed_by("is_lost", SUMMARY_DELAY), ends.delayed_by("is_over", SUMMARY_DELAY));
        if shape.is_continuous {
            m.section("The chains' y wraps with every other slice. In a packet, the slice's own lines are the lower half.");
            let is_even = m.reg_reset("is_even", 1, 1);
            m.when(is_over, || is_even.set(!is_even));
            visit.point.y = (visit.point.y ^ is_even.scaled(shape.grid.y_bits())).named("y");
        }

        m.section("The box.");
        let Visit { valid, is_right, is_top, point, .. } = visit;
        let (previous, greatest) = (point.reg_like("previous"), point.reg_like("greatest"));
        let least_x = m.reg("least_x", point.x.width());
        let starts_right = (is_top & is_right).named("starts_right");
        m.when(valid, || {
            previous.set(point);
            m.when(is_top | point.x.gt(greatest.x), || greatest.x.set(point.x));
            m.when(is_top, || greatest.y.set(point.y));
            m.when(starts_right, || least_x.set(!greatest.x));
        });

        let (vertex, is_complete) = match shape.outline {
            blobs::Outline::Centres => centres(m, visit),
            blobs::Outline::Corners => corners(m, visit, previous),
        };

        m.section("The summary.");
        let bits = bits_for(shape.largest_hull() as u64);
        let (count, left_count) = (m.reg("count", bits), m.reg("left_count", bits));
        m.when(is_top & !is_right, || count.set(1))
            .else_when(vertex.valid, || count.set(count + 1));
        m.when(starts_right, || left_count.set(count));
        let (last_faults, was_too_tall) =
            (faults.reg_like("last"), too_tall.reg_like("was_too_tall"));
        m.when(ends, || {
            last_faults.set(faults);
            was_too_tall.set(too_tall);
        });
        let summary = Summary {
            topic: Topic::Blob.unless([(is_lost, Topic::Lost), (is_over, Topic::End)]),
            count,
            left_count,
            least: Pair { x: least_x, y: previous.y },
            greatest,
            faults: last_faults,
            too_tall: was_too_tall,
        };
        let is_due = is_complete.delayed_reset("is_complete") | is_lost | is_over;
        Outline {
            vertex: Vertex {
                valid: vertex.valid.delayed_reset("has_vertex"),
                point: vertex.point.delayed("newest"),
            },
            summary: Stream::new("summary", is_due, summary),
        }
    })
}

fn unmirrored<'m>(visit: Visit<'m>) -> Signal<'m> {
    visit.is_right.mux(visit.point.x, !visit.point.x).named("x")
}

/// The vertex of this cycle, and whether it is the hull's last cycle.
fn centres<'m>(m: &'m Module, visit: Visit<'m>) -> (Vertex<'m>, Signal<'m>) {
    m.section("The vertices. The right chain leaves out an end that it shares with the left.");
    let Visit { valid, is_right, is_top, is_root, point } = visit;
    let [top_x, root_x] = ["left_top_x", "left_root_x"].map(|name| m.reg(name, point.x.width()));
    m.when(valid & !is_right, || {
        m.when(is_top, || top_x.set(!point.x));
        root_x.set(!point.x);
    });
    let is_shared = (is_right & ((is_top & point.x.eq(top_x)) | (is_root & point.x.eq(root_x))))
        .named("is_shared");
    let point = Pair { x: unmirrored(visit), y: point.y };
    (Vertex { valid: valid & !is_shared, point }, is_root & is_right)
}

/// The same for the hull of the pixels' squares.
fn corners<'m>(m: &'m Module, visit: Visit<'m>, previous: Pair<'m>) -> (Vertex<'m>, Signal<'m>) {
    m.section(
        "The corners. An edge that leads outward gives the lower corner of the pixel at its end, \
         and one that leads inward the upper corner of the pixel at its start. A chain begins with \
         a lower corner, and ends with an upper one in a cycle of its own.",
    );
    let Visit { valid, is_right, is_top, is_root, point } = visit;
    let wide = point.map(|own| own.zext(own.width() + 1));
    let outer_x =
        (unmirrored(visit).zext(wide.x.width()) + is_right.zext(wide.x.width())).named("outer_x");
    let lower = Pair { x: outer_x, y: wide.y + 1 };
    let upper = Pair { x: outer_x.delayed("previous_outer_x"), y: previous.y.zext(wide.y.width()) };
    let leads_out = (valid & (is_top | point.x.gt(previous.x))).named("leads_out");
    let closes = is_root.delayed_reset("closes");
    let valid = closes | (valid & (is_top | point.x.ne(previous.x)));
    (
        Vertex { valid, point: lower.if_else(leads_out, upper) },
        (is_root & is_right).delayed_reset("closes_hull"),
    )
}
