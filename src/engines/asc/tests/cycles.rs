//! How long operations take, alone and back to back.

use super::*;
use crate::geometry::convex_hull;
use crate::geometry::shapes::ellipse;

fn uniform(seed: u64, count: usize) -> Vec<Point> {
    let (mut rng, grid) = (Rng::with_seed(seed), "640x480".parse().unwrap());
    (0..count).map(|_| anywhere(&mut rng, grid)).collect()
}

fn requests(script: impl IntoIterator<Item = Operation>) -> Vec<Request> {
    script.into_iter().map(Request::new).collect()
}

#[test]
fn insert_and_query_take_the_same_cycles_on_any_hull() {
    let script = [Query(at(200, 200)), Insert(at(200, 200)), Insert(at(639, 479))];
    for (cells, most_vertices, expected) in
        [(16, 14, [8, 8, 80]), (64, 40, [10, 10, 84]), (4096, 8, [12, 12, 88])]
    {
        let core = core(&format!("asc --resolution 640x480 --points {cells}"));
        for vertices in [3, most_vertices] {
            let circle = ellipse("400x400".parse().unwrap(), vertices);
            let latencies = run_after(&core, &circle, &script).into_iter().map(|answer| answer.1);
            assert_eq!(Vec::from_iter(latencies), expected);
        }
    }
}

#[test]
fn a_march_covers_the_gap_only_and_a_report_is_linear() {
    let core = core("asc --resolution 640x480 --points 64");
    for vertices in [8, 40] {
        let circle = ellipse("400x400".parse().unwrap(), vertices);
        let answers = run_after(&core, &circle, &[Report, Delete(circle[1])]);
        assert_eq!([answers[0].1, answers[1].1], [6 * vertices as u64 + 2, 45 + 9]);
    }
    let tent = [at(0, 0), at(12, 0), at(4, 5), at(8, 5), at(6, 15)];
    assert_eq!(run_after(&core, &tent, &[Delete(at(6, 15))])[0].1, 3 * 45 + 9);
}

#[test]
fn five_hundred_uniform_points_take_under_15_2_cycles_each() {
    let core = core("asc --resolution 1024x1024 --points 500 --digits 4");
    let total = |seed| {
        let (mut rng, grid) = (Rng::with_seed(seed), "1024x1024".parse().unwrap());
        let points: Vec<_> = (0..500).map(|_| anywhere(&mut rng, grid)).collect();
        let run = core.simulate(&points).unwrap();
        assert!(run.matches && run.hull == convex_hull(&points));
        run.cycles.total
    };
    let totals = [1, 2, 3].map(total);
    assert_eq!(totals, [6517, 6775, 6589]);
    assert!(totals.iter().all(|&total| 10 * total < 152 * 500));
}

#[test]
fn queries_enter_and_leave_one_a_cycle() {
    let points = uniform(1, 52);
    let (stored, asked) = (&points[..12], &points[8..]);
    for (flags, latency) in [("16", 8), ("64", 10), ("64 --early-exit", 10), ("513", 12)] {
        let core = core(&format!("asc --resolution 640x480 --points {flags}"));
        let script = stored.iter().copied().map(Insert).chain(asked.iter().copied().map(Query));
        let timings = play(&core, requests(script)).timings.split_off(stored.len());
        for (timing, cycle) in timings.iter().zip(timings[0].first_in..) {
            assert_eq!((timing.first_in, timing.last_out), (cycle, cycle + latency), "{flags}");
        }
    }
}

#[test]
fn a_change_right_behind_a_query_does_not_reach_it() {
    let (corner, near) = (at(15, 15), Query(at(9, 9)));
    assert_answers(
        &[(0, 0), (12, 0), (0, 12)],
        &[
            (near, "outside"),
            (Insert(corner), "ok"),
            (near, "inside"),
            (Delete(corner), "ok"),
            (near, "outside"),
            (Query(at(16, 0)), "out_of_range"),
            (Query(at(1, 1)), "inside"),
            (Clear, "ok"),
            (Query(at(1, 1)), "outside"),
        ],
    );
}

#[test]
fn queries_fill_the_backlog_while_the_output_stalls() {
    let core = core("asc --resolution 8x8 --points 4 --measure");
    let corners = [at(0, 0), at(6, 0), at(0, 6)].map(Insert);
    let queries = (0..40).map(|index| Query(at(index % 8, index / 8)));
    let script = corners.into_iter().chain([Report]).chain(queries).chain([Report]);
    let timings = play(&core, requests(script)).timings.split_off(4);
    let unhindered = timings.windows(2).take_while(|pair| pair[1].first_in == pair[0].first_in + 1);
    assert!((7..12).contains(&unhindered.count()), "{timings:?}");
}

#[test]
fn a_sliding_window_takes_under_24_cycles_a_step_with_an_early_exit() {
    let points = uniform(1, 64 + 3000);
    let steps =
        points.iter().zip(&points[64..]).flat_map(|(&old, &new)| [Delete(old), Insert(new)]);
    let script = requests(points[..64].iter().copied().map(Insert).chain(steps));
    let core = core("asc --resolution 640x480 --points 64 --early-exit");
    // The circuit shows that the model is right, and the model takes the long run.
    play(&core, script[..64 + 400].to_vec());
    let predictions = core.design.engine.predict(&script);
    let cycles: u64 = predictions[64..].iter().map(|step| step.timing.cycles().latency).sum();
    assert!(cycles < 24 * 3000, "{cycles}");
}

#[test]
fn an_early_exit_costs_a_search_at_most_3_cycles() {
    // With one round to a key nothing can be spared.
    let corners = [at(0, 0), at(1, 0), at(0, 1)];
    for (cells, fixed, early) in
        [(16, [18, 17], [19, 17]), (64, [22, 23], [25, 23]), (513, [26, 29], [31, 29])]
    {
        let latencies = MODES.map(|mode| {
            let core = core(&format!("asc --resolution 2x2 --points {cells} --digits 8{mode}"));
            let answers = run_after(&core, &corners, &[Insert(at(1, 1)), Delete(at(1, 1))]);
            [answers[0].1, answers[1].1]
        });
        assert_eq!(latencies, [fixed, early]);
        assert!(early[0] <= fixed[0] + 2 * 3 && early[1] <= fixed[1] + 3);
    }
}

#[test]
fn with_an_early_exit_a_surrounded_point_needs_no_edge_test() {
    let core = core("asc --resolution 16x16 --points 8 --early-exit");
    let diamond = [at(0, 8), at(8, 0), at(15, 8), at(8, 15)];
    let answers = run_after(&core, &diamond, &[Insert(at(8, 8)), Insert(at(5, 5))]);
    assert_eq!([answers[0].1, answers[1].1], [4, 8]);
}
