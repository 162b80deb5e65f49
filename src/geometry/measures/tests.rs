use proptest::prelude::*;

use super::*;
use crate::geometry::bound::{large_polygon, lopsided_polygon};
use crate::geometry::convex_hull;
use crate::testing::{point_sets, seeded};

fn hull_of(points: &[(u16, u16)]) -> Vec<Point> {
    convex_hull(&points.iter().copied().map(Point::from).collect::<Vec<_>>())
}

#[test]
fn a_tilted_block_has_its_sides_angle_and_corners() {
    let hull = hull_of(&[(3, 0), (11, 6), (8, 10), (0, 4)]);
    let measures = Measures::of(&hull);
    assert_eq!((measures.area(), measures.feret, in_pixels(measures.width)), (50.0, 2862, 5.0));
    assert_eq!(measures.along * measures.across, 50 << 16);
    let rectangle = measures.rectangle(&hull);
    assert_eq!(rectangle.angle, 0.75_f64.atan().to_degrees());
    assert!(hull.iter().all(|v| rectangle.corners.contains(&[v.x.into(), v.y.into()])));
}

fn words(measures: Measures) -> Vec<u32> {
    Measures::schema().write(&measures).collect()
}

fn from_words(words: &[u32]) -> Measures {
    Measures::schema().read(words, Measures::default())
}

#[test]
fn a_point_is_its_own_edge_and_a_segment_has_no_width() {
    let point = Point::new(7, 9).word();
    let words = words(Measures::of(&hull_of(&[(7, 9)])));
    assert_eq!(words, [0, 0, 0, point, point, 0, 0, 0, point, point]);
    for (end, angle) in [((9, 4), 0.0), ((4, 9), 90.0), ((4, 0), 90.0), ((0, 8), 135.0)] {
        let hull = hull_of(&[(4, 4), end]);
        let measures = Measures::of(&hull);
        assert_eq!((measures.width, measures.across, measures.along), (0, 0, measures.feret));
        assert_eq!(measures.rectangle(&hull).angle, angle);
    }
}

#[test]
fn every_hull_of_a_small_grid_is_measured_right() {
    for subset in 1..=u16::MAX {
        let lit = (0..16).filter(|pixel| subset >> pixel & 1 == 1);
        let hull = convex_hull(&lit.map(|at| Point::new(at % 4, at / 4)).collect::<Vec<_>>());
        if hull.len() == subset.count_ones() as usize {
            assert_eq!(Measures::of(&hull).first_wrong(&hull), None, "{hull:?}");
        }
    }
}

#[test]
fn the_thinnest_and_the_roundest_hulls_are_measured_right() {
    let grid = "65536x65536".parse().unwrap();
    let sliver = hull_of(&[(0, 0), (65535, 65534), (65534, 65533)]);
    assert_eq!(twice_area(&sliver), 1);
    let whole = hull_of(&[(0, 0), (65535, 0), (65535, 65535), (0, 65535)]);
    assert_eq!(words(Measures::of(&whole))[1], 1);
    for hull in [sliver, whole, large_polygon(grid), lopsided_polygon(grid)] {
        assert_eq!(Measures::of(&hull).first_wrong(&hull), None, "{} vertices", hull.len());
    }
}

#[test]
fn the_reference_notices_each_wrong_word() {
    let hull = hull_of(&[(0, 1), (9, 0), (14, 5), (6, 9), (1, 6)]);
    let right = words(Measures::of(&hull));
    for (index, change) in (0..10).flat_map(|index| [(index, 1), (index, -1)]) {
        let mut words = right.clone();
        words[index] = words[index].wrapping_add_signed(change);
        assert!(from_words(&words).first_wrong(&hull).is_some(), "word {index}");
    }
}

proptest! {
    #![proptest_config(seeded(1024))]

    #[test]
    fn the_calipers_agree_with_brute_force_from_any_start((_, points) in point_sets(24), turn in 0..24usize) {
        let mut hull = convex_hull(&points);
        let measures = Measures::of(&hull);
        prop_assert_eq!(measures.first_wrong(&hull), None);
        prop_assert_eq!(from_words(&words(measures)), measures);
        let turn = turn % hull.len();
        hull.rotate_left(turn);
        prop_assert_eq!(Measures::of(&hull), measures);
    }

    #[test]
    fn the_rectangle_has_the_measured_sides_and_holds_the_hull((_, points) in point_sets(24)) {
        let hull = convex_hull(&points);
        let measures = Measures::of(&hull);
        let Rectangle { corners, angle } = measures.rectangle(&hull);
        prop_assert!((0.0..180.0).contains(&angle));
        for (index, side) in [measures.along, measures.across].repeat(2).into_iter().enumerate() {
            let ([x, y], [next_x, next_y]) = (corners[index], corners[(index + 1) % 4]);
            let (dx, dy) = (next_x - x, next_y - y);
            prop_assert!((-1e-9..1.0 / 256.0).contains(&(dx.hypot(dy) - in_pixels(side))));
            let inside = |v: &Point| dx * (f64::from(v.y) - y) - dy * (f64::from(v.x) - x) > -1e-4;
            prop_assert!(hull.iter().all(inside));
        }
    }
}
