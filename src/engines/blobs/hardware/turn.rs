//! The turn test that both chains share.

use super::chain::{Node, Verdict};
use crate::circuits::Pair;
use crate::hdl::{Part, Record, Signal, record};

const SUMMARY: &str = "\
Decides whether a new point hides a vertex of a chain.

A chain shows its nodes from the top down, on every other cycle, and the other chain uses the \
cycles between. A node stays if it lies strictly outside the line from the node below it to \
`point`. Its verdict comes six cycles after it.";

record! {
    pub struct Question<'m> {
        /// no node has a greater y
        point: Pair<'m>,
        node: Node<'m>,
    }
}

pub fn part<'m>() -> Part<'m, Question<'m>, Verdict<'m>> {
    Part::new("turn", SUMMARY, |m, Question { point, node }| {
        m.section("The way from each node to the point. Each dx is signed, and no dy is negative.");
        let way = Pair { x: point.minus(node.point).x, y: point.y - node.point.y };
        let from_below = way.delayed("from_below");
        let from_top = from_below.delayed("from_other").delayed("from_top");

        m.section("Both slopes over a common denominator.");
        let product = |dx: Signal<'m>, dy: Signal<'m>| dx.signed_mul(dy.zext(dy.width() + 1));
        let top_slope = product(from_top.x, from_below.y).delayed("top_slope");
        let below_slope = product(from_below.x, from_top.y).delayed("below_slope");
        let bulges = top_slope.signed_lt(below_slope).delayed("bulges");

        m.section("The node's own fields keep pace. A root always stays.");
        let late = |signal: Signal<'m>, name: &str, cycles: usize| {
            (1..=cycles).fold(signal, |early, cycle| early.delayed(&format!("{name}_{cycle}")))
        };
        let pops = (!late(node.is_root, "was_root", 5) & !bulges).delayed("pops");
        Verdict { pops, below: late(node.below, "was_below", 6) }
    })
}
