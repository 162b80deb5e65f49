use super::*;
use crate::engines::scanline::sweep::Sweep;

#[test]
fn points_match_the_model_under_stalls_and_resets() {
    for flags in [
        "2x2",
        "9x2 --lanes 3",
        "5x3 --lanes 2",
        "40x64",
        "50x41 --lanes 16",
        "65536x91 --lanes 3",
        "640x480 --lanes 4",
    ] {
        assert_verifies(&scanline(&format!("--resolution {flags}")).0, Backend::Builtin, 80);
    }
}

#[test]
fn the_stacks_hold_the_largest_polygons() {
    for resolution in ["640x480", "1920x1080", "65536x65536"] {
        let (core, grid) = scanline(&format!("--resolution {resolution}"));
        let lopsided = lopsided_polygon(grid);
        let polygons = [mirrored(grid, &lopsided), lopsided, large_polygon(grid)];
        let outcome = play(&core, polygons.map(PointSet::request).into());
        assert!(outcome.hull().len() * 100 >= most_vertices(grid) * 99);
    }
}

#[test]
fn the_slowest_point_set_stays_within_12_cycles_a_row() {
    // Every end is a new record. On alternate rows, one side pops two vertices and the other none.
    let reach = |y: u16| 20 * (y / 2) + (y / 2).pow(2) + y % 2;
    let row = |y| [Point::new(32767 - reach(y + 1), y), Point::new(32768 + reach(y), y)];
    let set = PointSet::request((0..250).flat_map(row).collect());
    // Chains with a queue each do not wait for each other's pops.
    for (lanes, cycles_a_row, overhead) in [(1, 12, 15), (4, 8, 17)] {
        let (core, _) = scanline(&format!("--resolution 65536x250 --lanes {lanes}"));
        let latency = play(&core, vec![set.clone()]).cycles().latency;
        assert!(
            (cycles_a_row * 240..=cycles_a_row * 250 + overhead).contains(&latency),
            "{latency}"
        );
        assert_eq!(worst_latency(&core), 12 * 250 + overhead);
    }
}

#[test]
fn a_dense_set_costs_little_more_than_its_beats_and_one_sweep() {
    let (core, grid) = scanline("--resolution 1024x1024 --lanes 16");
    let points = shapes::uniform(&mut fastrand::Rng::with_seed(1), grid, 100_000);
    let cycles = play(&core, vec![PointSet::request(points)]).cycles();
    assert_eq!(cycles.total - cycles.latency, 6250);
    assert!(cycles.latency < 512 + 100, "{cycles:?}");
}

#[test]
fn sets_back_to_back_cost_their_beats_and_one_sweep() {
    let (core, grid) = scanline("--resolution 1024x1024 --lanes 4");
    let mut rng = fastrand::Rng::with_seed(1);
    let sets = (0..12).map(|_| PointSet::request(shapes::uniform(&mut rng, grid, 1000)));
    let timings = play(&core, sets.collect()).timings;
    assert!(timings.windows(2).all(|pair| pair[1].first_in < pair[0].last_out));
    let expected =
        core.design.engine.interval(Workload { points: 1000, vertices: 18 }, Case::Typical);
    assert_eq!(expected, 250 + 522);
    assert!((expected..expected + 10).contains(&(timings[11].first_in / 11)), "{timings:?}");
}

#[test]
fn points_of_one_row_may_follow_at_any_distance() {
    // Every sequence of five points in which each is one of three in row 0, or lies in row 1.
    let choices = [(0, 0), (1, 0), (3, 0), (2, 1)].map(Point::from);
    let points = |code: usize| (0..5).map(move |place| choices[code >> (2 * place) & 3]);
    for (flags, gap) in [("--resolution 4x2", 0), ("--resolution 4x4 --lanes 2", 1)] {
        let in_lane_zero = |point| [Some(point), None].into_iter().take(1 + gap);
        let set =
            |code| Request::new(PointSet { slots: points(code).flat_map(in_lane_zero).collect() });
        let outcome = play(&scanline(flags).0, (0..1 << 10).map(set).collect());
        assert_eq!(outcome.answers.len(), 1 << 10);
    }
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

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_model_is_exact_and_within_its_limits((grid, points) in point_sets(60), lanes in 1..=16usize) {
        let settings = Settings { resolution: Some(grid), lanes: Some(lanes), ..Settings::default() };
        let engine = Scanline::new(&settings).unwrap();
        let prediction = (&engine as &dyn Engine).predict(&[PointSet::request(points.clone())]).remove(0);
        let hull = prediction.answer.vertices();
        prop_assert_eq!(from_smallest(&hull), convex_hull(&points));
        let limits = engine.least_latency() + hull.len() as u64..=engine.worst_latency();
        prop_assert!(limits.contains(&prediction.timing.cycles().latency));
        prop_assert!(engine.worst_latency() <= 12 * u64::from(grid.height()) + 100);
    }

    #[test]
    fn a_split_sweep_is_never_slower((grid, points) in point_sets(120), lanes in 2..=4usize) {
        let settings = Settings { resolution: Some(grid), lanes: Some(lanes), ..Settings::default() };
        let split = Scanline::new(&settings).unwrap();
        let plain = Scanline { sweep: Sweep { is_split: false, ..split.sweep }, ..split };
        let sets = [points.clone(), mirrored(grid, &points), points].map(PointSet::request);
        let [ours, theirs] = [split, plain].map(|engine| (&engine as &dyn Engine).predict(&sets));
        let mut answered = 0;
        for (ours, theirs) in ours.iter().zip(&theirs) {
            prop_assert_eq!(&ours.answer, &theirs.answer);
            prop_assert!(ours.timing.last_out <= theirs.timing.last_out);
            prop_assert!(ours.timing.last_out <= ours.timing.last_in.max(answered) + split.worst_latency());
            answered = ours.timing.last_out;
        }
    }
}
