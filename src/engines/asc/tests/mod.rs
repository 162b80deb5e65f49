mod cycles;

use fastrand::Rng;
use proptest::prelude::*;

use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::testing::{assert_lints_clean, assert_verifies, core, play};
use crate::geometry::shapes::anywhere;
use crate::geometry::{Point, Resolution, from_smallest};
use crate::protocols::operations::Operation;
use crate::protocols::{Answer, Request};
use crate::testing::{point_sets, seeded};
use Operation::{Clear, Delete, Insert, Query, Report, Unknown};

const MODES: [&str; 2] = ["", " --early-exit"];

fn at(x: u16, y: u16) -> Point {
    Point::new(x, y)
}

/// The circuit's answers and their latencies. They must equal the model's and the reference's.
fn run(core: &Core, script: impl IntoIterator<Item = Operation>) -> Vec<(Answer, u64)> {
    let requests: Vec<_> = script.into_iter().map(Request::new).collect();
    let outcome = play(core, requests);
    let starts_smallest = |answer: &Answer| from_smallest(&answer.vertices()) == answer.vertices();
    assert!(outcome.answers.iter().all(starts_smallest), "{core:?}");
    let latencies = outcome.timings.iter().map(|timing| timing.cycles().latency);
    outcome.answers.into_iter().zip(latencies).collect()
}

/// The same for `script` alone, after `points` have been inserted.
fn run_after(core: &Core, points: &[Point], script: &[Operation]) -> Vec<(Answer, u64)> {
    let inserts = points.iter().copied().map(Insert);
    run(core, inserts.chain(script.iter().copied())).split_off(points.len())
}

/// Asserts each operation's answer on a 16x16 grid of 8 cells, after `points` have been inserted.
fn assert_answers(points: &[(u16, u16)], exchanges: &[(Operation, &str)]) {
    let points: Vec<_> = points.iter().copied().map(Point::from).collect();
    let (script, expected): (Vec<_>, Vec<_>) = exchanges.iter().copied().unzip();
    for mode in MODES {
        let core = core(&format!("asc --resolution 16x16 --points 8{mode}"));
        let answers = run_after(&core, &points, &script);
        assert_eq!(Vec::from_iter(answers.iter().map(|(answer, _)| answer.to_string())), expected);
    }
}

#[test]
fn fewer_than_three_points_have_a_hull() {
    assert_answers(
        &[],
        &[
            (Report, "empty"),
            (Query(at(0, 0)), "outside"),
            (Insert(at(4, 4)), "ok"),
            (Report, "(4, 4)"),
            (Query(at(4, 4)), "boundary"),
            (Insert(at(0, 8)), "ok"),
            (Report, "(0, 8) (4, 4)"),
            (Query(at(2, 6)), "boundary"),
            (Query(at(5, 3)), "outside"),
            (Delete(at(0, 8)), "ok"),
            (Report, "(4, 4)"),
            (Delete(at(4, 4)), "ok"),
            (Report, "empty"),
        ],
    );
}

#[test]
fn points_may_share_rows_and_columns() {
    assert_answers(
        &[(2, 5), (5, 2), (8, 5), (5, 8), (2, 2), (8, 2), (8, 8), (2, 8)],
        &[
            (Report, "(2, 2) (8, 2) (8, 8) (2, 8)"),
            (Query(at(8, 3)), "boundary"),
            (Query(at(8, 9)), "outside"),
            (Query(at(2, 1)), "outside"),
            (Delete(at(8, 8)), "ok"),
            (Delete(at(2, 2)), "ok"),
            (Report, "(2, 5) (5, 2) (8, 2) (8, 5) (5, 8) (2, 8)"),
        ],
    );
    assert_answers(
        &[(3, 1), (3, 9), (3, 4), (3, 6)],
        &[(Delete(at(3, 9)), "ok"), (Delete(at(3, 1)), "ok"), (Report, "(3, 4) (3, 6)")],
    );
}

#[test]
fn a_point_below_the_chord_is_tested_against_the_lower_hull() {
    assert_answers(
        &[(0, 8), (14, 8), (7, 15), (7, 1)],
        &[(Query(at(7, 4)), "inside"), (Query(at(3, 5)), "boundary"), (Query(at(3, 4)), "outside")],
    );
}

#[test]
fn a_point_on_the_chord_is_on_the_boundary_when_either_half_is_flat() {
    let middle = Query(at(8, 8));
    assert_answers(
        &[(4, 8), (14, 8), (7, 15), (7, 1)],
        &[
            (middle, "inside"),
            (Delete(at(7, 1)), "ok"),
            (middle, "boundary"),
            (Insert(at(7, 1)), "ok"),
            (Delete(at(7, 15)), "ok"),
            (middle, "boundary"),
            // The flat top stops being the chord, and becomes it again without a new link.
            (Insert(at(0, 2)), "ok"),
            (Query(at(7, 5)), "inside"),
            (Delete(at(0, 2)), "ok"),
            (middle, "boundary"),
        ],
    );
}

