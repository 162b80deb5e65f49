//! The monotone-chain hull, which every engine is checked against.

use super::{Point, turn};

/// The strict vertices of the convex hull, counter-clockwise with y up, from the smallest `(x, y)`.
///
/// ```
/// use hullgen::{Point, convex_hull};
///
/// let points = [(4, 0), (0, 0), (2, 0), (1, 1), (0, 4)].map(Point::from);
/// assert_eq!(convex_hull(&points), [(0, 0), (4, 0), (0, 4)].map(Point::from));
/// ```
pub fn convex_hull(points: &[Point]) -> Vec<Point> {
    let sorted = sorted_candidates(points);
    if sorted.len() < 3 {
        return sorted;
    }
    let mut hull = left_turns(sorted.iter().copied());
    hull.extend(left_turns(sorted.iter().rev().copied()));
    hull
}

/// Distinct points in order, among them every vertex.
fn sorted_candidates(points: &[Point]) -> Vec<Point> {
    let columns = points.iter().map(|point| usize::from(point.x) + 1).max().unwrap_or(0);
    let mut candidates = if points.len() < columns / 4 {
        let mut sorted = points.to_vec();
        sorted.sort_unstable();
        sorted
    } else {
        column_ends(points, columns)
    };
    candidates.dedup();
    candidates
}

/// Sorts in linear time by keeping only each column's lowest and highest point.
fn column_ends(points: &[Point], columns: usize) -> Vec<Point> {
    let mut spans = vec![(u16::MAX, 0); columns];
    for point in points {
        let (low, high) = &mut spans[usize::from(point.x)];
        (*low, *high) = (point.y.min(*low), point.y.max(*high));
    }
    (0..=u16::MAX)
        .zip(spans)
        .filter(|(_, (low, high))| low <= high)
        .flat_map(|(x, (low, high))| [Point::new(x, low), Point::new(x, high)])
        .collect()
}

/// One side of the hull, without its last point.
fn left_turns(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut chain = Vec::new();
    for point in points {
        while matches!(chain[..], [.., a, b] if turn(a, b, point) <= 0) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

/// The same loop of vertices, started at the smallest `(x, y)`.
pub fn from_smallest(vertices: &[Point]) -> Vec<Point> {
    let start = (0..vertices.len()).min_by_key(|&index| vertices[index]);
    let (before, after) = vertices.split_at(start.unwrap_or(0));
    [after, before].concat()
}

/// Where a point lies with respect to a hull.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Inside,
    Boundary,
    Outside,
}

/// Locates `point` against the counter-clockwise `hull`, which may have fewer than three vertices.
pub fn locate(point: Point, hull: &[Point]) -> Location {
    let edges = hull.iter().zip(hull.iter().cycle().skip(1));
    let between_ends = hull.iter().any(|&v| v <= point) && hull.iter().any(|&v| v >= point);
    match edges.map(|(&a, &b)| turn(a, b, point)).min() {
        Some(1..) => Location::Inside,
        Some(0) if between_ends => Location::Boundary,
        _ => Location::Outside,
    }
}

/// How many pixels `point` lies outside `hull`. Only reports on approximations use it.
pub fn distance_outside(point: Point, hull: &[Point]) -> f64 {
    if locate(point, hull) != Location::Outside {
        return 0.0;
    }
    let to_edge = |(&a, &b): (&Point, &Point)| {
        let (length, from_a, from_b) =
            (a.squared_distance(b), a.squared_distance(point), b.squared_distance(point));
        if (from_a - from_b).abs() >= length {
            (from_a.min(from_b) as f64).sqrt()
        } else {
            turn(a, b, point).abs() as f64 / (length as f64).sqrt()
        }
    };
    hull.iter().zip(hull.iter().cycle().skip(1)).map(to_edge).fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{point_sets, seeded};

    #[test]
    fn degenerate_sets_keep_only_their_ends() {
        let [a, b, c] = [(1, 1), (2, 2), (3, 3)].map(Point::from);
        assert_eq!(convex_hull(&[]), []);
        assert_eq!(convex_hull(&[b, b, b]), [b]);
        assert_eq!(convex_hull(&[c, a, b, a]), [a, c]);
        assert_eq!(locate(b, &[a, c]), Location::Boundary);
        assert_eq!(locate(c, &[a, b]), Location::Outside);
        assert_eq!(locate(a, &[a]), Location::Boundary);
        assert_eq!(locate(a, &[]), Location::Outside);
    }

    #[test]
    fn distance_is_to_the_nearest_edge_or_vertex() {
        let square = [(0, 0), (4, 0), (4, 4), (0, 4)].map(Point::from);
        let distances =
            [(2, 2), (6, 1), (7, 8)].map(|point| distance_outside(point.into(), &square));
        assert_eq!(distances, [0.0, 2.0, 5.0]);
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn the_hull_is_strictly_convex_and_holds_every_point((_, points) in point_sets(40)) {
            let hull = convex_hull(&points);
            prop_assert_eq!(hull.first(), points.iter().min());
            prop_assert!(hull.iter().all(|vertex| points.contains(vertex)));
            prop_assert!(points.iter().all(|&point| locate(point, &hull) != Location::Outside));
            for i in (0..hull.len()).filter(|_| hull.len() > 2) {
                prop_assert!(turn(hull[i], hull[(i + 1) % hull.len()], hull[(i + 2) % hull.len()]) > 0);
            }
        }
    }
}
