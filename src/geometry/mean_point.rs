//! The mean-point hull of Singh, Sarkar and Das: a second reference, which shares only `turn`
//! with the monotone chain. `docs/mean-point.md` lists where it departs from the paper.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use super::{Point, from_smallest, turn};

/// The same vertices as [`convex_hull`](super::convex_hull), from the same start, found by
/// growing a ring around the mean of the points.
pub fn mean_point_hull(points: &[Point]) -> Vec<Point> {
    let (Some(&leftmost), Some(&rightmost)) = (points.iter().min(), points.iter().max()) else {
        return Vec::new();
    };
    if leftmost == rightmost {
        return vec![leftmost];
    }
    let mean = Mean::of(points);
    let mut ring = Ring(BTreeSet::from([mean.spoke(rightmost), mean.spoke(leftmost)]));
    let mut quadrants = quadrants_by_distance(mean, points);
    while quadrants.iter().any(|list| !list.is_empty()) {
        for (_, farthest) in quadrants.iter_mut().filter_map(Vec::pop) {
            ring.insert(mean.spoke(farthest));
        }
    }
    from_smallest(&ring.0.iter().map(|spoke| spoke.tip).collect::<Vec<_>>())
}

/// Each quadrant's points with their squared distances, nearest first. A point at the mean has no
/// angle, and is no vertex.
fn quadrants_by_distance(mean: Mean, points: &[Point]) -> [Vec<(i128, Point)>; 4] {
    let mut lists = [const { Vec::new() }; 4];
    for spoke in points.iter().map(|&point| mean.spoke(point)) {
        if let Some(quadrant) = spoke.quadrant() {
            lists[quadrant].push((spoke.squared_length(), spoke.tip));
        }
    }
    for list in &mut lists {
        list.sort_unstable_by_key(|&(distance, _)| distance);
    }
    lists
}

/// The mean as sums and a count, so that nothing is divided.
#[derive(Clone, Copy)]
struct Mean {
    sum_x: i64,
    sum_y: i64,
    count: i64,
}

impl Mean {
    fn of(points: &[Point]) -> Self {
        Self {
            sum_x: points.iter().map(|point| i64::from(point.x)).sum(),
            sum_y: points.iter().map(|point| i64::from(point.y)).sum(),
            count: points.len() as i64,
        }
    }

    fn spoke(self, tip: Point) -> Spoke {
        let dx = self.count * i64::from(tip.x) - self.sum_x;
        let dy = self.count * i64::from(tip.y) - self.sum_y;
        Spoke { dx, dy, tip }
    }
}

/// The vector from the mean to `tip`, times the count. Spokes compare by angle alone.
#[derive(Clone, Copy)]
struct Spoke {
    dx: i64,
    dy: i64,
    tip: Point,
}

impl Spoke {
    /// Counted counter-clockwise; each quadrant owns the half-axis that it starts at.
    fn quadrant(self) -> Option<usize> {
        match (self.dx, self.dy) {
            (1.., 0..) => Some(0),
            (..=0, 1..) => Some(1),
            (..0, ..=0) => Some(2),
            (0.., ..0) => Some(3),
            (0, 0) => None,
        }
    }

    fn squared_length(self) -> i128 {
        product(self.dx, self.dx) + product(self.dy, self.dy)
    }

    /// Positive when `other` is less than half a turn counter-clockwise from this spoke.
    fn cross(self, other: Self) -> i128 {
        product(self.dx, other.dy) - product(self.dy, other.dx)
    }

    /// Whether the tip is in the triangle of the mean and two other tips, and so is no vertex.
    /// A right turn alone proves nothing while the ring does not yet surround the mean.
    fn is_covered_by(self, before: Self, after: Self) -> bool {
        turn(before.tip, self.tip, after.tip) <= 0
            && before.cross(self) > 0
            && self.cross(after) > 0
    }
}

fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl Ord for Spoke {
    fn cmp(&self, other: &Self) -> Ordering {
        self.quadrant().cmp(&other.quadrant()).then_with(|| 0.cmp(&self.cross(*other)))
    }
}

