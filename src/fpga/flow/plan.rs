//! The files and commands of a build.

use std::collections::BTreeMap;

use askama::Template;

use crate::design::Core;
use crate::error::Result;
use crate::fpga::{Board, Family, Level};
use crate::hdl::VerilogFile;
use crate::tools::{self, Tool};

pub(super) const CELLS: &str = "build/cells.json";
pub(super) const NEXTPNR_LOG: &str = "build/nextpnr.log";
const YOSYS_LOG: &str = "build/yosys.log";
const YOSYS_SCRIPT: &str = "build/synth.ys";
const NETLIST: &str = "build/netlist.json";
const ROUTED: &str = "build/routed.txt";

/// Without these, the placer leaves registers far from the block RAM that feeds them.
const ECP5_PLACER: &str = " --placer-heap-timingweight 40 --placer-heap-critexp 4";

/// What is built.
#[derive(Clone, Debug)]
pub enum Scope {
    /// The bare core as far as packing, which is enough for its area.
    CoreArea,
    /// The bare core, placed and routed.
    Core,
    /// The core inside these modules, the top one first, down to a bitstream.
    Board(Vec<VerilogFile>),
    /// The same, where the top module makes the clock with a PLL.
    BoardWithPll(Vec<VerilogFile>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Synthesis,
    Packing,
    Routing,
    Bitstream,
}

/// One run of a tool. Its paths are relative, because the `yowasp-` tools see no others.
#[derive(Clone, Debug)]
pub struct Step {
    pub stage: Stage,
    pub tool: Tool,
    pub arguments: Vec<String>,
    /// Which of the files that it writes are worth keeping.
    pub kept: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub board: Board,
    pub clock_mhz: f64,
    /// The Verilog, constraints and scripts, by their paths in the build's folder.
    pub sources: BTreeMap<String, String>,
    pub steps: Vec<Step>,
    pub bitstream: Option<String>,
}

/// What the templates draw on.
struct Project<'a> {
    board: &'a Board,
    top: &'a str,
    verilog: Vec<String>,
    is_bare: bool,
    /// The core's reset port.
    reset: &'static str,
    has_pll: bool,
    clock_mhz: f64,
}

macro_rules! templates {
    ($($name:ident: $path:literal,)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            project: &'a Project<'a>,
        }
    )*};
}

templates! {
    YosysScript: "synth.ys.j2",
    Pcf: "pins.pcf.j2",
    Lpf: "pins.lpf.j2",
    Xdc: "pins.xdc.j2",
    VivadoScript: "vivado.tcl.j2",
}

#[derive(Template)]
#[template(path = "build.sh.j2", escape = "none")]
struct ShellScript<'a> {
    steps: &'a [Step],
    bitstream: Option<&'a str>,
}

impl Plan {
    /// `clock_mhz` is the timing target, and `seed` starts the placer.
    pub fn new(
        core: &Core,
        board: &Board,
        scope: Scope,
        clock_mhz: f64,
        seed: u32,
    ) -> Result<Self> {
        let wrapper = match &scope {
            Scope::Board(files) | Scope::BoardWithPll(files) => files.as_slice(),
            Scope::CoreArea | Scope::Core => &[],
        };
        let in_folder = |folder, file: &VerilogFile| {
            (format!("{folder}/{}", file.file_name()), file.text.clone())
        };
        let mut sources: BTreeMap<_, _> =
            core.verilog()?.iter().map(|file| in_folder("rtl", file)).collect();
        sources.extend(wrapper.iter().map(|file| in_folder("board", file)));
        let project = &Project {
            board,
            top: wrapper.first().map_or(core.name(), |file| &file.module),
            verilog: sources.keys().cloned().collect(),
            is_bare: wrapper.is_empty(),
            reset: core.design.reset.port(),
            has_pll: matches!(scope, Scope::BoardWithPll(_)),
            clock_mhz,
        };
        let steps = project.steps(&scope, seed);
        let packs = steps.iter().any(|step| step.stage == Stage::Bitstream);
        let bitstream = packs.then(|| project.bitstream());
        let mut scripts = vec![
            (YOSYS_SCRIPT, YosysScript { project }.to_string()),
            (
                "build/build.sh",
                ShellScript { steps: &steps, bitstream: bitstream.as_deref() }.to_string(),
            ),
        ];
        if board.family == Family::Artix7 {
            scripts.push((project.constraints(), Xdc { project }.to_string()));
            scripts.push(("build/vivado.tcl", VivadoScript { project }.to_string()));
        } else if !project.is_bare || board.family == Family::Ecp5 {
            let is_ice40 = board.family == Family::Ice40;
            let pins =
                if is_ice40 { Pcf { project }.to_string() } else { Lpf { project }.to_string() };
            scripts.push((project.constraints(), pins));
        }
        sources.extend(
            scripts
                .into_iter()
                .map(|(name, text)| (name.to_owned(), text.trim_end().to_owned() + "\n")),
        );
        Ok(Self { board: board.clone(), clock_mhz, sources, steps, bitstream })
    }
}

