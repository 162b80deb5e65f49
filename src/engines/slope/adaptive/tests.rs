use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::engines::slope::tests::sent;
use crate::engines::testing::{assert_hull, core, play};
use crate::geometry::bound::large_polygon;
use crate::geometry::convex_hull;
use crate::geometry::shapes::{ellipse, uniform};
use crate::protocols::sets::PointSet;
use crate::testing::{point_sets, seeded};

#[test]
fn the_flattest_vertices_are_found() {
    let sliver = [(0, 0), (511, 509), (256, 255)];
    assert_hull(&core("slope --resolution 512x512 --points 3"), &sliver, &sliver);
    let sliver = [(0, 0), (65534, 65533), (65535, 65534)];
    assert_hull(&core("slope --resolution 65536x65536 --points 3"), &sliver, &sliver);
}

#[test]
fn the_hull_starts_at_the_leftmost_point() {
    let core = core("slope --resolution 8x8 --points 4");
    assert_eq!(sent(&core, &[(7, 7), (0, 7), (7, 0), (0, 1)]), [(0, 1), (7, 0), (7, 7), (0, 7)]);
}

#[test]
fn a_pass_tests_only_the_chords_that_are_still_open() {
    let circle = ellipse(Resolution::VGA, 16);
    // The open chords number 2, 4, 8 and 16.
    let passes = [1, 4, 16, 64].map(|banks| Search::run(&circle, banks).passes);
    assert_eq!(passes, [30, 8, 4, 4]);
    let latency = core("slope --points 1000").simulate(&circle).unwrap().cycles.latency;
    assert_eq!(latency, 8 * (16 + 7) + 7 * 15 + 9);
}

#[test]
fn uniform_sets_of_256_points_take_at_most_4096_cycles() {
    let core = core("slope --resolution 512x512 --points 256");
    let mut rng = Rng::with_seed(1);
    let sets =
        (0..5000).map(|_| PointSet::request(uniform(&mut rng, "512x512".parse().unwrap(), 256)));
    let sets: Vec<_> = sets.collect();
    let predictions = core.design.engine.predict(&sets);
    let latency = |set: &usize| predictions[*set].timing.cycles().latency;
    let slowest = (0..sets.len()).max_by_key(latency).unwrap();
    assert!(play(&core, vec![sets[slowest].clone()]).cycles().latency <= 4096);

    let mean = (0..sets.len()).map(|set| latency(&set)).sum::<u64>() / sets.len() as u64;
    let typical =
        core.design.engine.estimate(Workload { points: 256, vertices: 14 }, Case::Typical);
    assert!(typical.latency.abs_diff(mean) < mean / 10, "{typical:?}, {mean}");
}

#[test]
fn a_full_store_of_65536_points_is_exact() {
    let points = uniform(&mut Rng::with_seed(2), "65536x65536".parse().unwrap(), 65536);
    let core = core("slope --resolution 65536x65536 --points 65536 --banks 8");
    let run = core.simulate(&points).unwrap();
    assert!(run.matches && run.hull == convex_hull(&points));
}

#[test]
fn the_queue_and_the_ring_hold_the_largest_hulls() {
    let circles = [6, 8, 14, 15, 16, 30, 32].map(|count| ellipse(Resolution::VGA, count));
    for polygon in circles.into_iter().chain([large_polygon(Resolution::VGA)]) {
        for banks in [1, 3, 32] {
            let core = core(&format!("slope --points {} --banks {banks}", polygon.len()));
            let run = core.simulate(&polygon).unwrap();
            assert!(run.matches && run.hull.len() == polygon.len(), "{core:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn hulls_are_exact_and_within_the_worst_case((grid, points) in point_sets(30), spare in 0..3usize, banks in 1..7usize, lanes in 1..5usize) {
        let capacity = points.len() + spare;
        let core = core(&format!("slope --resolution {grid} --points {capacity} --banks {banks} --lanes {lanes}"));
        let run = core.simulate(&points).unwrap();
        prop_assert!(run.matches);
        prop_assert_eq!(&run.hull, &convex_hull(&points));
        let workload = Workload { points: points.len() as u64, vertices: run.hull.len() as u64 };
        prop_assert!(run.cycles.latency <= core.design.engine.estimate(workload, Case::Worst).latency);
    }
}