impl PartialOrd for Spoke {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Spoke {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Spoke {}

/// The candidate vertices by angle; never fewer than two, and none covered by its neighbours.
/// It is a search tree, where the paper's linked list makes points in convex position quadratic.
struct Ring(BTreeSet<Spoke>);

impl Ring {
    fn insert(&mut self, new: Spoke) {
        // Each quadrant is taken farthest first, so the spoke already at this angle is no shorter.
        let after = self.first_of(self.0.range(new..).next());
        if after == new || new.is_covered_by(self.before(new), after) {
            return;
        }
        self.0.insert(new);
        while let next = self.after(new)
            && next.is_covered_by(new, self.after(next))
        {
            self.0.remove(&next);
        }
        while let previous = self.before(new)
            && previous.is_covered_by(self.before(previous), new)
        {
            self.0.remove(&previous);
        }
    }

    fn before(&self, spoke: Spoke) -> Spoke {
        *self.0.range(..spoke).next_back().or_else(|| self.0.last()).expect("the ring has spokes")
    }

    fn after(&self, spoke: Spoke) -> Spoke {
        self.first_of(self.0.range((Excluded(spoke), Unbounded)).next())
    }

    /// The spoke that a forward search found, or else the one that it wraps around to.
    fn first_of(&self, found: Option<&Spoke>) -> Spoke {
        *found.or_else(|| self.0.first()).expect("the ring has spokes")
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::convex_hull;
    use crate::testing::{point_sets, seeded};

    fn assert_hull(points: &[(u16, u16)], hull: &[(u16, u16)]) {
        let convert = |list: &[(u16, u16)]| list.iter().map(|&p| p.into()).collect::<Vec<Point>>();
        assert_eq!(mean_point_hull(&convert(points)), convert(hull));
    }

    #[test]
    fn left_turns_stay_and_right_turns_go() {
        assert_hull(&[(0, 0), (8, 0), (4, 8), (4, 1)], &[(0, 0), (8, 0), (4, 8)]);
    }

    #[test]
    fn a_deletion_steps_back_to_the_corner_before() {
        let points = [(2, 0), (4, 12), (13, 9), (11, 8), (8, 5)];
        assert_hull(&points, &[(2, 0), (13, 9), (4, 12)]);
    }

    #[test]
    fn mid_edge_points_the_mean_and_nearer_points_at_equal_angles_are_dropped() {
        let grid: Vec<_> = (0..25).map(|i| (i % 5, i / 5)).collect();
        assert_hull(&grid, &[(0, 0), (4, 0), (4, 4), (0, 4)]);
        assert_hull(&[(2, 2), (1, 1), (0, 0), (3, 3), (4, 4)], &[(0, 0), (4, 4)]);
        assert_hull(&[(7, 7), (7, 7)], &[(7, 7)]);
    }

    #[test]
    fn a_mean_a_hair_inside_an_edge_is_still_inside() {
        let corners = [(0, 0), (65534, 65533), (65535, 65534)];
        let mut points = [corners[0], corners[2]].repeat(50_000);
        points.push(corners[1]);
        assert_hull(&points, &corners);
    }

    #[test]
    fn every_subset_of_a_4x4_grid_equals_the_monotone_chain() {
        for subset in 0..=u16::MAX {
            let present = (0..16).filter(|i| subset >> i & 1 == 1);
            let points: Vec<_> = present.map(|i| Point::new(i % 4, i / 4)).collect();
            assert_eq!(mean_point_hull(&points), convex_hull(&points), "{points:?}");
        }
    }

    #[test]
    fn points_in_convex_position_all_stay() {
        let parabola: Vec<_> = (0..=510).map(|x: u16| (x, x.abs_diff(255).pow(2))).collect();
        assert_hull(&parabola, &parabola);
    }

    proptest! {
        #![proptest_config(seeded(2048))]

        #[test]
        fn it_equals_the_monotone_chain((_, points) in point_sets(60)) {
            prop_assert_eq!(mean_point_hull(&points), convex_hull(&points));
        }
    }
}
