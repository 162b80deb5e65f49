//! `sim`, `verify`, `hull`, `rank`, `doctor`, and how the command line behaves.

use std::process::Stdio;

use serde_json::json;

use crate::support::{HULLGEN, Workspace, finish};

const SQUARE: &[u8] = b"4,0\n0,0\n2,0\n4,4\n1,2\n0,4\n4,4\n";

#[test]
fn the_main_job_needs_no_other_tool() {
    let here = Workspace::new();
    let text = finish(here.command(HULLGEN, "sim wrap points.csv").env("PATH", ""), b"").ok();
    for line in
        ["24 points, 10 vertices", "total    434       434", "The circuit matches the model"]
    {
        assert!(text.contains(line), "{text}");
    }
    assert!(!text.contains('\x1b'), "colour off a terminal");
}

#[test]
fn every_engine_and_both_references_give_the_same_hull() {
    let here = Workspace::new();
    let square = json!([[0, 0], [4, 0], [4, 4], [0, 4]]);
    for engine in [
        "wrap",
        "quadwrap",
        "asc",
        "slope",
        "slope --directions exact",
        "scanline",
        "scanline --video --lanes 4",
    ] {
        let run = here.piped(&format!("sim {engine} - --json"), SQUARE).json();
        assert_eq!(
            (&run["hull"], &run["points"], &run["match"]),
            (&square, &json!(7), &json!(true)),
            "{engine}"
        );
        assert_eq!(run["cycles"], run["predicted"]);
        let empty = here.piped(&format!("sim {engine} - --json"), b"").json();
        assert_eq!((&empty["hull"], &empty["match"]), (&json!([]), &json!(true)), "{engine}");
    }
    for algorithm in ["monotone", "mean-point"] {
        assert_eq!(
            here.piped(&format!("hull - --algorithm {algorithm} --json"), SQUARE).json()["hull"],
            square
        );
    }
}

#[test]
fn the_output_of_hull_is_a_point_file() {
    let here = Workspace::new();
    let hull = here.hullgen("hull points.csv").ok();
    assert_eq!(
        here.piped("hull - --json", hull.as_bytes()).json()["hull"],
        here.hullgen("hull points.csv --json").json()["hull"]
    );
}

#[test]
fn an_approximation_reports_its_error_and_what_it_missed() {
    let run = Workspace::new()
        .piped("sim slope - --directions 45deg --json", b"0,0\n50,48\n100,90\n100,0\n")
        .json();
    let approximation = &run["approximation"];
    assert_eq!((&run["match"], &approximation["missed"]), (&json!(true), &json!([[50, 48]])));
    let error = approximation["error"].as_f64().unwrap();
    assert!((error - 2.23).abs() < 0.01 && error <= approximation["bound"].as_f64().unwrap());
}

#[test]
fn a_script_shows_each_answer_and_its_cycles() {
    let here = Workspace::new();
    here.write(
        "moves.ops",
        "insert 0 0\ninsert 4 0\ninsert 0 4\ninsert 0 4\nquery 2 2\ndelete 4 0\nreport\n",
    );
    let run = here.hullgen("sim asc --script moves.ops --json").json();
    let steps = run["operations"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(steps.iter().map(|step| &step["status"])),
        ["ok", "ok", "ok", "duplicate", "boundary", "ok", "ok"]
    );
    assert!(steps.iter().all(|step| step["cycles"] == step["predicted"]));
    assert_eq!(run["hull"], json!([[0, 0], [0, 4]]));
    assert!(here.hullgen("sim asc --script tracking.ops").ok().contains("The circuit matches"));
    here.hullgen("sim wrap --script moves.ops").fails(2, &["use asc"]);
}

#[test]
fn waveforms_come_from_the_builtin_simulator_and_from_icarus() {
    let here = Workspace::new();
    for simulator in ["builtin", "icarus"] {
        here.piped(&format!("sim wrap - --vcd wave.vcd --simulator {simulator}"), SQUARE).ok();
        let wave = here.read("wave.vcd");
        assert!(wave.contains("m_axis_tdata") && wave.contains("remainder"), "{simulator}");
        assert!(wave.contains("1000000000000000100 "), "{simulator} lacks the vertex (4, 4)");
    }
    let points = here.read("points.csv");
    here.hullgen("sim wrap points.csv --vcd points.csv").fails(2, &["is not a waveform"]);
    assert_eq!(here.read("points.csv"), points);
}

