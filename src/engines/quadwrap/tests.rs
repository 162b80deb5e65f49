use proptest::prelude::*;

use super::model::Arcs;
use crate::cosim::Backend;
use crate::engines::testing::{
    assert_hull, assert_lints_clean, assert_verifies, core, play, total_cycles, uniform_sets,
};
use crate::geometry::shapes::ellipse;
use crate::geometry::{Point, convex_hull};
use crate::protocols::sets::PointSet;
use crate::testing::{point_sets, seeded};

fn points(pairs: &[(u16, u16)]) -> Vec<Point> {
    pairs.iter().copied().map(Point::from).collect()
}

#[test]
fn a_subnetwork_is_off_when_its_first_mother_is_the_next_ones() {
    let core = core("quadwrap --resolution 16x16 --points 4");
    for (hull, edges) in [
        (&[(5, 5)][..], [0, 0, 0, 0]),
        (&[(0, 0), (9, 9)], [1, 0, 1, 0]),
        (&[(0, 9), (9, 0)], [0, 1, 0, 1]),
        (&[(0, 0), (9, 2), (4, 9)], [1, 1, 1, 0]),
    ] {
        assert_eq!(Arcs::of(&points(hull)).mothers.map(|arc| arc.len()), edges);
        assert_hull(&core, &[hull, &hull[..1]].concat(), hull);
    }
}

#[test]
fn first_mothers_on_flat_sides_are_vertices() {
    let sides_first = [(4, 0), (8, 4), (4, 8), (0, 4), (8, 8), (0, 0), (0, 8), (8, 0)];
    assert_hull(
        &core("quadwrap --resolution 9x9 --points 8"),
        &sides_first,
        &[(0, 0), (8, 0), (8, 8), (0, 8)],
    );
}

#[test]
fn latency_follows_the_longest_arc() {
    let core = core("quadwrap --points 8");
    let latency = |hull: &[(u16, u16)]| core.simulate(&points(hull)).unwrap().cycles.latency;
    let even = [(2, 0), (5, 0), (7, 2), (7, 5), (5, 7), (2, 7), (0, 5), (0, 2)];
    let lopsided = [0, 1, 2, 3, 4, 5, 6, 7].map(|x| (x, x * x));
    assert_eq!([latency(&even), latency(&lopsided)], [8 + 6 + 3 + 2 * 38, 8 + 6 + 7 * 38]);
}

#[test]
fn a_circle_takes_at_most_two_fifths_of_wraps_latency() {
    let circle = ellipse("480x480".parse().unwrap(), 32);
    for (digits, expected) in [(1, [353, 1290]), (4, [161, 522])] {
        let latency = |engine| {
            core(&format!("{engine} --digits {digits}")).simulate(&circle).unwrap().cycles.latency
        };
        let [quadwrap, wrap] = ["quadwrap", "wrap"].map(latency);
        assert_eq!([quadwrap, wrap], expected);
        assert!(5 * quadwrap <= 2 * wrap);
    }
}

#[test]
fn an_early_exit_takes_under_70_cycles_a_set_of_16_uniform_points() {
    let total = total_cycles(&core("quadwrap --points 16 --early-exit"), uniform_sets(100, 16));
    assert!(total < 70 * 100, "{total}");
}

#[test]
fn after_an_early_exit_a_subnetwork_waits_for_its_turn() {
    let core = core("quadwrap --points 8 --early-exit");
    let latency = |set: &[(u16, u16)]| core.simulate(&points(set)).unwrap().cycles.latency;
    // Subnetworks 0 and 2 find an edge each: in 6 cycles and one digit, or in all 32 digits.
    assert_eq!(latency(&[(0, 0), (9, 0)]), 2 + 6 + 2 + 8);
    assert_eq!(latency(&[(0, 0), (9, 0), (0, 0)]), 2 + 6 + 2 + 40);
}

#[test]
fn vertices_are_found_a_generation_at_a_time() {
    let octagon = points(&[(2, 0), (5, 0), (7, 2), (7, 5), (5, 7), (2, 7), (0, 5), (0, 2)]);
    assert_eq!(
        Arcs::of(&octagon).in_order_found(),
        [0, 2, 4, 6, 1, 3, 5, 7].map(|index| octagon[index])
    );
}

#[test]
fn the_largest_network_is_exact() {
    let circle = ellipse("640x480".parse().unwrap(), super::MOST_POINTS);
    let run = core("quadwrap --points 1024 --digits 2").simulate(&circle).unwrap();
    assert!(run.matches && run.hull == convex_hull(&circle));
}

#[test]
fn odd_sizes_verify_and_lint_clean() {
    for design in [
        "quadwrap --resolution 2x2 --points 1",
        "quadwrap --resolution 2x65536 --points 2 --digits 8 --reset sync-low",
        "quadwrap --resolution 5x3 --points 9 --digits 3 --reset async-low",
        "quadwrap --resolution 100x70 --points 67 --digits 2",
        "quadwrap --resolution 2x2 --points 1 --digits 8 --early-exit",
        "quadwrap --resolution 5x3 --points 9 --digits 3 --early-exit --reset async-low",
        "quadwrap --resolution 9x70 --points 65 --early-exit",
    ] {
        assert_verifies(&core(design), Backend::Builtin, 200);
        assert_verifies(&core(design), Backend::Icarus, 4);
        assert_lints_clean(&core(design));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn hulls_are_exact((grid, points) in point_sets(20), spare in 0..3usize, digits in 1..=8usize) {
        let core = core(&format!("quadwrap --resolution {grid} --points {} --digits {digits}", points.len() + spare));
        let run = core.simulate(&points).unwrap();
        prop_assert!(run.matches);
        prop_assert_eq!(run.hull, convex_hull(&points));
    }

    #[test]
    fn an_early_exit_gives_the_same_hull_and_adds_at_most_3_cycles_a_search((grid, points) in point_sets(20), digits in 1..=8usize) {
        let design = format!("quadwrap --resolution {grid} --points {} --digits {digits}", points.len());
        let searches = Arcs::of(&points).mothers.iter().map(Vec::len).max().unwrap() as u64;
        let set = vec![PointSet::request(points)];
        let fixed = core(&design).design.engine.predict(&set).remove(0);
        let early = core(&format!("{design} --early-exit"));
        prop_assert!(early.design.engine.predict(&set)[0].timing.last_out <= fixed.timing.last_out + 3 * searches);
        prop_assert_eq!(play(&early, set).answers, [fixed.answer]);
    }
}
