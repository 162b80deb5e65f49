//! Checks that every engine's tests share.

use super::{KINDS, Kind, Settings};
use crate::cosim::verify::verify;
use crate::cosim::{Backend, Outcome, Plan, Simulation};
use crate::design::{Core, Design};
use crate::geometry::shapes::uniform;
use crate::geometry::{Point, Resolution};
use crate::hdl::mutation::mutations;
use crate::protocols::Request;
use crate::protocols::sets::PointSet;
use crate::tools::{Scratch, VERILATOR, YOSYS};

/// The core for a command line such as `wrap --resolution 8x8 --points 4`.
pub fn core(design: &str) -> Core {
    let (engine, flags) = design.split_once(' ').unwrap_or((design, ""));
    let settings = Settings::from_flags(flags.trim()).unwrap();
    Core::new(engine, &settings).unwrap_or_else(|error| panic!("{design}: {error}"))
}

/// A core for each variant of each registered engine.
pub fn small_cores(resolution: &str, points: usize) -> Vec<Core> {
    let size = Settings {
        resolution: resolution.parse().ok(),
        points: Some(points),
        ..Settings::default()
    };
    let build = |kind, mut variant: Settings| {
        // A fine step only adds more banks of the same kind, which are slow to compile.
        variant
            .directions
            .iter_mut()
            .filter(|step| step.ends_with("deg"))
            .for_each(|step| *step = "15deg".to_owned());
        variant.copies = variant.copies.map(|_| 2);
        Design::new(kind, &variant, &size).and_then(Core::build).unwrap()
    };
    // Each further lane of `blobs` repeats the same logic, and a tiny line has no room for them.
    let is_new = |kind: Kind, variant: &Settings| kind.name != "blobs" || variant.lanes == Some(2);
    KINDS
        .iter()
        .flat_map(|&kind| (kind.variants)().into_iter().map(move |variant| (kind, variant)))
        .filter(|(kind, variant)| is_new(*kind, variant))
        .map(|(kind, variant)| build(kind, variant))
        .collect()
}

/// `core` with the mutation that prints as `description`.
pub fn sabotaged(core: &Core, description: &str) -> Core {
    let mutation =
        mutations(&core.circuit).into_iter().find(|mutation| mutation.to_string() == description);
    Core { circuit: mutation.expect(description).apply(&core.circuit), ..core.clone() }
}

/// Runs `points` through `core`, which must match its model.
pub fn simulate(core: &Core, points: &[(u16, u16)]) -> Simulation {
    let run = core.simulate(&Vec::from_iter(points.iter().copied().map(Point::from))).unwrap();
    assert!(run.matches, "{core:?}: {run:?}");
    run
}

/// Asserts that `core` matches its model on `points`, and that their hull is `expected`.
pub fn assert_hull(core: &Core, points: &[(u16, u16)], expected: &[(u16, u16)]) {
    assert_eq!(
        simulate(core, points).hull,
        Vec::from_iter(expected.iter().copied().map(Point::from))
    );
}

/// Plays `requests` back to back through `core`, which must match its model.
pub fn play(core: &Core, requests: Vec<Request>) -> Outcome {
    let outcome = core.run(requests, Backend::Builtin, None).unwrap();
    assert_eq!(outcome.mismatch, None, "{core:?}");
    outcome
}

/// `sets` sets of `points` uniform points at 640x480, always the same.
pub fn uniform_sets(sets: usize, points: usize) -> Vec<Request> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..sets).map(|_| PointSet::request(uniform(&mut rng, Resolution::VGA, points))).collect()
}

/// The cycles from the first beat in to the last beat out, on which `core` and its model agree.
pub fn total_cycles(core: &Core, requests: Vec<Request>) -> u64 {
    let last = core.design.engine.predict(&requests).pop().unwrap();
    play(core, requests);
    last.timing.last_out + 1
}

pub fn assert_verifies(core: &Core, backend: Backend, sets: usize) {
    let report = verify(core, Plan { sets, seed: 1, backend, exhaustive: false }, |_| {}).unwrap();
    assert!(report.failure.is_none(), "{core:?}: {:?}", report.failure);
}

/// A scratch folder with the Verilog of `core`, and the files' names.
pub fn verilog_files(core: &Core) -> (Scratch, Vec<String>) {
    let (scratch, files) = (Scratch::new().unwrap(), core.verilog().unwrap());
    files.iter().for_each(|file| scratch.write(&file.file_name(), &file.text).unwrap());
    (scratch, files.iter().map(|file| file.file_name()).collect())
}

/// Asserts that Verilator has no warning, and that Yosys finds no latch and no other problem.
pub fn assert_lints_clean(core: &Core) {
    let (scratch, files) = verilog_files(core);
    let report = |outcome: crate::Result<String>| {
        _ = outcome.unwrap_or_else(|error| panic!("{core:?}: {error}"))
    };
    let options = ["--lint-only", "-Wall", "--top-module", core.name()];
    report(
        VERILATOR.run(scratch.path(), options.into_iter().chain(files.iter().map(String::as_str))),
    );
    let script = format!(
        "read_verilog {}; hierarchy -check -top {}; proc; check -assert; select -assert-none t:$*latch*",
        files.join(" "),
        core.name()
    );
    report(YOSYS.run(scratch.path(), ["-q", "-e", ".", "-p", &script]));
}
