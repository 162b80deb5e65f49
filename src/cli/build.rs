//! `hullgen build`

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::console;
use super::flags::{self, EngineFlags, engines, shell_word};
use crate::design::Core;
use crate::engines::Kind;
use crate::error::{Error, Result};
use crate::fpga::flow::{Measurement, Miss, Outcome, Plan, Scope, Stage, Step};
use crate::fpga::sizing::Sizer;
use crate::fpga::{Board, Family, Resources, link};
use crate::output::folder;

/// A design whose estimate is this many times the board is refused without running the tools.
const HOPELESS: u64 = 2;

/// A miss within this factor of the target is within the spread between seeds.
const LUCK: f64 = 1.1;

/// Synthesize, place and route a core for a board, and write its bitstream
#[derive(Args)]
#[command(
    after_help = "Example:\n  hullgen build scanline --resolution 640x480 --board icebreaker --out hull_board"
)]
pub struct Build {
    #[arg(value_parser = engines())]
    engine: Kind,
    #[arg(long, help = flags::board_help())]
    board: String,
    /// The folder to write; only hullgen's own files in it are replaced
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Measure the bare core, without the serial link, pins or a bitstream
    #[arg(long)]
    core_only: bool,
    /// The clock that the design must meet [default: the board's]
    #[arg(long, value_name = "MHZ")]
    clock: Option<f64>,
    /// The placer's seed
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    seed: u32,
    /// The serial link's bits a second
    #[arg(long, value_name = "N", default_value_t = link::DEFAULT_BAUD, conflicts_with = "core_only")]
    baud: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: EngineFlags,
}

impl Build {
    pub fn run(self) -> Result<()> {
        let board = flags::board(&self.board)?;
        let clock_mhz = self.clock_mhz(&board)?;
        let core = self.flags.core(self.engine)?;
        let estimated = Sizer::new()?.estimate(&core.design, &board)?.resources;
        let limit = board
            .resources
            .combined(board.resources, |count, _| count.saturating_add(1).saturating_mul(HOPELESS));
        if !estimated.fits(limit) {
            return self.refuse(&core, &board, estimated);
        }
        let plan = Plan::new(&core, &board, self.scope(&core, &board)?, clock_mhz, self.seed)?;
        let Outcome { measurement, miss, .. } = self.build(&core, &plan)?;

        let bitstream =
            plan.bitstream.as_ref().filter(|_| miss.is_none()).map(|name| self.out.join(name));
        console::print(if self.json {
            let mut summary = self.summary(&core, &board, measurement, miss.as_ref());
            summary["bitstream"] = json!(bitstream.map(|path| path.display().to_string()));
            summary.to_string()
        } else {
            self.report(&core, &plan, measurement)
                + &self.next_step(&board, miss.as_ref(), bitstream.as_deref())
        })?;
        match miss {
            Some(miss) => Err(self.explain(&core, &plan, &miss, measurement)?),
            None => Ok(()),
        }
    }

    /// Runs the tools and then fills the folder, which is first checked for the user's own files.
    fn build(&self, core: &Core, plan: &Plan) -> Result<Outcome> {
        let mut files = core.package(&self.out)?;
        files.extend(
            plan.sources.iter().map(|(name, text)| (name.clone(), text.clone().into_bytes())),
        );
        let results =
            plan.steps.iter().flat_map(|step| &step.kept).map(|name| (name.clone(), vec![0]));
        folder::check(&self.out, &files.clone().into_iter().chain(results).collect())?;

        let mut outcome = plan.run(&mut |step| announce(plan, step))?;
        files.append(&mut outcome.files);
        folder::replace(&self.out, files)?.remarks(&self.out).iter().for_each(console::note);
        Ok(outcome)
    }

    fn refuse(&self, core: &Core, board: &Board, estimated: Resources) -> Result<()> {
        if self.json {
            let measurement = Measurement { resources: estimated, fmax_mhz: None };
            let mut summary = self.summary(core, board, measurement, Some(&Miss::Oversized));
            summary["estimated"] = json!(true);
            console::print(summary)?;
        }
        let needs = estimated.shortfalls(board.resources).join(" and ");
        let problem = format!(
            "it does not fit {}: it needs an estimated {needs}, so no tool was run",
            board.id
        );
        Err(with_remedies(problem, &Sizer::new()?.to_fit(&core.design, board)?))
    }