impl Project<'_> {
    fn constraints(&self) -> &'static str {
        match self.board.family {
            Family::Ice40 => "constraints/pins.pcf",
            Family::Ecp5 => "constraints/pins.lpf",
            Family::Artix7 => "constraints/pins.xdc",
        }
    }

    /// Each port and its pin. The placer draws a bare core toward its only two pins, and a random
    /// one on the ECP5's top edge is too far from the block RAM, so they are the board's own.
    fn pins(&self) -> Vec<(&str, &str)> {
        if !self.is_bare {
            return self.board.ports();
        }
        let Board { pins, reset_button, .. } = self.board;
        let reset = reset_button.as_ref().map_or(&pins.uart_rx, |button| &button.pin);
        vec![("clk", &pins.clk), (self.reset, reset)]
    }

    fn bitstream(&self) -> String {
        format!("{}.{}", self.top, if self.board.family == Family::Ice40 { "bin" } else { "bit" })
    }

    /// Wide LUTs are off: they cost area on these designs, and make it erratic.
    fn synthesis(&self) -> String {
        let has_dsps = self.board.resources.dsps > 0;
        let words: &[_] = match self.board.family {
            Family::Ice40 => &[("synth_ice40", true), ("-dsp", has_dsps)],
            Family::Ecp5 => &[("synth_ecp5 -nowidelut", true), ("-nodsp", !has_dsps)],
            Family::Artix7 => &[
                ("synth_xilinx -family xc7 -flatten -nowidelut", true),
                ("-nodsp", !has_dsps),
                ("-noiopad", self.is_bare),
            ],
        };
        words
            .iter()
            .filter_map(|&(word, applies)| applies.then_some(word))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The way that a button's pin is pulled, so that it rests released.
    fn pull(&self, port: &str) -> Option<&'static str> {
        let button = self.board.reset_button.as_ref().filter(|_| port == "reset_button")?;
        Some(if button.pressed == Level::High { "DOWN" } else { "UP" })
    }

    fn period_ns(&self) -> String {
        format!("{:.3}", 1000.0 / self.clock_mhz)
    }

    fn steps(&self, scope: &Scope, seed: u32) -> Vec<Step> {
        let step = |stage, tool, arguments: &str, kept: &[&str]| Step {
            stage,
            tool,
            arguments: arguments.split(' ').map(str::to_owned).collect(),
            kept: kept.iter().map(|&name| name.to_owned()).collect(),
        };
        let yosys = format!("-q -l {YOSYS_LOG} -s {YOSYS_SCRIPT}");
        let synthesis = step(Stage::Synthesis, tools::YOSYS, &yosys, &[YOSYS_LOG, CELLS]);
        let (nextpnr, packer, pins_flag, routed_flag) = match self.board.family {
            Family::Ice40 => (tools::NEXTPNR_ICE40, tools::ICEPACK, "--pcf", "--asc"),
            Family::Ecp5 => (tools::NEXTPNR_ECP5, tools::ECPPACK, "--lpf", "--textcfg"),
            Family::Artix7 => return vec![synthesis],
        };
        let Board { device, package, speed_grade, .. } = self.board;
        let part = format!(
            "-q -l {NEXTPNR_LOG} --{device} --package {}{} --json {NETLIST}",
            package.as_deref().unwrap_or_default(),
            speed_grade.map(|grade| format!(" --speed {grade}")).unwrap_or_default(),
        );
        let placer = if self.board.family == Family::Ecp5 { ECP5_PLACER } else { "" };
        let route = format!("{part}{placer} --freq {} --seed {seed}", self.clock_mhz);
        let place = |stage, arguments: String| step(stage, nextpnr, &arguments, &[NEXTPNR_LOG]);
        let bitstream = self.bitstream();
        match scope {
            Scope::CoreArea => vec![synthesis, place(Stage::Packing, part + " --pack-only")],
            Scope::Core if self.board.family == Family::Ecp5 => {
                let pinned = format!("{route} {pins_flag} {}", self.constraints());
                vec![synthesis, place(Stage::Routing, pinned)]
            }
            Scope::Core => vec![synthesis, place(Stage::Routing, route)],
            Scope::Board(_) | Scope::BoardWithPll(_) => vec![
                synthesis,
                place(
                    Stage::Routing,
                    format!("{route} {pins_flag} {} {routed_flag} {ROUTED}", self.constraints()),
                ),
                step(Stage::Bitstream, packer, &format!("{ROUTED} {bitstream}"), &[&bitstream]),
            ],
        }
    }
}
