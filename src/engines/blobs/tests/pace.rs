//! How many cycles frames take.

use super::*;
use crate::engines::blobs::pace::{WORST_RUN, least_latency, sustained_runs};
use crate::protocols::blobs::stimulus::{PATTERNS, pixels_to};

/// The model's cycles for one frame.
fn cycles(core: &Core, is_lit: impl Fn(u16, u16) -> bool) -> Cycles {
    core.design.engine.predict(&[frame(core, is_lit)])[0].timing.cycles()
}

fn stalls(core: &Core, is_lit: impl Fn(u16, u16) -> bool) -> u64 {
    let (shape, cycles) = (shape(core), cycles(core, is_lit));
    cycles.total - cycles.latency - shape.pixels() / shape.lanes as u64
}

fn shape(core: &Core) -> Shape {
    Shape::new(&core.settings()).unwrap()
}

fn runs(core: &Core, is_lit: impl Fn(u16, u16) -> bool) -> u64 {
    let starts_run = |at: &Point| is_lit(at.x, at.y) && (at.x == 0 || !is_lit(at.x - 1, at.y));
    pixels_to(core.settings().grid().far_corner()).filter(starts_run).count() as u64
}

/// Discs of `size` lines, one on top of the other, in `columns` columns.
fn discs(columns: u16, size: u16) -> impl Fn(u16, u16) -> bool + Copy {
    move |x, y| {
        let [dx, dy] =
            [x % (size + 1), y % (size + 1)].map(|at| u32::from((2 * at + 1).abs_diff(size)));
        x / (size + 1) < columns && dx * dx + dy * dy <= u32::from(size).pow(2)
    }
}

#[test]
fn no_awkward_frame_overflows_the_default_core_or_breaks_the_bound_on_cycles() {
    for flags in [
        "40x23",
        "54x20 --lanes 2 --connectivity 4",
        "24x48 --lanes 8 --outline corners",
        "32x24 --lanes 32 --connectivity 4 --outline corners --pool 512",
    ] {
        let core = core(&format!("blobs --resolution {flags}"));
        let far = core.settings().grid().far_corner();
        let empty = core.design.engine.estimate(Workload { points: 0, vertices: 1 }, Case::Worst);
        for (name, pattern) in PATTERNS {
            let is_lit = |x, y| pattern(x, y, [far.x, far.y]);
            let outcome = play(&core, vec![frame(&core, is_lit)]);
            assert_eq!(Packet::read(&outcome.answers[0]).unwrap().status, Status::Ok, "{name}");
            assert!(
                outcome.cycles().total <= empty.total + WORST_RUN * runs(&core, is_lit),
                "{name}"
            );
        }
    }
}

#[test]
fn round_blobs_take_under_four_cycles_a_run() {
    let core = core("blobs --resolution 1280x200 --lanes 32");
    for size in [6, 12, 24, 39] {
        let scene = discs(32, size);
        assert!(cycles(&core, scene).total < 4 * runs(&core, scene), "{size}");
    }
}

#[test]
fn each_kind_of_work_takes_the_documented_cycles() {
    let core = core("blobs --resolution 640x100 --lanes 32");
    let each_further_column = |is_lit: fn(u16, u16) -> bool| {
        let total = |columns: u16| cycles(&core, |x, y| x < 2 * columns && is_lit(x, y)).total;
        (total(101) - total(100)) as f64 / 100.0
    };
    let stripe = each_further_column(|x, _| x % 2 == 0);
    assert!((2.0..2.2).contains(&stripe), "{stripe}");
    let speck = 2.0 * each_further_column(|x, y| x % 2 == 0 && y % 2 == 0);
    assert!((9.0..9.2).contains(&speck), "{speck}");
}

#[test]
fn the_formulas_give_the_latency_and_the_runs_that_pass_without_a_stall() {
    for pool in [512, 4096] {
        let core = core(&format!("blobs --resolution 1280x300 --lanes 32 --pool {pool}"));
        // The threshold in front takes a cycle.
        assert_eq!(cycles(&core, |x, y| x < 9 && y < 9).latency, least_latency(shape(&core)) + 1);
        assert_eq!(stalls(&core, discs(sustained_runs(shape(&core)) as u16, 12)), 0);

        let typical =
            core.design.engine.estimate(Workload { points: 22, vertices: 1 }, Case::Typical);
        let crowded = cycles(&core, discs(24, 12));
        assert!(stalls(&core, discs(24, 12)) > 0);
        assert!(
            typical.total.abs_diff(crowded.total) < crowded.total / 10,
            "{typical:?} {crowded:?}"
        );
    }
}

#[test]
fn a_small_pool_keeps_its_queues_for_a_measuring_unit() {
    let held = |pool| {
        let core = core(&format!("blobs --resolution 640x40 --pool {pool} --measure"));
        stalls(&core, |x, y| x % 16 == 0 && y % 2 == 0)
    };
    assert_eq!(held(512), held(513));
}

#[test]
fn finished_blobs_wait_for_their_measures_while_the_video_goes_on() {
    let rows = discs(20, 24);
    assert_eq!(
        stalls(&core("blobs --resolution 640x200 --measure"), |x, y| rows(x, y) && y % 50 < 25),
        0
    );
}

#[test]
fn four_measuring_units_keep_up_where_one_does_not() {
    let stalls = |units| {
        stalls(
            &core(&format!("blobs --resolution 640x200 --measure --copies {units}")),
            discs(64, 9),
        )
    };
    assert!(stalls(1) > 50_000);
    assert_eq!(stalls(4), 0);
}
