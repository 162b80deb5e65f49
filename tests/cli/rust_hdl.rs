//! Cores as rust-hdl blocks, through the public API.

#[path = "../../examples/rust_hdl.rs"]
mod example;

use hullgen::rust_hdl_core::prelude::*;
use hullgen::{Core, CoreBlock, Point, Settings, convex_hull};

use crate::support::{Workspace, project_file};
use example::{Outline, POINTS};

fn core(engine: &str, settings: &str) -> Core {
    let settings: Settings = toml::from_str(&settings.replace("; ", "\n")).unwrap();
    Core::new(engine, &settings).unwrap()
}

#[test]
fn the_example_gives_the_same_hull_on_the_same_cycles_in_icarus() {
    example::main().unwrap();
    let space = Workspace::new();
    std::fs::copy(project_file("testbench/outline_tb.v"), space.path("bench.v")).unwrap();
    for (engine, settings) in [
        ("wrap", "points = 7"),
        ("quadwrap", "points = 7; digits = 4; reset = 'sync-low'"),
        ("slope", "points = 7"),
        ("scanline", "reset = 'async-low'; name = 'eye'"),
    ] {
        let outline = || Outline::new(&core(engine, settings)).unwrap();
        let vertices = example::vertices(outline()).unwrap();
        let mut hull = Vec::from_iter(vertices.iter().map(|(vertex, _)| *vertex));
        let expected = convex_hull(&POINTS.map(Point::from));
        let start = hull.iter().position(|vertex| *vertex == expected[0]).unwrap();
        hull.rotate_left(start);
        assert_eq!(hull, expected, "{engine}");

        space.write("outline.v", example::verilog(outline()));
        space.tool("iverilog", "-g2005 -o sim bench.v outline.v").ok();
        let line = |(Point { x, y }, edges): &(Point, u64)| format!("{x} {y} {edges}\n");
        let lines: String = vertices.iter().map(line).collect();
        assert_eq!(space.tool("vvp", "-n sim").ok(), lines, "{engine}");
    }
}

/// Plays beats of `tdata`, `tlast`, `tuser` and `tkeep`, and gives each output's `tdata` and `tuser`.
fn play<const IN: usize, const KEEP: usize, const OUT: usize>(
    mut block: CoreBlock<IN, KEEP, OUT>,
    beats: &[(u64, bool, u64, u64)],
) -> Vec<(u64, u64)> {
    let (mut beats, mut outputs) = (beats.iter().peekable(), Vec::new());
    block.m_axis_tready.next = true;
    for cycle in 0..500 {
        block.reset.next = cycle == 0;
        block.s_axis_tvalid.next = false;
        if let Some(&(data, last, user, keep)) = beats.next_if(|_| block.s_axis_tready.val()) {
            block.s_axis_tvalid.next = true;
            block.s_axis_tdata.next = data.into();
            block.s_axis_tlast.next = last;
            block.s_axis_tuser.next = user.into();
            block.s_axis_tkeep.next = keep.into();
        }
        for level in [false, true] {
            block.clock.next = level.into();
            assert!(simulate(&mut block, 10));
        }
        if block.m_axis_tvalid.val() {
            outputs.push((block.m_axis_tdata.val().to_u64(), block.m_axis_tuser.val().to_u64()));
        }
    }

    block.connect_all();
    let space = Workspace::new();
    space.write("top.v", generate_verilog(&block));
    let compiled = space.tool("iverilog", "-g2005 -Wportbind -s top -o sim top.v");
    assert_eq!((compiled.status, compiled.stderr.as_str()), (Some(0), ""));
    outputs
}

#[test]
fn every_protocol_has_its_ports() {
    let asc: CoreBlock = core("asc", "resolution = '8x8'; points = 2").block().unwrap();
    let insert_query_report = [(0x2_0001, false, 0, 0), (0x3_0003, false, 2, 0), (0, false, 3, 0)];
    assert_eq!(play(asc, &insert_query_report), [(0, 0), (0, 10), (0x2_0001, 0)]);

    let lanes: CoreBlock<64, 8> =
        core("scanline", "resolution = '8x8'; lanes = 2").block().unwrap();
    assert_eq!(play(lanes, &[(0x5_0005_0002_0001, true, 0, 0x0f)]), [(0x2_0001, 0)]);

    let video: CoreBlock<16> =
        core("scanline", "resolution = '2x2'; lanes = 2; video = true").block().unwrap();
    assert_eq!(play(video, &[(0, true, 1, 0), (0xff00, true, 0, 0)]), [(0x1_0001, 0)]);

    let mut blobs: CoreBlock<16> = core("blobs", "resolution = '2x2'; lanes = 2").block().unwrap();
    (blobs.threshold.next, blobs.dark.next, blobs.min_pixels.next) = (9.into(), true, 1.into());
    let record = [0x1000_0001, 1, 0x1_0001, 0x1_0001, 1, 0, 1, 0, 0x1_0001, 0x2000_0001];
    assert_eq!(
        play(blobs, &[(0x0909, true, 1, 0), (0x0809, true, 0, 0)]),
        record.map(|word| (word, 0))
    );

    let mut blue: CoreBlock<48> =
        core("blobs", "resolution = '2x2'; lanes = 2; colour = true").block().unwrap();
    (blue.threshold.next, blue.dark.next, blue.min_pixels.next) = (9.into(), false, 1.into());
    blue.weights.next = 0x40_0000.into();
    let beats = [(0xffff, true, 1, 0), (0x0900_0008_0000, true, 0, 0)];
    assert_eq!(play(blue, &beats), record.map(|word| (word, 0)));

    let ranks: CoreBlock<16, 4, 8> = core("ranknet", "inputs = 2; bits = 8").block().unwrap();
    assert_eq!(play(ranks, &[(0x09_05, false, 0, 0)]), [(0b01_10, 0)]);
}

#[test]
fn a_wrong_type_is_told_the_right_one() {
    for (engine, settings, expected) in [
        ("scanline", "video = true", "needs the type CoreBlock<8>, not CoreBlock"),
        ("scanline", "lanes = 4", "CoreBlock<128, 16>"),
        ("ranknet", "inputs = 2; bits = 8", "CoreBlock<16, 4, 8>"),
    ] {
        let block: hullgen::Result<CoreBlock> = core(engine, settings).block();
        let message = block.err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[derive(LogicBlock)]
struct Twins {
    left: Outline,
    right: Outline,
}

impl Logic for Twins {
    fn update(&mut self) {}
}

#[test]
fn a_design_holds_a_core_twice_but_not_two_cores_of_one_name() {
    let compiles = |right: &str| {
        let outline = |settings| Outline::new(&core("wrap", settings)).unwrap();
        let twins = Twins { left: outline("points = 2"), right: outline(right) };
        let space = Workspace::new();
        space.write("top.v", generate_verilog_unchecked(&twins));
        space.tool("iverilog", "-g2005 -s top -o sim top.v").status == Some(0)
    };
    assert!(compiles("points = 2"));
    assert!(compiles("points = 3; name = 'larger'"));
    assert!(!compiles("points = 3"));
}
