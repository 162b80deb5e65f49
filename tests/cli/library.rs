//! The library as another crate meets it: the examples, built with `default-features = false`.

use std::fs;
use std::path::Path;

use hullgen::{Core, ErrorKind, Operation, Point, Settings, Status};

use crate::support::{Workspace, finish, project_file};

const EXAMPLES: [&str; 2] = ["median_blobs", "first_in_sight"];

/// Crates for the command line, images, plots and the serial port.
const HEAVY: [&str; 9] =
    ["clap", "indicatif", "image", "png", "tiff", "resvg", "svg", "serialport", "rust-hdl-core"];

fn cargo(here: &Workspace, arguments: &str) -> String {
    let mut command = here.command(env!("CARGO"), &format!("--offline {arguments}"));
    // The dependencies stay built from one run to the next.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    finish(command.env("CARGO_TARGET_DIR", target).env("RUSTFLAGS", "-D warnings"), b"").ok()
}

#[test]
fn a_separate_crate_builds_and_runs_the_examples() {
    let here = Workspace::new();
    let hullgen =
        format!("hullgen = {{ path = {:?}, default-features = false }}", project_file(""));
    // With equal profiles, the build script and the programs share one build of hullgen.
    let manifest = format!(
        "[package]\nname = \"outside\"\nedition = \"2024\"\n[dependencies]\n{hullgen}\n\
         [build-dependencies]\n{hullgen}\n[profile.dev]\ndebug = false\n"
    );
    here.write("Cargo.toml", manifest);
    let copy = |from: &str, to: &str| here.write(to, fs::read(project_file(from)).unwrap());
    copy("Cargo.lock", "Cargo.lock");
    copy("examples/build_script.rs", "build.rs");
    for name in EXAMPLES {
        copy(&format!("examples/{name}.rs"), &format!("src/bin/{name}.rs"));
    }
    let top = r#"include_str!(concat!(env!("CAMERA_HULL_RTL"), "/camera_hull.v"))"#;
    here.write("src/main.rs", format!("fn main() {{ print!(\"{{}}\", {top}); }}"));

    assert!(cargo(&here, "run --bin outside").contains("module camera_hull ("));
    let tree = cargo(&here, "tree --prefix none");
    let crates = Vec::from_iter(tree.lines().filter_map(|line| line.split(' ').next()));
    assert!(
        crates.contains(&"hullgen") && !HEAVY.iter().any(|name| crates.contains(name)),
        "{tree}"
    );

    let [median, sight] = EXAMPLES.map(|name| {
        let said = cargo(&here, &format!("run --bin {name} -- {name}"));
        here.tool("verilator", &format!("--lint-only -Wall -y {name} {name}/{name}.v")).ok();
        here.tool("iverilog", &format!("-g2005 -o {name}.vvp -y {name} {name}/{name}.v")).ok();
        said
    });
    assert!(median.contains("25 blobs without the filter, and 2 with it"), "{median}");
    assert!(sight.contains("From (100, 100): (200, 130)\n"), "{sight}");
}

fn core(engine: &str, resolution: &str, change: impl FnOnce(&mut Settings)) -> Core {
    let mut settings = Settings::default();
    settings.resolution = resolution.parse().ok();
    change(&mut settings);
    Core::new(engine, &settings).unwrap()
}

#[test]
fn a_core_runs_frames() {
    let frames = [[9, 0, 0, 1, 0, 0, 0, 1], [0; 8]];
    let blobs = core("blobs", "4x2", |_| {}).simulate_frames(&frames).unwrap();
    let pixels = Vec::from_iter(blobs[0].blobs.iter().map(|blob| blob.pixels));
    assert_eq!((pixels, &blobs[1].words[..]), (vec![1, 2], &[0x2000_0000][..]));
    let crowded = core("blobs", "4x2", |settings| settings.labels = Some(1));
    assert_eq!(crowded.simulate_frames(&frames).unwrap()[0].status, Status::Overflow);

    let video = core("scanline", "4x2", |settings| settings.video = Some(true));
    let runs = video.simulate_frames(&frames).unwrap();
    assert_eq!(runs[0].hull, [(0, 0), (3, 0), (3, 1)].map(Point::from));
    assert_eq!(runs[1].status, Status::Empty);
    assert!(runs.iter().chain(&blobs).all(|run| run.matches && run.cycles == run.predicted));
    assert!(video.simulate_frames(&[[0; 7]]).unwrap_err().to_string().contains("it needs 8"));
}

#[test]
fn a_core_runs_operations_and_ranks() {
    let [a, b, off] = [(1, 1), (5, 2), (8, 0)].map(Point::from);
    use Operation::{Delete, Insert, Report};
    let script = [Insert(a), Insert(a), Insert(off), Insert(b), Report, Delete(a), Delete(a)];
    let answers = core("asc", "8x8", |_| {}).simulate_operations(&script).unwrap();
    use Status::{Duplicate, NotFound, Ok, OutOfRange};
    let statuses = Vec::from_iter(answers.iter().map(|answer| answer.status));
    assert_eq!(statuses, [Ok, Duplicate, OutOfRange, Ok, Ok, Ok, NotFound]);
    assert_eq!(answers[4].hull, [a, b]);

    let ranknet = core("ranknet", "", |settings| settings.inputs = Some(4));
    assert_eq!(ranknet.simulate_ranks(&[5, 255, 2, 5]).unwrap().ranks, [3, 1, 4, 3]);
    for refused in [
        ranknet.simulate_ranks(&[5, 256, 2, 5]).map(drop),
        ranknet.simulate_ranks(&[5]).map(drop),
        ranknet.simulate_operations(&script).map(drop),
        ranknet.simulate_frames(&[[0; 4]]).map(drop),
        core("wrap", "8x8", |_| {}).simulate_ranks(&[1]).map(drop),
    ] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn a_core_verifies_and_sizes_itself_as_the_command_does() {
    let wrap = core("wrap", "64x48", |settings| settings.points = Some(6));
    let verified = wrap.verify(24, 7).unwrap();
    assert_eq!((verified.sets, verified.mismatch), (24, None));

    let question = "size wrap --resolution 64x48 --points 6 --digits 1 --board icebreaker --json";
    let row = &Workspace::new().hullgen(question).json()["designs"][0];
    let own = wrap.estimate("icebreaker").unwrap();
    assert_eq!((&row["luts"], &row["fmax_mhz"]), (&own.luts.into(), &own.fmax_mhz.into()));
    assert!(
        wrap.estimate("breadboard").unwrap_err().to_string().contains("choose from icebreaker")
    );
}
