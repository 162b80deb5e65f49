//! Monotone chains as linked lists in one pool, so that a blob needs no memory of its own.

use crate::chain::{Point, turn, y};

/// A chain's newest vertex, and the place in the pool of the one before it.
#[derive(Clone, Copy, Default)]
pub struct Chain {
    pub top: Point,
    below: u32,
}

/// No vertex has this place.
const NONE: u32 = u32::MAX;

impl Chain {
    pub fn new(top: Point) -> Self {
        Self { top, below: NONE }
    }
}

#[derive(Default)]
pub struct Pool {
    nodes: Vec<Chain>,
    merged: Vec<Point>,
}

impl Pool {
    pub fn clear(&mut self) {
        self.nodes.clear();
    }

    fn rest(&self, chain: Chain) -> Option<Chain> {
        self.nodes.get(chain.below as usize).copied()
    }

    /// From the newest to the first.
    pub fn vertices(&self, chain: Chain) -> impl Iterator<Item = Point> {
        std::iter::successors(Some(chain), |&chain| self.rest(chain)).map(|chain| chain.top)
    }

    /// `chain`, whose turns all have the sign `SIGN`, with `point` on a later line.
    #[inline(always)]
    pub fn extend<const SIGN: i32>(&mut self, chain: Chain, point: Point) -> Chain {
        self.nodes.push(chain);
        let mut below = self.nodes.len() as u32 - 1;
        let is_kept = |own: Chain| {
            self.rest(own).is_none_or(|rest| SIGN * turn(rest.top, own.top, point) > 0)
        };
        // The first test is the hardest to predict, so it takes no branch.
        below = std::hint::select_unpredictable(is_kept(chain), below, chain.below);
        while !is_kept(self.nodes[below as usize]) {
            below = self.nodes[below as usize].below;
        }
        Chain { top: point, below }
    }

    /// Whether no vertex of `b` lies outside `a`, which starts no later. A doubt counts as no.
    fn covers<const SIGN: i32>(&self, mut a: Chain, b: Chain) -> bool {
        self.vertices(b).all(|vertex| {
            while let Some(rest) = self.rest(a) {
                if y(rest.top) <= y(vertex) {
                    return SIGN * turn(rest.top, vertex, a.top) <= 0;
                }
                a = rest;
            }
            false
        })
    }

    /// The chain around two that end on the same line, of which `a` starts no later.
    pub fn merge<const SIGN: i32>(&mut self, a: Chain, b: Chain) -> Chain {
        if self.covers::<SIGN>(a, b) {
            return a;
        }
        let mut merged = std::mem::take(&mut self.merged);
        let (mut a, mut b) = (Some(a), Some(b));
        while let (Some(first), Some(second)) = (a, b) {
            let (p, q) = (first.top, second.top);
            merged.push(if y(p) == y(q) && SIGN < 0 { p.min(q) } else { p.max(q) });
            a = if y(p) >= y(q) { self.rest(first) } else { a };
            b = if y(q) >= y(p) { self.rest(second) } else { b };
        }
        let oldest = a.or(b).or_else(|| merged.pop().map(Chain::new)).unwrap_or_default();
        let chain =
            merged.drain(..).rfold(oldest, |chain, point| self.extend::<SIGN>(chain, point));
        self.merged = merged;
        chain
    }
}
