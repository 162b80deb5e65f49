//! Where a hull's rectangle lies, for people and plots. Only the last division is inexact.

use super::{Vector, cross, dot};
use crate::geometry::Point;

/// The enclosing rectangle that lies on one edge of a hull.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// In pixels, in the hull's order. The first two are on the edge's line.
    pub corners: [[f64; 2]; 4],
    /// The direction of the longer side in degrees, from +x toward +y: at least 0 and below 180.
    /// For a square, that of the edge.
    pub angle: f64,
}

impl Rectangle {
    pub(super) fn on_edge([from, to]: [Point; 2], hull: &[Point]) -> Self {
        let edge = if from == to { (1, 0) } else { from.to(to) };
        let range = |product: fn(Vector, Vector) -> i64| {
            let reaches = hull.iter().map(|&vertex| product(edge, from.to(vertex)));
            reaches.fold((0, 0), |(least, most), reach| (reach.min(least), reach.max(most)))
        };
        let ((back, front), (_, top)) = (range(dot), range(cross));
        let norm = dot(edge, edge);
        let corner = |(along, across): (i64, i64)| {
            let x = i64::from(from.x) * norm + along * edge.0 - across * edge.1;
            let y = i64::from(from.y) * norm + along * edge.1 + across * edge.0;
            [x, y].map(|scaled| scaled as f64 / norm as f64)
        };
        let (dx, dy) = if front - back >= top { edge } else { (-edge.1, edge.0) };
        let (dx, dy) = if (dy, dx) < (0, 0) { (-dx, -dy) } else { (dx, dy) };
        Self {
            corners: [(back, 0), (front, 0), (front, top), (back, top)].map(corner),
            angle: (dy as f64).atan2(dx as f64).to_degrees(),
        }
    }
}