#[test]
fn rank_reproduces_the_papers_examples() {
    let here = Workspace::new();
    assert_eq!(here.hullgen("rank 5 7 2 17 9 15").ok(), "5 4 6 1 3 2\n");
    assert_eq!(
        here.hullgen("rank 5 7 2 17 7 15 --json").json()["ranks"],
        json!([5, 4, 6, 1, 4, 2])
    );
    assert_eq!(here.hullgen("rank -3 0 -9").ok(), "2 1 3\n");
    here.hullgen("rank -1 18446744073709551615").fails(2, &["64 bits"]);
}

#[test]
fn verify_reports_its_sets_and_seed() {
    let run = Workspace::new().hullgen("verify wrap --points 4 --sets 21 --seed 9 --json").json();
    assert_eq!([&run["sets"], &run["mismatches"], &run["seed"]], [21, 0, 9]);
}

#[test]
fn bad_settings_name_the_cause_and_the_remedy() {
    let here = Workspace::new();
    for (arguments, phrases) in [
        ("generate wrap --lanes 2 --out core", &["does not use --lanes", "--digits"][..]),
        ("generate ranknet --resolution 8x8 --out core", &["does not use --resolution"]),
        ("generate wrap --name module --out core", &["keyword", "--name"]),
        ("generate wrap --name logic --out core", &["keyword"]),
        ("generate wrap --name 'a; b' --out core", &["not an identifier"]),
        ("generate wrap --name clk --out core", &["signal of the top module"]),
        ("generate wrap --points 0 --out core", &["--points is 0", "1 to 512"]),
        ("generate quadwrap --points 9000000000 --out core", &["1 to 1024"]),
        ("generate wrap --digits 9 --out core", &["1 to 8"]),
        ("generate wrap --points 4000000000 --out core", &["at most 512", "scanline"]),
        ("generate wrap --resolution 70000x2 --out core", &["2 to 65536"]),
        ("generate wrap --out points.csv", &["not a folder"]),
        ("sim wrap points.csv --points 3", &["24 points", "--points 24"]),
        ("sim wrap points.csv --resolution 8x8", &["off the 8x8 grid", "599x441"]),
        ("sim ranknet points.csv", &["hullgen rank"]),
        ("sim wrap absent.csv", &["cannot read absent.csv"]),
        ("verify wrap --exhaustive", &["--resolution 4x4"]),
    ] {
        here.hullgen(arguments).fails(2, phrases);
        assert!(!here.path("core").exists());
    }
}

#[test]
fn a_missing_tool_gets_its_install_command() {
    let here = Workspace::new();
    let without_tools =
        |arguments: &str| finish(here.command(HULLGEN, arguments).env("PATH", ""), b"");
    without_tools("sim wrap points.csv --simulator icarus").fails(3, &["apt-get install iverilog"]);
    without_tools("verify wrap --simulator verilator").fails(3, &["apt-get install verilator"]);
    assert!(without_tools("doctor").ok().contains("missing: sudo apt-get install yosys"));
    let icarus = &here.hullgen("doctor --json").json()["tools"][0];
    assert!(icarus["name"] == "iverilog" && icarus["version"].as_str().unwrap().contains('.'));
}

#[test]
fn every_command_has_an_example_and_completes() {
    let here = Workspace::new();
    let (help, completions) = (here.hullgen("--help").ok(), here.hullgen("completions bash").ok());
    let listing = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listing
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(commands.len() >= 10, "{commands:?}");
    for command in commands {
        let help = here.hullgen(&format!("{command} --help")).ok();
        assert!(
            help.contains("Example") && help.contains(&format!("\n  hullgen {command}")),
            "{help}"
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let here = Workspace::new();
    for arguments in ["completions zsh", "sim wrap points.csv"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = here
            .command(HULLGEN, arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}
