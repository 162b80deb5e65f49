use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::testing::{assert_lints_clean, assert_verifies, core, simulate, small_cores};
use crate::geometry::bound::{large_polygon, lopsided_polygon};
use crate::geometry::{Point, Resolution, convex_hull};
use crate::hdl::{Layout, Simulator, Stream};
use crate::protocols::{Answer, Role, Status, Word};
use crate::testing::{point_sets, seeded};

/// Plays `words` back to back through the stage alone, into a sink that is ready on the cycles
/// that `is_ready` picks. Asserts that circuit and model agree, and gives the cycles of the words.
fn play(layout: HullLayout, words: &[Word], is_ready: impl Fn(u64) -> bool) -> Vec<u64> {
    play_on(Measure { layout, capacity: None, units: None }, words, is_ready)
}

fn play_on(measure: Measure, words: &[Word], is_ready: impl Fn(u64) -> bool) -> Vec<u64> {
    let (mut model, mut predicted) = (Measuring::new(measure), Vec::new());
    let mut sink = |word: Word, offered: u64| {
        let cycle = (offered..).find(|&cycle| is_ready(cycle)).unwrap();
        predicted.push((cycle, fields(&word)));
        cycle
    };
    let mut offered = 0;
    let mut take = |word: &Word| {
        offered = model.take(word.clone(), offered, &mut sink) + 1;
        offered - 1
    };
    let due: Vec<_> = words.iter().map(&mut take).collect();

    let m = Module::new("", "");
    let like = Stream::new("like", m.constant(1, 0), crate::circuits::AnswerWord::zeros(&m, 32));
    let mut circuit = Simulator::new(&m.circuit_of(measure.part(), like).unwrap());
    circuit.reset();
    let (mut taken, mut sent) = (Vec::new(), Vec::new());
    for cycle in 0..predicted.last().unwrap().0 + 50 {
        let word = words.get(taken.len());
        let [data, last, status] = word.map_or([cycle, 1, 0], fields);
        let inputs = [
            ("in_valid", word.is_some().into()),
            ("in_data", data),
            ("in_last", last),
            ("in_status", status),
            ("in_vertex", word.is_none_or(|word| word.vertex().is_some()).into()),
            ("in_closes", word.is_none_or(|word| word.role == Role::LastVertex).into()),
            ("out_ready", is_ready(cycle).into()),
        ];
        let outputs = ["in_ready", "out_valid", "out_data", "out_last", "out_status"];
        let [ready, valid, word_out @ ..] = circuit.cycle(&inputs, outputs);
        taken.extend((ready == 1 && word.is_some()).then_some(cycle));
        sent.extend((valid == 1 && is_ready(cycle)).then_some((cycle, word_out)));
    }
    assert_eq!(sent, predicted);
    assert_eq!(taken, due);
    sent.into_iter().map(|(cycle, _)| cycle).collect()
}

fn fields(word: &Word) -> [u64; 3] {
    [word.beat.data.field(0, 32), word.beat.last.into(), word.beat.user.into()]
}

fn packets(hulls: &[Vec<Point>]) -> Vec<Word> {
    hulls.iter().flat_map(|hull| Answer::hull(hull).words).collect()
}

fn hull_of(points: &[(u16, u16)]) -> Vec<Point> {
    convex_hull(&Vec::from_iter(points.iter().copied().map(Point::from)))
}

fn alone(grid: &str) -> HullLayout {
    HullLayout::alone(grid.parse().unwrap())
}

#[test]
fn every_hull_of_a_small_grid_matches_from_every_start() {
    let subset = |lit: u16| {
        let pixels = (0..16).filter(|pixel| lit >> pixel & 1 == 1);
        hull_of(&Vec::from_iter(pixels.map(|pixel| (pixel % 4, pixel / 4))))
    };
    let hulls: BTreeSet<_> = (1..=u16::MAX).map(subset).collect();
    // Where a hull lies hardly matters, so those that touch both axes stand for the others.
    let touches = |hull: &&Vec<Point>| hull[0].x == 0 && hull.iter().any(|vertex| vertex.y == 0);
    let starts = |hull: &Vec<Point>| {
        Vec::from_iter((0..hull.len()).map(|start| [&hull[start..], &hull[..start]].concat()))
    };
    let hulls: Vec<_> = hulls.iter().filter(touches).flat_map(starts).collect();
    play(alone("4x4"), &packets(&hulls), |_| true);
}

#[test]
fn the_extreme_hulls_of_extreme_grids_match() {
    for text in ["2x2", "2x65536", "65536x3", "1025x1024", "1920x1080", "65536x65536"] {
        let grid: Resolution = text.parse().unwrap();
        let Point { x, y } = grid.far_corner();
        let hulls = [
            large_polygon(grid),
            vec![grid.far_corner()],
            hull_of(&[(0, y), (x, 0)]),
            hull_of(&[(0, 0), (x, 0), (x, y), (0, y)]),
            hull_of(&[(0, 0), (x, y), (x - 1, y)]),
            hull_of(&[(0, 0), (x, y - 1), (x - 1, y.saturating_sub(2))]),
            hull_of(&[(x / 2, 0), (x, y / 2), (x / 2, y), (0, y / 2)]),
            lopsided_polygon(grid),
        ];
        play(HullLayout::alone(grid), &packets(&hulls), |_| true);
    }
}

#[test]
fn rectangles_that_differ_by_one_part_in_10_to_the_22_are_told_apart() {
    let corners = [(0, 2), (65533, 0), (65535, 65531), (1, 65532)];
    // In the mirror image, the calipers meet the two in the other order.
    let hulls = [hull_of(&corners), hull_of(&corners.map(|(x, y)| (y, x)))];
    hulls.iter().for_each(|hull| assert_eq!(Measures::of(hull).first_wrong(hull), None));
    play(alone("65536x65536"), &packets(&hulls), |_| true);
}