#[test]
fn any_stored_point_can_be_deleted() {
    assert_answers(
        &[(0, 8), (14, 8), (7, 15), (7, 1), (6, 8), (9, 8)],
        &[
            (Delete(at(6, 8)), "ok"),
            (Delete(at(0, 8)), "ok"),
            (Report, "(7, 1) (14, 8) (7, 15)"),
            (Delete(at(14, 8)), "ok"),
            (Report, "(7, 1) (9, 8) (7, 15)"),
        ],
    );
}

#[test]
fn hidden_points_return() {
    assert_answers(
        &[(0, 0), (12, 0), (4, 5), (8, 5), (6, 15), (6, 6)],
        &[
            (Report, "(0, 0) (12, 0) (6, 15)"),
            (Delete(at(6, 15)), "ok"),
            (Report, "(0, 0) (12, 0) (8, 5) (6, 6) (4, 5)"),
        ],
    );
}

#[test]
fn a_refused_operation_changes_nothing() {
    assert_answers(
        &[(0, 0), (8, 0), (0, 8), (1, 1), (1, 2), (1, 3), (1, 4), (1, 5)],
        &[
            (Insert(at(16, 0)), "out_of_range"),
            (Insert(at(8, 0)), "duplicate"),
            (Insert(at(9, 9)), "overflow"),
            (Delete(at(9, 9)), "not_found"),
            (Delete(at(8, 16)), "out_of_range"),
            (Unknown(5), "malformed"),
            (Report, "(0, 0) (8, 0) (0, 8)"),
            (Delete(at(1, 3)), "ok"),
            (Insert(at(9, 9)), "ok"),
            (Report, "(0, 0) (8, 0) (9, 9) (0, 8)"),
        ],
    );
}

#[test]
fn every_cell_of_a_three_level_array_can_hold_a_vertex() {
    // Points on a parabola are all vertices; the two halves of a lens double what fits the grid.
    let lens = (0..265).flat_map(|x| {
        let bulge = x * (264 - x);
        [at(x, 20_000 - bulge), at(x, 20_001 + bulge)]
    });
    let mut points: Vec<_> = lens.collect();
    Rng::with_seed(1).shuffle(&mut points);
    let [first, last] = [points[0], points[529]];
    let script = [Report, Insert(at(300, 0)), Delete(first), Delete(last), Insert(last), Report];
    for mode in MODES {
        let core = core(&format!("asc --resolution 512x65536 --points 530 --digits 8{mode}"));
        let answers = run_after(&core, &points, &script);
        assert_eq!([answers[0].0.vertices().len(), answers[5].0.vertices().len()], [530, 529]);
    }
}

#[test]
fn long_scripts_on_tiny_grids_match_the_reference_after_every_operation() {
    for (seed, (width, height, cells)) in
        (1..).zip([(2, 2, 3), (2, 7, 6), (7, 2, 14), (3, 3, 9), (4, 4, 7), (5, 5, 18), (8, 8, 12)])
    {
        let grid = Resolution::new(width, height).unwrap();
        let mode = MODES[seed as usize % 2];
        let core = core(&format!("asc --resolution {grid} --points {cells} --digits {seed}{mode}"));
        let mut rng = Rng::with_seed(seed);
        let step = |index: usize| {
            // The set swells and drains in turn, so that it is often full and often nearly empty.
            let inserts = if (index / 200).is_multiple_of(2) { 60 } else { 8 };
            let point = anywhere(&mut rng, grid);
            let operation = match rng.u8(..200) {
                0 => Clear,
                roll if roll < 2 * inserts => Insert(point),
                _ => Delete(point),
            };
            [operation, Query(anywhere(&mut rng, grid)), Report]
        };
        assert_eq!(run(&core, (0..2000).flat_map(step)).len(), 6000);
    }
}

#[test]
fn odd_sizes_verify_and_lint_clean() {
    let shapes = [
        ("2x2", 1),
        ("2x2", 17),
        ("3x2", 2),
        ("2x65536", 3),
        ("65536x5", 16),
        ("640x480", 33),
        ("65536x65536", 5),
        ("2x2", 4),
    ];
    let resets = ["sync-high", "sync-low", "async-low"];
    for (digits, (grid, cells)) in (1..).zip(shapes) {
        let reset = resets[digits % resets.len()];
        for mode in MODES {
            let core = core(&format!(
                "asc --resolution {grid} --points {cells} --digits {digits} --reset {reset}{mode}"
            ));
            assert_verifies(&core, Backend::Builtin, 30);
            assert_lints_clean(&core);
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_set_can_be_built_and_taken_apart((grid, points) in point_sets(24), digits in 1..=8usize, mode in 0..2usize) {
        let core = core(&format!("asc --resolution {grid} --points {} --digits {digits}{}", points.len(), MODES[mode]));
        let script = [Insert, Delete].into_iter().flat_map(|change| {
            points.iter().flat_map(move |&point| [Query(point), change(point), Query(point), Report])
        });
        prop_assert_eq!(run(&core, script).pop().unwrap().0.to_string(), "empty");
    }
}
