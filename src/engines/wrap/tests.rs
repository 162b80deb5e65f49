use proptest::prelude::*;

use crate::cosim::Backend;
use crate::engines::testing::{
    assert_hull, assert_lints_clean, assert_verifies, core, play, simulate, uniform_sets,
};
use crate::geometry::shapes::ellipse;
use crate::geometry::{Point, Resolution, convex_hull};
use crate::protocols::sets::PointSet;
use crate::protocols::{Answer, Status};
use crate::testing::{point_sets, seeded};

/// The vertices in the order that the circuit sends them.
fn sent(points: &[(u16, u16)]) -> Vec<(u16, u16)> {
    let set = PointSet::request(points.iter().copied().map(Point::from).collect());
    let outcome = play(&core("wrap --resolution 16x16 --points 8"), vec![set]);
    outcome.answers[0].vertices().iter().map(|vertex| (vertex.x, vertex.y)).collect()
}

fn latency(design: &str, points: &[Point]) -> u64 {
    core(design).simulate(points).unwrap().cycles.latency
}

#[test]
fn the_hull_starts_farthest_from_the_seed_and_turns_left() {
    assert_eq!(sent(&[(2, 1), (0, 0), (9, 0), (9, 9), (0, 9)]), [(9, 9), (0, 9), (0, 0), (9, 0)]);
    assert_eq!(sent(&[(8, 1), (0, 0), (9, 0), (9, 9), (0, 9)]), [(0, 9), (0, 0), (9, 0), (9, 9)]);
}

#[test]
fn of_equally_far_points_the_earliest_is_the_first_mother() {
    assert_eq!(sent(&[(4, 4), (8, 0), (0, 0), (8, 8), (0, 8)])[0], (8, 0));
}

#[test]
fn equal_angles_go_to_the_farthest_point() {
    assert_eq!(
        sent(&[(0, 0), (3, 3), (9, 9), (6, 6), (9, 4), (9, 0), (5, 0)]),
        [(9, 9), (0, 0), (9, 0)]
    );
}

#[test]
fn degenerate_sets_are_exact() {
    let core = core("wrap --resolution 65536x65536 --points 5");
    assert_hull(&core, &[(7, 7)], &[(7, 7)]);
    assert_hull(&core, &[(7, 7); 5], &[(7, 7)]);
    assert_hull(&core, &[(65535, 0), (0, 65535), (65535, 0)], &[(0, 65535), (65535, 0)]);
    assert_hull(&core, &[(4, 2), (4, 9), (4, 0), (4, 5)], &[(4, 0), (4, 9)]);
    let sliver = [(0, 0), (65534, 65533), (65535, 65534)];
    assert_hull(&core, &sliver, &sliver);
}

#[test]
fn a_faulty_set_gets_its_first_fault_and_leaves_no_trace() {
    let (good, off) = (Point::new(1, 1), Point::new(8, 0));
    let sets =
        [vec![good, off, good], vec![good, good, good, off], vec![good, good, off], vec![good]];
    let outcome =
        play(&core("wrap --resolution 8x8 --points 2"), sets.map(PointSet::request).to_vec());
    let faults = [Status::OutOfRange, Status::Overflow, Status::OutOfRange].map(Answer::from);
    assert_eq!(outcome.answers, [&faults[..], &[Answer::hull(&[good])]].concat());
}

#[test]
fn a_vertex_costs_40_cycles_at_640x480_whatever_the_capacity() {
    let circle = ellipse(Resolution::VGA, 16);
    assert_eq!(latency("wrap --points 16", &circle), 40 * 16 + 10);
    assert_eq!(latency("wrap --points 64", &circle), 40 * 16 + 10);
    assert_eq!(latency("wrap --points 16 --digits 4", &circle), 16 * 16 + 10);
}

#[test]
fn an_early_exit_takes_under_13_cycles_a_vertex_on_uniform_points() {
    let (core, sets) = (core("wrap --points 32 --early-exit"), uniform_sets(100, 32));
    let predictions = core.design.engine.predict(&sets);
    let latency: u64 = predictions.iter().map(|set| set.timing.cycles().latency).sum();
    let vertices: usize = play(&core, sets).answers.iter().map(|hull| hull.words.len()).sum();
    assert!(latency < 13 * vertices as u64, "{latency} cycles for {vertices} vertices");
}

#[test]
fn an_early_exit_needs_every_digit_only_for_a_repeated_vertex() {
    let [a, b] = [Point::new(0, 0), Point::new(9, 9)];
    let early = |points: &[Point]| latency("wrap --points 4 --early-exit", points);
    // With no rival the quadrant digits decide: the first of them, or for a U-turn the second.
    assert_eq!(early(&[a, b]), 7 + 8 + 10);
    assert_eq!(early(&[a, b, b]), 7 + 40 + 10);
    assert_eq!(early(&[a, b, b, a]), latency("wrap --points 4", &[a, b, b, a]));
}

#[test]
fn the_largest_network_is_exact() {
    let points = ellipse("65536x65536".parse().unwrap(), 8);
    let mut crowd = vec![Point::new(30000, 30000); super::MOST_POINTS - points.len()];
    crowd.extend(&points);
    let run =
        core("wrap --resolution 65536x65536 --points 512 --digits 8").simulate(&crowd).unwrap();
    assert!(run.matches && run.hull == convex_hull(&points));
}

#[test]
fn odd_sizes_verify_and_lint_clean() {
    for design in [
        "wrap --resolution 2x2 --points 1",
        "wrap --resolution 2x65536 --points 2 --digits 8 --reset sync-low",
        "wrap --resolution 5x3 --points 7 --digits 3 --reset async-low",
        "wrap --resolution 65536x65536 --points 9 --digits 4",
        "wrap --resolution 2x2 --points 1 --digits 8 --early-exit",
        "wrap --resolution 5x3 --points 7 --digits 3 --early-exit --reset async-low",
        "wrap --resolution 65536x65536 --points 9 --digits 8 --early-exit",
    ] {
        assert_verifies(&core(design), Backend::Builtin, 300);
        assert_verifies(&core(design), Backend::Icarus, 8);
        assert_lints_clean(&core(design));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn hulls_are_exact_and_within_the_latency_bound((grid, points) in point_sets(20), spare in 0..3usize, digits in 1..=8usize) {
        let core = core(&format!("wrap --resolution {grid} --points {} --digits {digits}", points.len() + spare));
        let run = simulate(&core, &Vec::from_iter(points.iter().map(|point| (point.x, point.y))));
        prop_assert_eq!(&run.hull, &convex_hull(&points));
        prop_assert!(run.cycles.latency as usize <= (3 * grid.bits() + 12) * (run.hull.len() + 1));
    }

    #[test]
    fn an_early_exit_gives_the_same_hull_and_is_never_slower((grid, points) in point_sets(20), digits in 1..=8usize) {
        let design = format!("wrap --resolution {grid} --points {} --digits {digits}", points.len());
        let set = vec![PointSet::request(points)];
        let fixed = core(&design).design.engine.predict(&set).remove(0);
        let early = core(&format!("{design} --early-exit"));
        prop_assert!(early.design.engine.predict(&set)[0].timing.last_out <= fixed.timing.last_out);
        prop_assert_eq!(play(&early, set).answers, [fixed.answer]);
    }
}
