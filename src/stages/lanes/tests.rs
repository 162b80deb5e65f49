use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::testing::{
    assert_lints_clean, assert_verifies, core, play, total_cycles, uniform_sets,
};
use crate::engines::{Case, Settings, Workload};
use crate::geometry::Point;
use crate::protocols::sets::PointSet;
use crate::protocols::{Answer, Request, Status};

const EIGHT_QUADWRAPS: &str = "quadwrap --points 16 --early-exit --copies 8 --lanes 4";

#[test]
fn wrap_and_quadwrap_verify_and_lint_clean_with_lanes() {
    for design in [
        "wrap --resolution 12x10 --points 5 --copies 1 --lanes 2",
        "wrap --resolution 16x16 --points 17 --early-exit --copies 2 --lanes 3 --measure",
        "quadwrap --resolution 12x10 --points 4 --early-exit --copies 3 --lanes 4 --reset async-low",
        "quadwrap --resolution 65536x2 --points 1 --copies 2 --lanes 16",
    ] {
        assert_verifies(&core(design), Backend::Builtin, 200);
        assert_verifies(&core(design), Backend::Icarus, 8);
        assert_lints_clean(&core(design));
    }
}

#[test]
fn eight_quadwraps_take_under_10_cycles_a_set_of_16_points() {
    let total = total_cycles(&core(EIGHT_QUADWRAPS), uniform_sets(300, 16));
    assert!((8 * 300..10 * 300).contains(&total), "{total}");
}

#[test]
fn the_estimates_are_those_of_the_model() {
    let engine = core(EIGHT_QUADWRAPS).design.engine;
    let sets = engine.predict(&uniform_sets(432, 16));
    let mean = (sets[431].timing.last_out - sets[31].timing.last_out) as f64 / 400.0;
    let estimate = engine.interval(Workload { points: 16, vertices: 7 }, Case::Typical) as f64;
    assert!((estimate - mean).abs() < 1.0, "{estimate} against {mean}");

    let engine = core("wrap --points 32 --copies 2 --lanes 4").design.engine;
    let lone = engine.predict(&uniform_sets(1, 30)).remove(0);
    let workload = Workload { points: 30, vertices: lone.answer.words.len() as u64 };
    assert_eq!(engine.estimate(workload, Case::Worst), lone.timing.cycles());
}

#[test]
fn absent_lanes_use_no_capacity_and_may_end_a_set() {
    let (a, b) = (Some(Point::new(1, 2)), Some(Point::new(3, 4)));
    let sets = [
        vec![None; 6],
        vec![None, None, None, a, None, b, None, None],
        vec![a, None, b, None, None, a],
    ];
    let sets = sets.map(|slots| Request::new(PointSet { slots })).to_vec();
    let core = core("quadwrap --points 2 --copies 1 --lanes 2");
    let answers =
        Vec::from_iter(core.design.engine.predict(&sets).into_iter().map(|set| set.answer));
    let hull = Answer::hull(&[a.unwrap(), b.unwrap()]);
    assert_eq!(answers, [Status::Empty.into(), hull, Status::Overflow.into()]);
    play(&core, sets);
}

#[test]
fn only_copies_can_use_1_to_16_lanes() {
    for (flags, phrase) in [
        ("--lanes 2", "does not use --lanes"),
        ("--copies 2 --lanes 0", "1 to 16"),
        ("--copies 2 --lanes 17", "1 to 16"),
    ] {
        let refusal = Core::new("wrap", &Settings::from_flags(flags).unwrap()).unwrap_err();
        assert!(refusal.to_string().contains(phrase), "{flags}: {refusal}");
    }
    let circuit = |design| core(design).design.circuit().unwrap();
    assert!(
        circuit("wrap --points 4 --copies 2 --lanes 1") == circuit("wrap --points 4 --copies 2")
    );
}
