use crate::cosim::Backend;
use crate::design::Core;
use crate::engines::testing::{
    assert_lints_clean, assert_verifies, core, play, total_cycles, uniform_sets,
};
use crate::engines::{Case, Settings, Workload};
use crate::geometry::shapes::ellipse;
use crate::geometry::{Point, Resolution};
use crate::protocols::sets::PointSet;

#[test]
fn copies_of_every_point_set_engine_verify_and_lint_clean() {
    for design in [
        "wrap --resolution 12x10 --points 5 --copies 1",
        "quadwrap --resolution 12x10 --points 3 --early-exit --copies 3 --reset async-low",
        "slope --resolution 12x10 --points 6 --banks 2 --copies 2",
        "slope --resolution 4x3 --directions exact --lanes 2 --copies 2",
        "scanline --resolution 12x10 --lanes 2 --copies 5 --reset sync-low",
        "wrap --resolution 12x10 --points 5 --early-exit --copies 3 --measure",
    ] {
        assert_verifies(&core(design), Backend::Builtin, 200);
        assert_verifies(&core(design), Backend::Icarus, 8);
        assert_lints_clean(&core(design));
    }
}

#[test]
fn six_quadwraps_take_under_17_cycles_a_set_of_16_points() {
    let core = core("quadwrap --points 16 --early-exit --copies 6");
    let total = total_cycles(&core, uniform_sets(200, 16));
    assert!((16 * 200..17 * 200).contains(&total), "{total}");
}

#[test]
fn a_quick_answer_waits_for_the_slow_one_before_it() {
    let core = core("wrap --points 8 --copies 2");
    let point = || vec![Point::new(1, 1)];
    let sets = [ellipse(Resolution::VGA, 8), point(), point()].map(PointSet::request).to_vec();
    let timings = core.design.engine.predict(&sets).into_iter().map(|set| set.timing);
    let cycles = Vec::from_iter(timings.map(|timing| (timing.first_in, timing.last_out)));
    // The third set needs the first core, which is free once its last word is in its register.
    let slow = 7 + (40 * 8 + 10) + 1;
    assert_eq!(cycles, [(0, slow), (8, slow + 1), (slow - 1, slow - 1 + 11 + 1)]);
    play(&core, sets);
}

#[test]
fn the_estimated_interval_falls_with_each_copy_until_the_input_bus_is_full() {
    let interval = |copies: usize| {
        let core = core(&format!("wrap --points 8 --copies {copies}"));
        core.design.engine.interval(Workload { points: 8, vertices: 4 }, Case::Worst)
    };
    assert_eq!([1, 2, 64].map(interval), [178, 89, 8]);
}

#[test]
fn the_typical_interval_allows_for_unequal_sets_that_wait_for_each_other() {
    let core = core("slope --points 16 --banks 2 --lanes 2 --copies 16");
    let engine = &core.design.engine;
    let sets = engine.predict(&uniform_sets(432, 16));
    let mean = (sets[431].timing.last_out - sets[31].timing.last_out) as f64 / 400.0;
    let estimate = engine.interval(Workload { points: 16, vertices: 7 }, Case::Typical) as f64;
    assert!((estimate / mean - 1.0).abs() < 0.1, "{estimate} against {mean}");
}

#[test]
fn only_point_sets_can_be_dealt_to_1_to_64_cores() {
    for (engine, flags, phrase) in [
        ("asc", "--copies 2", "does not use --copies"),
        ("ranknet", "--copies 2", "does not use --copies"),
        ("scanline", "--video --copies 2", "does not use --copies"),
        ("wrap", "--copies 0", "1 to 64"),
        ("wrap", "--copies 65", "1 to 64"),
    ] {
        let refusal = Core::new(engine, &Settings::from_flags(flags).unwrap()).unwrap_err();
        assert!(refusal.to_string().contains(phrase), "{engine} {flags}: {refusal}");
    }
}
