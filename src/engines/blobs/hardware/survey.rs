//! The first pass over a finished blob's chains: its box, and the number of its vertices.

use super::chains::Visit;
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::geometry::blobs::Outline;
use crate::hdl::{Module, Record, Signal};

/// What is known once both chains have shown their last node.
#[derive(Clone, Copy)]
pub struct Survey<'m> {
    pub least_x: Signal<'m>,
    pub greatest: Pair<'m>,
    /// A pulse for each vertex of the hull, beyond the [`uncounted`] ones. A pointed top gets two.
    pub counts: Signal<'m>,
    /// Both chains start in one vertex of the hull.
    pub pointed_top: Signal<'m>,
    /// They end in another.
    pub pointed_bottom: Signal<'m>,
}

/// A chain of squares has one vertex more than its chain of centres, unless that has an upright edge.
pub fn uncounted(outline: Outline) -> u64 {
    if outline == Outline::Corners { 2 } else { 0 }
}

struct Side<'m> {
    is_first: Signal<'m>,
    is_upright: Signal<'m>,
    latest: Signal<'m>,
    farthest: Signal<'m>,
}

pub fn survey<'m>(m: &'m Module, shape: Shape, starts: Signal<'m>, visit: Visit<'m>) -> Survey<'m> {
    m.section("The survey. Both chains show their nodes from the last line up, left first.");
    let left = side(m, "left", starts, visit.valid & !visit.is_right, visit.point.x);
    let right = side(m, "right", starts, visit.valid & visit.is_right, visit.point.x);
    let last_line = m.reg("last_line", visit.point.y.width());
    m.when(left.is_first, || last_line.set(visit.point.y));
    let (repeats, pointed_top, pointed_bottom) = match shape.outline {
        Outline::Corners => {
            (left.is_upright | right.is_upright, m.constant(1, 0), m.constant(1, 0))
        }
        Outline::Centres => {
            let meets = (visit.point.x.eq(!left.latest) & !visit.is_last).named("meets_left");
            let pointed_bottom = m.reg("pointed_bottom", 1);
            m.when(right.is_first, || pointed_bottom.set(meets));
            let pointed_top = right.latest.eq(!left.latest).named("pointed_top");
            (right.is_first & meets, pointed_top, pointed_bottom)
        }
    };
    Survey {
        least_x: !left.farthest,
        greatest: Pair { x: right.farthest, y: last_line }.named("greatest"),
        counts: (visit.valid & !repeats).named("counts"),
        pointed_top,
        pointed_bottom,
    }
}

fn side<'m>(
    m: &'m Module,
    name: &str,
    starts: Signal<'m>,
    visits: Signal<'m>,
    x: Signal<'m>,
) -> Side<'m> {
    let reg = |own: &str, width| m.reg(&format!("{name}_{own}"), width);
    let (seen, latest, farthest) =
        (reg("seen", 1), reg("latest", x.width()), reg("farthest", x.width()));
    let visits = visits.named(&format!("{name}_visits"));
    seen.set(!starts & (seen | visits));
    m.when(visits, || {
        latest.set(x);
        m.when(!seen | x.gt(farthest), || farthest.set(x));
    });
    Side { is_first: visits & !seen, is_upright: visits & seen & x.eq(latest), latest, farthest }
}
