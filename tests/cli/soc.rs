//! `--bus axi-lite`: its package, and the proof of its handshakes. Its behaviour is tested in
//! `testbench/cocotb/registers.py`.

use crate::support::{Finished, Workspace, project_file};

/// Each way of feeding a core, with each reset style.
const DESIGNS: [&str; 5] = [
    "wrap --points 4 --reset async-low",
    "scanline --lanes 2 --reset sync-low",
    "asc --points 4",
    "blobs --camera mono",
    "scanline --video --camera uyvy --reset async-low",
];

fn generate(here: &Workspace, design: &str) {
    here.hullgen(&format!("generate {design} --resolution 8x8 --name dut --bus axi-lite --out ."))
        .ok();
}

#[test]
fn the_wrappers_lint_clean_and_come_back_from_their_settings() {
    for design in DESIGNS {
        let here = Workspace::new();
        generate(&here, design);
        let camera = design.contains("--camera").then_some("dut_camera");
        for top in ["dut_axil"].into_iter().chain(camera) {
            here.tool("verilator", &format!("--lint-only -Wall -y rtl rtl/{top}.v")).ok();
        }
        let engine = design.split(' ').next().unwrap();
        here.hullgen(&format!("generate {engine} --config hullgen.toml --out again")).ok();
        assert_eq!(here.read("again/.hullgen-files"), here.read(".hullgen-files"), "{design}");
    }
}

#[test]
fn the_core_inside_is_unchanged() {
    let here = Workspace::new();
    here.hullgen("generate scanline --video --out plain").ok();
    here.hullgen("generate scanline --video --bus axi-lite --camera mono --out wrapped").ok();
    let code = |path: String| here.read(&path).split_once("`default_nettype").unwrap().1.to_owned();
    for file in std::fs::read_dir(here.path("plain/rtl")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert_eq!(code(format!("plain/rtl/{name}")), code(format!("wrapped/rtl/{name}")));
    }
}

fn prove_rules(here: &Workspace) -> Finished {
    std::fs::copy(project_file("testbench/formal/axil_rules.v"), here.path("check.v")).unwrap();
    let script = "read_verilog -lib rtl/dut.v rtl/dut_axil_fifo.v; read_verilog rtl/dut_axil.v; \
        read_verilog -formal check.v; hierarchy -top check; proc; cutpoint dut_axil/u_*; flatten; \
        setundef -undriven -anyseq; opt_clean; \
        sat -verify -tempinduct -maxsteps 6 -prove-asserts -set-assumes";
    here.tool("yosys", &format!("-q -p '{script}'"))
}

#[test]
fn the_handshake_rules_hold_whatever_the_core_does() {
    let here = Workspace::new();
    for design in ["scanline --video", "scanline --lanes 2", "asc --points 4"] {
        generate(&here, design);
        prove_rules(&here).ok();
    }
    let good = here.read("rtl/dut_axil.v");
    for (right, wrong) in [
        (" && !s_axil_bvalid", ""),
        ("else if (s_axil_rready)", "else if (1'b1)"),
        ("s_axil_awvalid && s_axil_wvalid", "s_axil_awvalid"),
        ("s_axil_arready <= s_axil_arvalid", "s_axil_arready <= has_word && s_axil_arvalid"),
    ] {
        assert!(good.contains(right), "{right}");
        here.write("rtl/dut_axil.v", good.replace(right, wrong));
        prove_rules(&here).fails(1, &["proof did fail"]);
    }
}

#[test]
fn a_core_that_cannot_have_a_bus_says_why() {
    let here = Workspace::new();
    here.hullgen("generate ranknet --bus axi-lite --out core").fails(2, &["does not use --bus"]);
    here.write("apb.toml", "bus = \"apb\"");
    here.hullgen("generate wrap --config apb.toml --out core").fails(2, &["use --bus axi-lite"]);
}

#[test]
fn other_commands_say_that_they_leave_the_wrappers_out() {
    let here = Workspace::new();
    let design = "scanline --video --resolution 8x8 --bus axi-lite --camera mono";
    assert_eq!(here.hullgen(&format!("generate {design} --out core")).stderr, "");
    let verified = here.hullgen(&format!("verify {design} --sets 3 --simulator icarus"));
    assert!(verified.stderr.contains("the core's alone"), "{verified:?}");
    verified.ok();
}
