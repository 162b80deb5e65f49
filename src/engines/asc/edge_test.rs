//! The only multipliers: which side of an edge the point is on.

use crate::blocks::Pair;
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module};

/// The cycles from the inputs to the outputs.
pub const DELAY: usize = 3;

/// Inputs: `tail`, `head` and `point`, a new set in every cycle. Outputs: `beyond` and `in_line`.
pub fn circuit(board: Resolution) -> Result<Circuit> {
    let summary = format!(
        "Which side of the edge from tail to head a point is on, by the sign of a cross product, \
         {DELAY} cycles later. It takes a new edge in every cycle. When no cell responds both ends \
         are zero, and every point is in line."
    );
    let m = Module::new("edge_test", summary);
    let [tail, head, point] =
        ["tail", "head", "point"].map(|name| Pair::input(&m, name, board.widths()));

    m.section("The signed vectors from the point to both ends.");
    let to_tail = tail.minus(point).delayed("to_tail");
    let to_head = head.minus(point).delayed("to_head");

    m.section("The cross product is left - right.");
    let left = to_tail.x.signed_mul(to_head.y).delayed("left");
    let right = to_tail.y.signed_mul(to_head.x).delayed("right");

    m.section("The hull lies to the left of its edges, with y up.");
    m.output("beyond", left.signed_lt(right).delayed("beyond"))
        .note("the point is right of the edge");
    m.output("in_line", left.eq(right).delayed("in_line"));
    m.finish()
}