#[test]
fn hulls_back_to_back_take_the_documented_cycles() {
    let period = |hull: Vec<Point>| {
        let cycles = play(alone("1920x1080"), &packets(&[hull.clone(), hull]), |_| true);
        cycles[cycles.len() / 2] - cycles[0]
    };
    let roundest = large_polygon("1920x1080".parse().unwrap());
    assert_eq!(period(roundest.clone()), 29 * roundest.len() as u64 + 124);
    assert_eq!(period(hull_of(&[(0, 0), (1919, 0), (0, 1079)])), 29 * 3 + 124);
    assert_eq!(period(hull_of(&[(0, 0), (1919, 1079)])), 155);
    assert_eq!(period(hull_of(&[(9, 9), (12, 9), (12, 13), (9, 13)])), 15 * 4 + 68);
    assert_eq!(period(hull_of(&[(9, 9), (10, 9)])), 85);
    assert_eq!(period(hull_of(&[(9, 9)])), 12);
}

#[test]
fn several_units_keep_the_order_and_share_the_work() {
    let layout = alone("1920x1080");
    let square = hull_of(&[(9, 9), (12, 9), (12, 13), (9, 13)]);
    let on = |units| Measure { layout, capacity: None, units: Some(units) };
    let cycles =
        |units| *play_on(on(units), &packets(&vec![square.clone(); 48]), |_| true).last().unwrap();
    assert!(cycles(4) < cycles(1) * 27 / 100);

    // The largest hull is longer than the queue, and the hulls after it are measured sooner.
    let mixed =
        [large_polygon(layout.grid), hull_of(&[(9, 9)]), square, hull_of(&[(0, 0), (9, 1)])];
    let words = packets(&[mixed.clone(), mixed].concat());
    for units in [1, 2, 3] {
        play_on(on(units), &words, |_| true);
        play_on(on(units), &words, |cycle| cycle % 7 < 2);
    }
}

fn measured(core: &Core) -> Option<Core> {
    let settings = Settings { measure: Some(true), ..core.settings() };
    Core::new(core.design.kind.name, &settings).ok()
}

#[test]
fn every_hull_engine_verifies_with_measures() {
    for core in small_cores("12x8", 8) {
        match measured(&core) {
            Some(core) => assert_verifies(&core, Backend::Builtin, 40),
            None => assert_eq!(core.design.kind.name, "ranknet"),
        }
    }
}

#[test]
fn the_verilog_is_clean_and_has_no_unknown_bits() {
    for flags in
        ["--resolution 2x2 --points 1", "--resolution 65536x9 --points 5 --reset async-low"]
    {
        let core = core(&format!("wrap {flags} --measure"));
        assert_lints_clean(&core);
        assert_verifies(&core, Backend::Icarus, 6);
    }
}

#[test]
fn the_estimate_and_the_data_sheet_give_the_added_latency() {
    let design = "wrap --resolution 640x480 --points 4";
    let [plain, measured] = ["", " --measure"].map(|flag| core(&format!("{design}{flag}")));
    let corners = [(0, 0), (639, 0), (639, 479), (0, 479)];
    let added =
        simulate(&measured, &corners).cycles.latency - simulate(&plain, &corners).cycles.latency;
    assert_eq!(added, 26 * 4 + 117);
    assert!(measured.design.engine.cycle_formulas().concat().contains("`26 h + 117`"));
    let workload = Workload { points: 4, vertices: 4 };
    let estimate = |core: &Core| core.design.engine.estimate(workload, Case::Worst).latency;
    assert_eq!(estimate(&measured) - estimate(&plain), added);
}

#[test]
fn the_reference_objects_to_a_wrong_or_missing_measure() {
    let engine = core("scanline --resolution 16x16 --measure").design.engine;
    let protocol = engine.protocol();
    let requests = protocol.takes.hull_requests(hull_of(&[(0, 0), (9, 2), (4, 7)])).unwrap();
    let right = engine.predict(&requests).remove(0).answer;
    let objection = |answer: Answer| Some(protocol.check(&requests, &[answer])?.what);
    assert_eq!(protocol.read_answer(&requests[0], right.beats().cloned().collect()), right);
    let mut wrong = right.clone();
    wrong.words[3 + 5] = Word::new(1, Status::Measure, Role::Measure);
    assert!(objection(wrong).unwrap().ends_with("the wrong width"));
    assert!(objection(right.without_measures()).unwrap().ends_with("number of measures"));
    assert_eq!(objection(right), None);
}

proptest! {
    #![proptest_config(seeded(64))]

    /// As in a frame of blobs: other words lie between the hulls, and the packet goes on.
    #[test]
    fn the_model_is_exact_under_stalls(
        (grid, points) in point_sets(40),
        readiness in prop::collection::vec(prop::bool::weighted(0.4), 0..60),
        rest in prop_oneof![Just(0), 0..400usize],
    ) {
        let hulls = [1, 2, 3, 7, 40].into_iter().flat_map(|count| points.chunks(count).take(2));
        let header = Word::new(0xffff_fffe, Status::Ok, Role::Data);
        let record = |points| [vec![header.clone()], Word::vertices(&convex_hull(points)).collect()];
        let trailer = Word::new(1, Status::Overflow, Role::Status);
        let words = Answer::packet(hulls.flat_map(record).flatten().chain([trailer])).words;
        let readiness = [readiness, vec![true; 9], vec![false; rest]].concat();
        let layout = HullLayout { measure_status: Status::Ok, ..HullLayout::alone(grid) };
        play(layout, &words, |cycle| readiness[cycle as usize % readiness.len()]);
    }
}