    fn explain(
        &self,
        core: &Core,
        plan: &Plan,
        miss: &Miss,
        measured: Measurement,
    ) -> Result<Error> {
        let (board, sizer) = (&plan.board, Sizer::new()?);
        let other_seed = format!("--seed {}", self.seed + 1);
        Ok(match miss {
            Miss::Oversized => {
                let needs = measured.resources.shortfalls(board.resources).join(" and ");
                with_remedies(
                    format!("it does not fit {}: it needs {needs}", board.id),
                    &sizer.to_fit(&core.design, board)?,
                )
            }
            Miss::Crowded(words) => {
                let remedies = [sizer.to_fit(&core.design, board)?, vec![other_seed]].concat();
                with_remedies(
                    format!("it fills {} too densely; nextpnr says: {words}", board.id),
                    &remedies,
                )
            }
            Miss::Slow => {
                let (target, reached) =
                    (plan.clock_mhz, measured.fmax_mhz.unwrap_or(plan.clock_mhz));
                let mut remedies = sizer.to_speed_up(&core.design, board, target / reached)?;
                remedies.extend((target / reached < LUCK).then_some(other_seed));
                let can_relax =
                    reached >= if self.core_only { 1.0 } else { board.clock_mhz.ceil() };
                remedies.extend(can_relax.then(|| format!("--clock {}", reached.floor())));
                let problem = format!(
                    "it reaches {reached:.1} MHz, which misses {target} MHz by {:.1} MHz ({:.2} ns)",
                    target - reached,
                    1000.0 / reached - 1000.0 / target
                );
                with_remedies(problem, &remedies)
            }
        })
    }

    fn summary(
        &self,
        core: &Core,
        board: &Board,
        measurement: Measurement,
        miss: Option<&Miss>,
    ) -> Value {
        let Resources { luts, ffs, brams, dsps } = measurement.resources;
        json!({
            "engine": self.engine.name, "flags": core.design.flags(), "board": board.id,
            "core_only": self.core_only, "luts": luts, "ffs": ffs, "brams": brams, "dsps": dsps,
            "estimated": false, "fits": matches!(miss, None | Some(Miss::Slow)),
            "fmax_mhz": measurement.fmax_mhz, "clock_mhz": self.clock.unwrap_or(board.clock_mhz),
            "seed": self.seed, "bitstream": null,
        })
    }

    fn scope(&self, core: &Core, board: &Board) -> Result<Scope> {
        if self.core_only {
            return Ok(Scope::Core);
        }
        link::wrap(core, &board.wiring(self.baud)).map(Scope::Board)
    }

    fn clock_mhz(&self, board: &Board) -> Result<f64> {
        let clock = self.clock.unwrap_or(board.clock_mhz);
        if !(1.0..=1000.0).contains(&clock) {
            return Err(Error::input(format!("--clock is {clock}; it must be 1 to 1000 (MHz)")));
        }
        if !self.core_only && clock < board.clock_mhz {
            return Err(Error::input(format!(
                "--clock is {clock}, but the bitstream runs from the board's {} MHz oscillator; give at least that, or --core-only",
                board.clock_mhz
            )));
        }
        Ok(clock)
    }

    fn report(&self, core: &Core, plan: &Plan, measurement: Measurement) -> String {
        let (board, Measurement { resources, fmax_mhz }) = (&plan.board, measurement);
        let counts = resources.counts().into_iter().zip(board.resources.counts());
        let mut rows: Vec<_> = (Resources::NAMES.iter().zip(counts))
            .map(|(name, (used, there))| {
                let share = (100 * used).checked_div(there).map(|share| format!(" ({share}%)"));
                vec![format!("  {name}"), format!("{used} of {there}{}", share.unwrap_or_default())]
            })
            .collect();
        rows.extend(fmax_mhz.map(|fmax| {
            let reached = console::verdict(fmax >= plan.clock_mhz, format!("{fmax:.1} MHz"));
            vec![
                "  clock".to_owned(),
                format!("{reached}, against a target of {} MHz", plan.clock_mhz),
            ]
        }));
        let scope = if self.core_only { "the bare core" } else { "with the serial link" };
        format!("{} on {}, {scope}:\n{}", core.design, board.name, console::table(&rows))
    }

    fn next_step(&self, board: &Board, miss: Option<&Miss>, bitstream: Option<&Path>) -> String {
        let quoted = |path: &Path| shell_word(&path.display().to_string());
        match bitstream {
            Some(path) => format!(
                "Wrote {}. Load it and use it:\n  {} {}\n  hullgen run INPUT --port DEVICE",
                path.display(),
                board.loader.as_deref().unwrap_or("openFPGALoader"),
                quoted(path)
            ),
            None if board.family == Family::Artix7 && miss.is_none() => format!(
                "The counts are Yosys's. The constraints and this script have not been run in Vivado:\n  \
                 cd {} && vivado -mode batch -source build/vivado.tcl",
                quoted(&self.out)
            ),
            None => format!("The logs are in {}.", self.out.join("build").display()),
        }
    }
}

fn announce(plan: &Plan, step: &Step) {
    let doing = match step.stage {
        Stage::Synthesis => "synthesizing",
        Stage::Packing => "packing",
        Stage::Routing => "placing and routing",
        Stage::Bitstream => "writing the bitstream",
    };
    let number = plan.steps.iter().take_while(|earlier| earlier.stage != step.stage).count() + 1;
    console::note(format!("[{number}/{}] {doing} with {}", plan.steps.len(), step.tool.name()));
}

fn with_remedies(problem: String, remedies: &[String]) -> Error {
    Error::design(match remedies {
        [] => format!("{problem}. `hullgen size` compares the other designs and boards"),
        _ => format!("{problem}. Try one of:\n  {}", remedies.join("\n  ")),
    })
}
