use proptest::prelude::*;

use super::{KIND, Scanline};
use crate::cosim::stimulus;
use crate::cosim::{Backend, Outcome};
use crate::design::Core;
use crate::engines::testing::{assert_hull, assert_lints_clean, assert_verifies, core, play};
use crate::engines::{Case, Engine, Settings, Workload};
use crate::geometry::bound::{collapsing_chain, large_polygon, lopsided_polygon, most_vertices};
use crate::geometry::shapes;
use crate::geometry::{Mask, Point, Resolution, convex_hull, from_smallest};
use crate::protocols::sets::PointSet;
use crate::protocols::video::{Flaw, Frame};
use crate::protocols::{Answer, Request, Status};
use crate::testing::{point_sets, seeded};

fn scanline(flags: &str) -> (Core, Resolution) {
    let core = core(&format!("scanline {flags}"));
    let board = core.settings().board();
    (core, board)
}

fn frame(board: Resolution, points: &[Point], flaw: Option<Flaw>) -> Request {
    let mask = Mask::from_points(board, points.iter().copied());
    Request::new(Frame { flaw, ..Frame::whole(mask) })
}

fn mirrored(board: Resolution, points: &[Point]) -> Vec<Point> {
    points.iter().map(|point| Point::new(board.far_corner().x - point.x, point.y)).collect()
}

fn latencies(outcome: &Outcome) -> Vec<u64> {
    outcome.timings.iter().map(|timing| timing.cycles().latency).collect()
}

fn worst_latency(core: &Core) -> u64 {
    core.design.engine.estimate(Workload { points: 1, vertices: 1 }, Case::Worst).latency
}

/// Plays `requests`, and counts the cycles on which a beat had to wait.
fn stalls(core: &Core, requests: Vec<Request>) -> (u64, Outcome) {
    let protocol = core.design.protocol();
    let beats: usize = requests.iter().map(|request| protocol.beats(request).count()).sum();
    let outcome = play(core, requests);
    (outcome.timings.last().unwrap().last_in + 1 - beats as u64, outcome)
}

#[test]
fn video_matches_the_model_under_stalls_and_resets() {
    for flags in ["2x2", "16x12", "4x60", "2x9 --lanes 2", "8x40 --lanes 8", "132x7 --lanes 4"] {
        assert_verifies(
            &scanline(&format!("--video --resolution {flags}")).0,
            Backend::Builtin,
            120,
        );
    }
}

#[test]
fn points_match_the_model_under_stalls_and_resets() {
    for flags in ["2x2", "5x3 --lanes 2", "40x64", "65536x90 --lanes 3", "640x480 --lanes 4"] {
        assert_verifies(&scanline(&format!("--resolution {flags}")).0, Backend::Builtin, 80);
    }
}

#[test]
fn the_verilog_has_no_unknown_bits() {
    for flags in ["--video --resolution 12x9 --lanes 2", "--resolution 20x11 --lanes 3"] {
        assert_verifies(&scanline(flags).0, Backend::Icarus, 16);
    }
}

#[test]
fn the_verilog_is_clean_at_the_extremes() {
    for flags in [
        "--video --resolution 2x2 --lanes 2 --reset async-low",
        "--video --resolution 65536x65536 --lanes 8 --reset sync-low",
        "--video --resolution 3x5",
        "--resolution 2x2 --reset sync-low",
        "--resolution 65536x65536 --lanes 3 --reset async-low",
    ] {
        assert_lints_clean(&scanline(flags).0);
    }
}

#[test]
fn lines_of_64_beats_never_stall() {
    for flags in ["64x2", "64x300", "512x1500 --lanes 8"] {
        let (core, board) = scanline(&format!("--video --resolution {flags}"));
        // The frame after the worst one has a row to queue on every line.
        let wall: Vec<_> = (0..=board.far_corner().y).map(|y| Point::new(y % 2, y)).collect();
        let mut requests = Vec::new();
        for worst in [collapsing_chain(board), large_polygon(board)] {
            requests.extend([frame(board, &worst, None), frame(board, &wall, None)]);
        }
        requests.push(frame(board, &mirrored(board, &collapsing_chain(board)), None));
        requests.extend(vec![frame(board, &wall, Some(Flaw::Cut { beats: 64 })); 40]);
        requests.push(frame(board, &wall, None));
        let (stalls, outcome) = stalls(&core, requests);
        assert_eq!(stalls, 0, "{flags}");
        assert!(latencies(&outcome).iter().all(|&latency| latency <= worst_latency(&core)));
    }
}

