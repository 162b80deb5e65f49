//! Rotating calipers, step for step as the hardware turns them.
//!
//! Four jaws at right angles rest on the hull. Each step turns them until one lies flat on an edge,
//! and moves that jaw to the edge's end. A quarter turn meets every edge once.

use std::cmp::Ordering;

use super::{FRACTION_BITS, Measures, Vector, cross, dot, twice_area};
use crate::geometry::Point;

/// The calipers with one jaw flat on an edge.
struct Pose {
    edge: [Point; 2],
    /// The vertices under that jaw and the opposite one, the lower-numbered jaw first.
    ends: [Point; 2],
    /// The edge's squared length.
    norm: u128,
    /// The hull's extent along the edge, times the edge's length.
    along: u128,
    across: u128,
}

impl Pose {
    fn compare_areas(&self, other: &Self) -> Ordering {
        (self.along * self.across * other.norm).cmp(&(other.along * other.across * self.norm))
    }

    fn squared_span(&self) -> u128 {
        self.ends[0].squared_distance(self.ends[1]).unsigned_abs().into()
    }
}

/// `hull` has at least two vertices. The first of several equal poses wins.
pub fn measure(hull: &[Point]) -> Measures {
    let mut calipers = Calipers::upright(hull);
    let first = calipers.step();
    // Both edges of a segment are the same line.
    let more = if hull.len() == 2 { 0 } else { hull.len() - 1 };
    let others: Vec<_> = (0..more).map(|_| calipers.step()).collect();
    let best = |is_better: fn(&Pose, &Pose) -> bool| {
        others.iter().fold(&first, |best, pose| if is_better(pose, best) { pose } else { best })
    };
    let longest = best(|pose, best| pose.squared_span() > best.squared_span());
    let smallest = best(|pose, best| pose.compare_areas(best).is_lt());
    let width_of = |pose: &Pose| length(pose.across, pose.norm);
    Measures {
        twice_area: twice_area(hull),
        feret: length(longest.squared_span(), longest.squared_span()),
        feret_ends: longest.ends,
        width: others.iter().map(width_of).fold(width_of(&first), u32::min),
        along: length(smallest.along, smallest.norm),
        across: width_of(smallest),
        edge: smallest.edge,
    }
}

/// `floor(256 * reach / sqrt(norm))`
fn length(reach: u128, norm: u128) -> u32 {
    ((reach * reach) << (2 * FRACTION_BITS)).checked_div(norm).map_or(0, u128::isqrt) as u32
}

struct Calipers<'a> {
    hull: &'a [Point],
    /// The index of the vertex under each jaw. Jaw `k` starts out pointing `k` right angles from +x.
    jaws: [usize; 4],
}

impl<'a> Calipers<'a> {
    fn upright(hull: &'a [Point]) -> Self {
        let least = |key: fn(Vector) -> Vector| {
            let keyed = (0..hull.len()).map(|index| (key(Point::default().to(hull[index])), index));
            keyed.min().map_or(0, |(_, index)| index)
        };
        let jaws = [
            least(|(x, y)| (y, x)),
            least(|(x, y)| (-x, y)),
            least(|(x, y)| (-y, -x)),
            least(|(x, y)| (x, -y)),
        ];
        Self { hull, jaws }
    }

    fn step(&mut self) -> Pose {
        let jaw = self.next_to_lie_flat();
        let (edge, own, other) = (self.heading(jaw), self.ends(jaw), self.ends(jaw + 1));
        let size = |product: i64| u128::from(product.unsigned_abs());
        let pose = Pose {
            edge: [self.jaws[jaw], self.ahead(jaw)].map(|index| self.hull[index]),
            ends: own,
            norm: size(dot(edge, edge)),
            along: size(dot(edge, other[0].to(other[1]))),
            across: size(cross(edge, own[0].to(own[1]))),
        };
        self.jaws[jaw] = self.ahead(jaw);
        pose
    }

    /// A knockout: each jaw against the opposite one, then the two winners.
    fn next_to_lie_flat(&self) -> usize {
        let [even, odd] = [0, 1].map(|jaw| {
            if cross(self.heading(jaw + 2), self.heading(jaw)) < 0 { jaw + 2 } else { jaw }
        });
        let is_obtuse = dot(self.heading(even), self.heading(odd)) < 0;
        if is_obtuse == (odd == even + 1) { even } else { odd }
    }

    fn ahead(&self, jaw: usize) -> usize {
        (self.jaws[jaw] + 1) % self.hull.len()
    }

    /// The edge that leaves the vertex under `jaw`.
    fn heading(&self, jaw: usize) -> Vector {
        self.hull[self.jaws[jaw]].to(self.hull[self.ahead(jaw)])
    }

    fn ends(&self, jaw: usize) -> [Point; 2] {
        [jaw % 2, jaw % 2 + 2].map(|jaw| self.hull[self.jaws[jaw]])
    }
}
