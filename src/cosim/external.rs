//! Runs the emitted Verilog in Icarus or Verilator.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use askama::Template;

use super::Bench;
use super::progress::Watcher;
use super::trial::{Ending, Pacing, QUIET_CYCLES, Trace, Trial};
use crate::design::Core;
use crate::error::{Error, Result};
use crate::hdl::{Bits, ResetStyle};
use crate::protocols::Ports;
use crate::tools::{self, IVERILOG, Scratch, VERILATOR, VVP};

#[derive(Template)]
#[template(path = "cosim_bench.v.j2", escape = "none")]
struct BenchText<'a> {
    name: &'a str,
    reset: ResetStyle,
    ports: Ports,
}

pub(super) struct External<'a> {
    scratch: Scratch,
    program: PathBuf,
    arguments: &'static [&'static str],
    ports: Ports,
    vcd: Option<&'a Path>,
}

impl<'a> External<'a> {
    pub fn icarus(core: &Core, vcd: Option<&'a Path>) -> Result<Self> {
        let (scratch, top) = write_sources(core)?;
        IVERILOG.run(scratch.path(), ["-g2005", "-s", &top, "-o", "bench", "bench.v", "core.v"])?;
        Ok(Self {
            scratch,
            program: VVP.locate()?,
            arguments: &["-n", "bench"],
            ports: core.design.protocol().ports(),
            vcd,
        })
    }

    pub fn verilator(core: &Core, vcd: Option<&'a Path>) -> Result<Self> {
        let (scratch, top) = write_sources(core)?;
        scratch.write("main.cpp", include_str!("../../testbench/verilator_main.cpp"))?;
        let options = "--cc --exe --build -j 0 --prefix Vbench -Wno-fatal -Wno-lint -Wno-style --x-assign unique --x-initial unique --timescale 1ns/1ns -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O0 bench.v core.v main.cpp --top-module";
        VERILATOR.run(
            scratch.path(),
            options.split(' ').chain([top.as_str()]).chain(vcd.map(|_| "--trace")),
        )?;
        let program = scratch.path().join("obj_dir/Vbench");
        Ok(Self { scratch, program, arguments: &[], ports: core.design.protocol().ports(), vcd })
    }

    fn write_trials(&self, trials: &[Trial]) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(self.scratch.path().join("trials.txt"))?);
        for trial in trials {
            let Pacing { source_stall, sink_stall, sink_waits, seed } = trial.pacing;
            let (beats, requests, cut) =
                (trial.beats().count(), trial.requests.len(), trial.cut.unwrap_or(i64::MAX as u64));
            let limits = format!("{} {} {cut}", trial.most_beats(), trial.patience());
            writeln!(
                file,
                "{beats} {requests} {limits} {seed} {source_stall} {sink_stall} {}",
                u8::from(sink_waits)
            )?;
            for marked in trial.beats() {
                let marks = u8::from(marked.first) + 2 * u8::from(marked.last);
                writeln!(file, "{marks} {:x}", self.ports.request.pack(&marked.beat))?;
            }
        }
        file.flush()
    }

    fn read_log(&self, log: &str) -> Option<Vec<Trace>> {
        let (mut traces, mut trace) = (Vec::new(), Trace::default());
        for line in log.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["F", cycle] => trace.first_beats.push(cycle.parse().ok()?),
                ["L", cycle] => trace.last_beats.push(cycle.parse().ok()?),
                ["O", cycle, word] => {
                    let word = Bits::from_hex(self.ports.answer.bits(), word)?;
                    trace.outputs.push((cycle.parse().ok()?, self.ports.answer.unpack(&word)));
                }
                ["E", cycle, ending] => {
                    trace.cycles = cycle.parse().ok()?;
                    trace.ending = *Ending::ALL.get(ending.parse::<usize>().ok()?)?;
                    traces.push(std::mem::take(&mut trace));
                }
                _ => {}
            }
        }
        Some(traces)
    }
}

/// Writes `bench.v` and `core.v`, and gives the bench's module name.
fn write_sources(core: &Core) -> Result<(Scratch, String)> {
    let scratch = Scratch::new()?;
    let bench = BenchText {
        name: core.name(),
        reset: core.design.reset,
        ports: core.design.protocol().ports(),
    };
    scratch.write("bench.v", bench.to_string())?;
    scratch
        .write("core.v", core.verilog()?.into_iter().map(|file| file.text).collect::<String>())?;
    Ok((scratch, format!("{}_bench", core.name())))
}

impl Bench for External<'_> {
    fn play(&self, trials: &[Trial], watcher: Watcher<'_>) -> Result<Vec<Trace>> {
        self.write_trials(trials)
            .map_err(|cause| Error::tool(format!("cannot write the stimulus: {cause}")))?;
        let mut trial = 0;
        let log = tools::run_watched(
            Command::new(&self.program)
                .current_dir(self.scratch.path())
                .args(self.arguments)
                .args(self.vcd.map(|_| "+vcd")),
            &mut |line| match line.split_once(' ') {
                Some(("P", cycle)) => watcher(trial, cycle.parse().unwrap_or(0)),
                Some(("E", _)) => trial += 1,
                _ => {}
            },
        )?;
        if let Some(vcd) = self.vcd {
            fs::copy(self.scratch.path().join("wave.vcd"), vcd)
                .map_err(|cause| Error::file("write", vcd, &cause))?;
        }
        let traces = self.read_log(&log).filter(|traces| traces.len() == trials.len());
        traces.ok_or_else(|| {
            Error::tool(format!(
                "the simulation stopped early, after: {}",
                log.lines().last().unwrap_or("nothing")
            ))
        })
    }
}
