//! The only multipliers: which side of an edge, or of the chord, a point is on.

use crate::circuits::Pair;
use crate::hdl::{Part, Record, record};

/// The cycles from the inputs to the outputs, which come straight from a comparison.
pub const DELAY: usize = 2;

record! {
    pub struct Question<'m> {
        tail: Pair<'m>,
        head: Pair<'m>,
        point: Pair<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Side<'m> {
        /// the point is right of the edge
        beyond,
        in_line,
    }
}

pub fn part<'m>() -> Part<'m, Question<'m>, Side<'m>> {
    let summary = format!(
        "Which side of the edge from tail to head a point is on, by the sign of a cross product, \
         {DELAY} cycles later. It takes a new edge in every cycle. When no cell responds both ends \
         are zero, and every point is in line."
    );
    Part::new("edge_test", summary, |m, Question { tail, head, point }| {
        m.section("The signed vectors from the point to both ends.");
        let to_tail = tail.minus(point).delayed("to_tail");
        let to_head = head.minus(point).delayed("to_head");

        m.section("The cross product is left - right.");
        let left = to_tail.x.signed_mul(to_head.y).delayed("left");
        let right = to_tail.y.signed_mul(to_head.x).delayed("right");

        m.section("The hull lies to the left of its edges, with y up.");
        Side { beyond: left.signed_lt(right), in_line: left.eq(right) }
    })
}