/// These frames are too long to simulate in a test, and have the slowest round.
#[test]
fn the_model_predicts_no_stall_on_the_tallest_frames() {
    let (core, board) = scanline("--video --resolution 512x65536 --lanes 8");
    let wall: Vec<_> = (0..=u16::MAX).map(|y| Point::new(y % 2, y)).collect();
    let frames = [collapsing_chain(board), wall].map(|points| frame(board, &points, None));
    let predictions = core.design.engine.predict(&frames);
    let pops = collapsing_chain(board).len() as u64 - 2;
    assert_eq!(predictions[0].timing.cycles().latency, 8 + 13 * (1 + pops) + 5);
    assert_eq!(predictions[1].timing.last_in + 1, 2 * 64 * 65536);
}

#[test]
fn one_row_pops_a_whole_chain() {
    let (core, board) = scanline("--video --resolution 640x480 --lanes 8");
    let points = collapsing_chain(board);
    let outcome = play(&core, vec![frame(board, &points, None)]);
    let pops = points.len() as u64 - 2;
    assert!(pops > 90, "{pops}");
    assert_eq!(outcome.hull().len(), 3);
    assert_eq!(latencies(&outcome), [18 + 10 * pops + 5]);
}

#[test]
fn narrow_frames_stall_and_stay_right() {
    let (core, board) = scanline("--video --resolution 8x200 --lanes 4");
    let wall: Vec<_> = (0..200).map(|y| Point::new(y % 8, y)).collect();
    let (stalls, outcome) = stalls(&core, vec![frame(board, &wall, None); 3]);
    assert!(stalls > 0);
    assert_eq!(outcome.hull(), convex_hull(&wall));
    assert!(latencies(&outcome).iter().all(|&latency| latency <= worst_latency(&core)));
}

#[test]
fn a_filled_shape_is_answered_soon_after_its_last_pixel() {
    let (core, board) = scanline("--video --resolution 400x328");
    let pixels = (0..328).flat_map(|y| (0..400).map(move |x| Point::new(x, y)));
    let disc = pixels.filter(|pixel| pixel.squared_distance(Point::new(200, 164)) <= 160 * 160);
    let outcome = play(&core, vec![frame(board, &Vec::from_iter(disc), None)]);
    let vertices = outcome.hull().len() as u64;
    assert_eq!(latencies(&outcome), [18 + vertices + 2]);
    assert!(vertices > 60 && outcome.cycles().latency <= 300);
}

#[test]
fn each_broken_frame_gets_one_answer_and_the_next_is_right() {
    let (core, board) = scanline("--video --resolution 8x4 --lanes 2");
    let triangle = [(0, 0), (7, 1), (2, 3)].map(Point::from);
    let hull = Answer::hull(&convex_hull(&triangle));
    let malformed = Answer::from(Status::Malformed);
    let lengths = (0..4).flat_map(|row| [1, 3, 5, 8].map(|beats| Flaw::LineLength { row, beats }));
    let cuts = (1..16).map(|beats| Flaw::Cut { beats });
    let cases = lengths.chain(cuts).map(|flaw| (flaw, &malformed));
    for (flaw, expected) in cases.chain([(Flaw::ExtraLines { lines: 2 }, &hull)]) {
        let requests = vec![
            frame(board, &triangle, Some(flaw)),
            frame(board, &[], None),
            frame(board, &triangle, None),
        ];
        let answers =
            play(&core, requests).answers.into_iter().map(|answer| match answer.vertices()[..] {
                [] => answer,
                ref vertices => Answer::hull(&from_smallest(vertices)),
            });
        assert!(
            answers.eq([expected.clone(), Answer::from(Status::Empty), hull.clone()]),
            "{flaw:?}"
        );
    }
}

#[test]
fn the_stacks_hold_the_largest_polygons() {
    for resolution in ["640x480", "1920x1080", "65536x65536"] {
        let (core, board) = scanline(&format!("--resolution {resolution}"));
        let lopsided = lopsided_polygon(board);
        let polygons = [mirrored(board, &lopsided), lopsided, large_polygon(board)];
        let outcome = play(&core, polygons.map(PointSet::request).into());
        assert!(outcome.hull().len() * 100 >= most_vertices(board) * 99);
    }
}

