//! The turn test, in three steps with a register after each.
//!
//! A vertex stays on its chain if it lies strictly outside the line from the vertex below it to a
//! new point. Otherwise that point hides it.

use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Signal, record};

/// The way from `vertex` down to `point`. Its x is signed.
pub fn way<'m>(vertex: Pair<'m>, point: Pair<'m>) -> Pair<'m> {
    Pair { x: point.minus(vertex).x, y: point.y - vertex.y }
}

/// Whether line `own` comes before `other`. On a belt they wrap, and are less than a slice apart.
pub fn is_before<'m>(shape: Shape, own: Signal<'m>, other: Signal<'m>) -> Signal<'m> {
    if shape.is_continuous { (own - other).msb() } else { own.lt(other) }
}

record! {
    /// The slopes of two ways to one point, over a common denominator.
    #[derive(Copy)]
    pub struct Slopes<'m> {
        own,
        below,
    }
}

fn product<'m>(dx: Signal<'m>, dy: Signal<'m>) -> Signal<'m> {
    dx.signed_mul(dy.zext(dy.width() + 1))
}

impl<'m> Slopes<'m> {
    pub fn of(own: Pair<'m>, below: Pair<'m>) -> Self {
        Self { own: product(own.x, below.y), below: product(below.x, own.y) }
    }

    /// For a vertex in the line above the point, which saves a multiplier.
    pub fn from_line_above(dx: Signal<'m>, below: Pair<'m>) -> Self {
        Self { own: product(dx, below.y), below: below.x }
    }

    pub fn stays(self) -> Signal<'m> {
        self.own.signed_lt(self.below.sext(self.own.width()))
    }
}
