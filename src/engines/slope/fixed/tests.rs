use proptest::prelude::*;

use super::*;
use crate::cosim::Backend;
use crate::engines::slope::tests::sent;
use crate::engines::testing::{assert_hull, assert_verifies, core};
use crate::geometry::bound::large_polygon;
use crate::geometry::shapes::ellipse;
use crate::geometry::{convex_hull, distance_outside, from_smallest};
use crate::testing::{point_sets, points_on, seeded};

fn step(text: &str) -> Step {
    text.parse().unwrap()
}

fn error(slopes: &[Direction], points: &[Point]) -> f64 {
    let hull = distinct_winners(slopes, points);
    points.iter().map(|&point| distance_outside(point, &hull)).fold(0.0, f64::max)
}

#[test]
fn the_bank_counts_are_the_papers_and_the_fewest() {
    assert_eq!(Step::HALF_DEGREE.slope_count(), 359);
    assert_eq!(step("15deg").slope_count(), 11);
    assert_eq!(step("7deg").slope_count(), 25);
    assert_eq!(Fixed::exact("16x16".parse().unwrap(), 1).banks, 96);
}

#[test]
fn a_step_prints_as_it_is_read() {
    for (text, printed) in
        [(".50deg", "0.5deg"), ("15 °", "15deg"), ("0.0072179deg", "0.0072179deg")]
    {
        assert_eq!(step(text).to_string(), printed);
    }
}

#[test]
fn the_papers_example_path_is_found_with_15_degree_steps() {
    // The edges run at 41, 23, -30 and -69 degrees.
    let path = [(0, 100), (100, 187), (200, 229), (300, 171), (350, 41)];
    let hull = [path[0], path[4], path[3], path[2], path[1]];
    assert_hull(&core("slope --directions 15deg"), &path, &hull);
}

#[test]
fn the_bottom_path_comes_first() {
    let core = core("slope --directions exact --resolution 8x8");
    assert_eq!(sent(&core, &[(7, 7), (0, 7), (7, 0), (0, 0)]), [(0, 0), (7, 0), (7, 7), (0, 7)]);
}

#[test]
fn half_a_degree_misses_the_flattest_vertex_and_finds_steep_edges() {
    let core = core("slope --directions 0.5deg --resolution 512x512");
    assert_hull(&core, &[(0, 0), (256, 255), (511, 509)], &[(0, 0), (511, 509)]);
    let steep = [(0, 250), (1, 0), (2, 250), (1, 511)];
    assert_hull(&core, &steep, &steep);
}

#[test]
fn a_flat_triangle_comes_close_to_the_error_bound() {
    // Its edges lie just inside 35 and 40 degrees, and its base is the grid's diagonal.
    let (grid, step) = (Resolution::new(1588, 1219).unwrap(), step("5deg"));
    let triangle = [(0, 0), (768, 642), (1587, 1218)].map(Point::from);
    let share = error(&step.slopes(grid), &triangle) / step.error_bound(grid);
    assert!((0.93..=1.0).contains(&share), "{share}");
}

#[test]
fn a_beat_goes_in_every_clock_and_doubling_the_lanes_adds_a_cycle() {
    let points = ellipse("8x8".parse().unwrap(), 64);
    let vertices = convex_hull(&points).len() as u64;
    for (lanes, fixed_cycles) in [(1, 8), (2, 10), (4, 11), (8, 12), (64, 15)] {
        let core = core(&format!("slope --directions exact --resolution 8x8 --lanes {lanes}"));
        let expected = Cycles::streaming(64 / lanes, fixed_cycles + vertices);
        assert_eq!(core.simulate(&points).unwrap().cycles, expected);
    }
}

#[test]
fn half_a_degree_takes_a_beat_every_clock() {
    let points = ellipse(Resolution::VGA, 500);
    let run = core("slope --directions 0.5deg").simulate(&points).unwrap();
    assert!(run.matches);
    assert_eq!(run.cycles, Cycles::streaming(500, 11 + run.hull.len() as u64));
}

#[test]
fn more_banks_than_one_loop_holds_are_exact() {
    let grid = Resolution::new(52, 52).unwrap();
    assert!(Fixed::exact(grid, 1).banks > 1024);
    let core = core(&format!("slope --directions exact --resolution {grid}"));
    let run = core.simulate(&large_polygon(grid)).unwrap();
    assert!(run.matches && run.hull == large_polygon(grid));
    assert_verifies(&core, Backend::Builtin, 5);
}

fn small_point_sets() -> impl Strategy<Value = (Resolution, Vec<Point>)> {
    let grids =
        (2..24u32, 2..24u32).prop_map(|(width, height)| Resolution::new(width, height).unwrap());
    grids.prop_flat_map(|grid| (Just(grid), prop::collection::vec(points_on(grid), 1..30)))
}

fn steps() -> impl Strategy<Value = Step> {
    prop_oneof![50..1000u32, 1000..=9000u32]
        .prop_map(|hundredths| step(&format!("{}deg", f64::from(hundredths) / 100.0)))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_exact_circuit_is_exact((grid, points) in small_point_sets(), lanes in 1..6usize) {
        let core = core(&format!("slope --directions exact --resolution {grid} --lanes {lanes}"));
        let run = core.simulate(&points).unwrap();
        prop_assert!(run.matches);
        prop_assert_eq!(run.hull, convex_hull(&points));
    }

    #[test]
    fn the_approximate_circuit_matches_its_model((grid, points) in point_sets(30), step in steps(), lanes in 1..4usize) {
        let core = core(&format!("slope --directions {step} --resolution {grid} --lanes {lanes}"));
        prop_assert!(core.simulate(&points).unwrap().matches);
    }

    #[test]
    fn an_approximation_is_true_vertices_in_order_within_the_bound((grid, points) in point_sets(30), step in steps()) {
        let slopes = step.slopes(grid);
        for points in [points, ellipse(grid, 200)] {
            let hull = distinct_winners(&slopes, &points);
            let mut exact = convex_hull(&points);
            exact.retain(|vertex| hull.contains(vertex));
            prop_assert_eq!(from_smallest(&hull), exact);
            prop_assert!(error(&slopes, &points) <= step.error_bound(grid));
        }
    }
}
