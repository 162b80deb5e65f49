use super::*;

fn frame(grid: Resolution, points: &[Point], flaw: Option<Flaw>) -> Request {
    let mask = Mask::from_points(grid, points.iter().copied());
    Request::new(Scene { flaw, ..Scene::of_mask(&mask) })
}

/// Plays `requests`, and counts the cycles on which a beat had to wait.
fn stalls(core: &Core, requests: Vec<Request>) -> (u64, Outcome) {
    let protocol = core.design.protocol();
    let beats: usize = requests.iter().map(|request| protocol.takes.beats(request).count()).sum();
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
fn lines_of_64_beats_never_stall() {
    for flags in ["64x2", "64x300", "512x1500 --lanes 8"] {
        let (core, grid) = scanline(&format!("--video --resolution {flags}"));
        // The frame after the worst one has a row to queue on every line.
        let wall: Vec<_> = (0..=grid.far_corner().y).map(|y| Point::new(y % 2, y)).collect();
        let mut requests = Vec::new();
        for worst in [collapsing_chain(grid), large_polygon(grid)] {
            requests.extend([frame(grid, &worst, None), frame(grid, &wall, None)]);
        }
        requests.push(frame(grid, &mirrored(grid, &collapsing_chain(grid)), None));
        requests.extend(vec![frame(grid, &wall, Some(Flaw::Cut { beats: 64 })); 40]);
        requests.push(frame(grid, &wall, None));
        let (stalls, outcome) = stalls(&core, requests);
        assert_eq!(stalls, 0, "{flags}");
        assert!(latencies(&outcome).iter().all(|&latency| latency <= worst_latency(&core)));
    }
}

/// These frames are too long to simulate in a test, and have the slowest round.
#[test]
fn the_model_predicts_no_stall_on_the_tallest_frames() {
    let (core, grid) = scanline("--video --resolution 512x65536 --lanes 8");
    let wall: Vec<_> = (0..=u16::MAX).map(|y| Point::new(y % 2, y)).collect();
    let frames = [collapsing_chain(grid), wall].map(|points| frame(grid, &points, None));
    let predictions = core.design.engine.predict(&frames);
    let pops = collapsing_chain(grid).len() as u64 - 2;
    assert_eq!(predictions[0].timing.cycles().latency, 8 + 13 * (1 + pops) + 5);
    assert_eq!(predictions[1].timing.last_in + 1, 2 * 64 * 65536);
}

#[test]
fn one_row_pops_a_whole_chain() {
    let (core, grid) = scanline("--video --resolution 640x480 --lanes 8");
    let points = collapsing_chain(grid);
    let outcome = play(&core, vec![frame(grid, &points, None)]);
    let pops = points.len() as u64 - 2;
    assert!(pops > 90, "{pops}");
    assert_eq!(outcome.hull().len(), 3);
    assert_eq!(latencies(&outcome), [18 + 10 * pops + 5]);
}

#[test]
fn narrow_frames_stall_and_stay_right() {
    let (core, grid) = scanline("--video --resolution 8x200 --lanes 4");
    let wall: Vec<_> = (0..200).map(|y| Point::new(y % 8, y)).collect();
    let (stalls, outcome) = stalls(&core, vec![frame(grid, &wall, None); 3]);
    assert!(stalls > 0);
    assert_eq!(outcome.hull(), convex_hull(&wall));
    assert!(latencies(&outcome).iter().all(|&latency| latency <= worst_latency(&core)));
}

#[test]
fn a_filled_shape_is_answered_soon_after_its_last_pixel() {
    let (core, grid) = scanline("--video --resolution 400x328");
    let pixels = (0..328).flat_map(|y| (0..400).map(move |x| Point::new(x, y)));
    let disc = pixels.filter(|pixel| pixel.squared_distance(Point::new(200, 164)) <= 160 * 160);
    let outcome = play(&core, vec![frame(grid, &Vec::from_iter(disc), None)]);
    let vertices = outcome.hull().len() as u64;
    assert_eq!(latencies(&outcome), [18 + vertices + 2]);
    assert!(vertices > 60 && outcome.cycles().latency <= 300);
}

#[test]
fn each_broken_frame_gets_one_answer_and_the_next_is_right() {
    let (core, grid) = scanline("--video --resolution 8x4 --lanes 2");
    let triangle = [(0, 0), (7, 1), (2, 3)].map(Point::from);
    let hull = Answer::hull(&convex_hull(&triangle));
    let malformed = Answer::from(Status::Malformed);
    let lengths = (0..4).flat_map(|row| [1, 3, 5, 8].map(|beats| Flaw::LineLength { row, beats }));
    let cuts = (1..16).map(|beats| Flaw::Cut { beats });
    let cases = lengths.chain(cuts).map(|flaw| (flaw, &malformed));
    for (flaw, expected) in cases.chain([(Flaw::ExtraLines { lines: 2 }, &hull)]) {
        let requests = vec![
            frame(grid, &triangle, Some(flaw)),
            frame(grid, &[], None),
            frame(grid, &triangle, None),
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
fn the_sample_of_a_huge_frame_is_short() {
    let (core, _) = scanline("--video --resolution 65536x65536 --lanes 8");
    let outcome = play(&core, stimulus::sample(&core.design.protocol()));
    assert!(outcome.cycles().total < 4 * 65536 / 8);
}