#[test]
fn the_slowest_point_set_stays_within_12_cycles_a_row() {
    // Every end is a new record. On alternate rows, one side pops two vertices and the other none.
    let (core, _) = scanline("--resolution 65536x250 --lanes 4");
    let reach = |y: u16| 20 * (y / 2) + (y / 2).pow(2) + y % 2;
    let row = |y| [Point::new(32767 - reach(y + 1), y), Point::new(32768 + reach(y), y)];
    let outcome = play(&core, vec![PointSet::request((0..250).flat_map(row).collect()); 2]);
    for latency in latencies(&outcome) {
        assert!((12 * 240..=worst_latency(&core)).contains(&latency), "{latency}");
    }
    assert_eq!(worst_latency(&core), 12 * 250 + 17);
}

#[test]
fn a_dense_set_costs_little_more_than_its_beats_and_one_sweep() {
    let (core, board) = scanline("--resolution 1024x1024 --lanes 4");
    let points = shapes::uniform(&mut fastrand::Rng::with_seed(1), board, 100_000);
    let cycles = play(&core, vec![PointSet::request(points)]).cycles();
    assert_eq!(cycles.total - cycles.latency, 25_000);
    assert!(cycles.latency < 2 * 1024, "{cycles:?}");
}

#[test]
fn points_of_one_row_may_follow_at_any_distance() {
    let (core, _) = scanline("--resolution 4x2");
    // Every sequence of five points in which each is one of three in row 0, or lies in row 1.
    let choices = [(0, 0), (1, 0), (3, 0), (2, 1)].map(Point::from);
    let set = |code: usize| (0..5).map(|place| choices[code >> (2 * place) & 3]).collect();
    let outcome = play(&core, (0..1 << 10).map(set).map(PointSet::request).collect());
    assert_eq!(outcome.answers.len(), 1 << 10);
}

#[test]
fn a_faulty_set_leaves_no_trace() {
    let (core, _) = scanline("--resolution 10x10 --lanes 2");
    let sets = [vec![(0, 0), (9, 9), (10, 3), (9, 0)], vec![], vec![(4, 5)]];
    let requests = sets.map(|set| PointSet::request(set.into_iter().map(Point::from).collect()));
    let expected = [Status::OutOfRange, Status::Empty].map(Answer::from);
    let outcome = play(&core, requests.into());
    assert_eq!(outcome.answers[..2], expected);
    assert_eq!(outcome.hull(), [Point::new(4, 5)]);
}

#[test]
fn a_vertex_of_both_chains_is_sent_once() {
    for flags in ["--resolution 8x8", "--video --resolution 8x8"] {
        let (core, _) = scanline(flags);
        assert_hull(&core, &[(3, 3)], &[(3, 3)]);
        assert_hull(&core, &[(1, 2), (4, 2), (6, 2)], &[(1, 2), (6, 2)]);
        assert_hull(&core, &[(1, 1), (2, 3), (3, 5)], &[(1, 1), (3, 5)]);
        assert_hull(&core, &[(3, 0), (0, 7), (7, 7)], &[(0, 7), (3, 0), (7, 7)]);
        assert_hull(&core, &[(0, 0), (7, 0), (3, 7)], &[(0, 0), (7, 0), (3, 7)]);
    }
}

#[test]
fn bad_lanes_name_the_remedy() {
    for (video, lanes, remedy) in [
        (true, 3, "1, 2, 4 or 8"),
        (true, 8, "use --lanes 2, or a width of 16"),
        (false, 0, "1 to 4"),
        (false, 8, "1 to 4"),
    ] {
        let resolution = Resolution::new(10, 10).ok();
        let settings =
            Settings { video: Some(video), lanes: Some(lanes), resolution, ..Settings::default() };
        let error = Core::new(KIND.name, &settings).unwrap_err().to_string();
        assert!(error.contains(remedy), "{error}");
    }
}

#[test]
fn the_sample_of_a_huge_frame_is_short() {
    let (core, _) = scanline("--video --resolution 65536x65536 --lanes 8");
    let outcome = play(&core, stimulus::sample(&*core.design.protocol()));
    assert!(outcome.cycles().total < 4 * 65536 / 8);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_model_is_exact_and_within_its_limits((board, points) in point_sets(60), lanes in 1..=4usize) {
        let settings = Settings { resolution: Some(board), lanes: Some(lanes), ..Settings::default() };
        let engine = Scanline::new(&settings).unwrap();
        let prediction = (&engine as &dyn Engine).predict(&[PointSet::request(points.clone())]).remove(0);
        let hull = prediction.answer.vertices();
        prop_assert_eq!(from_smallest(&hull), convex_hull(&points));
        let limits = engine.least_latency() + hull.len() as u64..=engine.worst_latency();
        prop_assert!(limits.contains(&prediction.timing.cycles().latency));
        prop_assert!(engine.worst_latency() <= 12 * u64::from(board.height()) + 100);
    }
}
