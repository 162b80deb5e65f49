//! From Verilog to a bitstream: Yosys, nextpnr and a packer, run in a scratch folder.

mod plan;
mod report;
pub mod versions;

use std::collections::BTreeMap;
use std::fs;

use serde::{Deserialize, Serialize};

pub use plan::{Plan, Scope, Stage, Step};

use super::Resources;
use crate::error::{Error, Result};
use crate::tools::Scratch;

/// What the tools counted and timed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub resources: Resources,
    /// The highest clock of the routed design.
    pub fmax_mhz: Option<f64>,
}

/// Why a build gave no bitstream.
#[derive(Clone, Debug, PartialEq)]
pub enum Miss {
    Oversized,
    /// Every count fits, but nextpnr found no placement or routing. These are its words.
    Crowded(String),
    Slow,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub measurement: Measurement,
    pub miss: Option<Miss>,
    /// The logs and the bitstream, by their paths in the build's folder.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Plan {
    /// Fails if a tool is missing or too old.
    pub fn check_tools(&self) -> Result<()> {
        self.steps.iter().try_for_each(|step| versions::check(step.tool))
    }

    /// Runs the steps until one misses, and tells `starting` of each.
    pub fn run(&self, starting: &mut dyn FnMut(&Step)) -> Result<Outcome> {
        self.steps.iter().try_for_each(|step| step.tool.locate().map(drop))?;
        let scratch = Scratch::new()?;
        for (name, text) in &self.sources {
            if let Some((folder, _)) = name.rsplit_once('/') {
                // A folder that cannot be made fails the write below, which says why.
                _ = fs::create_dir_all(scratch.path().join(folder));
            }
            scratch.write(name, text)?;
        }
        let mut outcome = Outcome::default();
        for step in &self.steps {
            starting(step);
            let ran = step.tool.run(scratch.path(), &step.arguments).map(drop);
            for name in &step.kept {
                let contents = fs::read(scratch.path().join(name)).ok();
                outcome.files.extend(contents.map(|contents| (name.clone(), contents)));
            }
            outcome.miss = self.judge(step, ran, &mut outcome)?;
            if outcome.miss.is_some() {
                break;
            }
        }
        Ok(outcome)
    }

    /// Takes a finished step's figures into `outcome`.
    fn judge(&self, step: &Step, ran: Result<()>, outcome: &mut Outcome) -> Result<Option<Miss>> {
        let text = |name: &str| {
            String::from_utf8_lossy(outcome.files.get(name).map_or(&[], Vec::as_slice)).into_owned()
        };
        let unreadable = |name: &str| {
            Error::tool(format!(
                "{} left no figures in {name}; try another version of it",
                step.tool.name()
            ))
        };
        let mut measurement = outcome.measurement;
        let miss = match step.stage {
            Stage::Synthesis => {
                ran?;
                measurement.resources = report::cells(self.board.family, &text(plan::CELLS))
                    .ok_or_else(|| unreadable(plan::CELLS))?;
                let is_last = self.steps.len() == 1;
                (is_last && !measurement.resources.fits(self.board.resources))
                    .then_some(Miss::Oversized)
            }
            Stage::Packing | Stage::Routing => {
                let log = text(plan::NEXTPNR_LOG);
                let Some(luts) = report::packed_luts(&log) else {
                    return Err(ran.err().unwrap_or_else(|| unreadable(plan::NEXTPNR_LOG)));
                };
                measurement.resources.luts = luts;
                if !measurement.resources.fits(self.board.resources) {
                    Some(Miss::Oversized)
                } else if report::misses_timing(&log) {
                    measurement.fmax_mhz = report::fmax_mhz(&log);
                    Some(Miss::Slow)
                } else if let Err(failure) = ran {
                    Some(Miss::Crowded(report::crowding(&log).ok_or(failure)?))
                } else {
                    measurement.fmax_mhz = report::fmax_mhz(&log);
                    // nextpnr's figure has two decimals, and the target may have more.
                    let is_slow = |fmax: &f64| fmax + 0.01 < self.clock_mhz;
                    measurement.fmax_mhz.filter(is_slow).map(|_| Miss::Slow)
                }
            }
            Stage::Bitstream => ran.map(|()| None)?,
        };
        outcome.measurement = measurement;
        Ok(miss)
    }
}
