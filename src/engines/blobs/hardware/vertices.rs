//! The second pass over a finished blob's chains: up the left side, and down the right.

use super::chains::Visit;
use super::survey::Survey;
use crate::circuits::Pair;
use crate::geometry::blobs::Outline;
use crate::hdl::{Module, Record, Signal, Stream};

/// The hull's vertices. A node may be shown only while the stream is not valid.
pub fn vertices<'m>(
    m: &'m Module,
    outline: Outline,
    survey: Survey<'m>,
    visit: Visit<'m>,
) -> Stream<'m, Pair<'m>> {
    m.section("The node that was poured last.");
    let is_first = m.reg_reset("starts_chain", 1, 1);
    let (node, is_right) = (visit.point.reg_like("node"), m.reg("node_is_right", 1));
    m.when(visit.valid, || {
        is_first.set(visit.is_last);
        node.set(visit.point);
        is_right.set(visit.is_right);
    });
    let unmirrored = |point: Pair<'m>| Pair { x: is_right.mux(point.x, !point.x), y: point.y };
    let is_due = m.reg_reset("vertex_is_due", 1, 0);
    if outline == Outline::Centres {
        let vertices = Stream::new("vertex", is_due, unmirrored(node));
        let is_shared = (is_first & survey.pointed_top) | (visit.is_last & survey.pointed_bottom);
        m.when(vertices.ready, || is_due.set(0));
        m.when(visit.valid, || is_due.set(!(visit.is_right & is_shared)));
        return vertices;
    }

    m.section(
        "Corners. An edge that leads outward gives the near corner of the pixel at its end, and one \
         that leads inward the far corner of the pixel at its start. A chain begins with a near \
         corner and ends with a far one.",
    );
    let (previous, leads_out) = (node.reg_like("previous"), m.reg("leads_out", 1));
    let end_is_due = m.reg_reset("end_is_due", 1, 0);
    let pixel = unmirrored(previous.if_else(is_due & !leads_out, node));
    let is_lower = ((is_due & leads_out) ^ is_right).named("is_lower");
    let beyond =
        |own: Signal<'m>, step: Signal<'m>| own.zext(own.width() + 1) + step.zext(own.width() + 1);
    let corner = Pair { x: beyond(pixel.x, is_right), y: beyond(pixel.y, is_lower) };
    let vertices = Stream::new("vertex", is_due | end_is_due, corner.named("corner"));
    m.when(visit.valid, || {
        previous.set(node);
        leads_out.set(is_first | visit.point.x.gt(node.x));
        is_due.set(is_first | visit.point.x.ne(node.x));
        end_is_due.set(visit.is_last);
    })
    .else_when(vertices.ready, || {
        is_due.set(0);
        end_is_due.set(end_is_due & is_due);
    });
    vertices
}
