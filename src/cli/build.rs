//! `hullgen build`

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::console;
use super::flags::{EngineFlags, engines};
use crate::engines::{Core, Kind};
use crate::error::{Error, Result};
use crate::fpga::flow::{Measurement, Miss, Outcome, Plan, Scope, Stage, Step};
use crate::fpga::{Board, Family, Resources, link};
use crate::input::read_text;
use crate::output::folder;

/// Synthesize, place and route a core for a board, and write its bitstream
#[derive(Args)]
#[command(
    after_help = "Example:\n  hullgen build scanline --resolution 640x480 --board icebreaker --out hull_board"
)]
pub struct Build {
    #[arg(value_parser = engines())]
    engine: Kind,
    #[arg(long, help = board_help())]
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

pub fn board_help() -> String {
    format!("{}, or the path of a board's .toml file", Board::ids().collect::<Vec<_>>().join(", "))
}

/// A built-in board, or the one that a file describes.
pub fn board(name: &str) -> Result<Board> {
    let path = Path::new(name);
    let looks_like_path = path.extension().is_some() || path.components().count() > 1;
    if Board::ids().any(|id| id == name) || !looks_like_path && !path.is_file() {
        return Board::named(name);
    }
    Board::parse(name, &read_text(path)?)
}

impl Build {
    pub fn run(self) -> Result<()> {
        let board = board(&self.board)?;
        let clock_mhz = self.clock_mhz(&board)?;
        let core = self.flags.core(self.engine)?;
        let plan = Plan::new(&core, &board, self.scope(&core, &board)?, clock_mhz, self.seed)?;

        let mut files = core.package(&self.out)?;
        files.extend(
            plan.sources.iter().map(|(name, text)| (name.clone(), text.clone().into_bytes())),
        );
        let mut expected = files.clone();
        expected.extend(
            plan.steps.iter().flat_map(|step| &step.kept).map(|name| (name.clone(), vec![0])),
        );
        folder::check(&self.out, &expected)?;

        let mut outcome = plan.run(&mut |step| announce(&plan, step))?;
        files.append(&mut outcome.files);
        folder::replace(&self.out, files)?;
        let bitstream = plan
            .bitstream
            .as_ref()
            .filter(|_| outcome.miss.is_none())
            .map(|name| self.out.join(name));
        if self.json {
            let Measurement { resources: Resources { luts, ffs, brams, dsps }, fmax_mhz } =
                outcome.measurement;
            console::print(json!({
                "engine": self.engine.name, "flags": core.design.flags(), "board": board.id,
                "core_only": self.core_only, "luts": luts, "ffs": ffs, "brams": brams, "dsps": dsps,
                "fmax_mhz": fmax_mhz, "clock_mhz": clock_mhz, "seed": self.seed,
                "fits": matches!(outcome.miss, None | Some(Miss::TooSlow)),
                "bitstream": bitstream.map(|path| path.display().to_string()),
            }))?;
        } else {
            console::print(self.report(&core, &plan, &outcome, bitstream.as_deref()))?;
        }
        outcome.miss.as_ref().map_or(Ok(()), |miss| Err(explain(&plan, miss, outcome.measurement)))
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

    fn report(
        &self,
        core: &Core,
        plan: &Plan,
        outcome: &Outcome,
        bitstream: Option<&Path>,
    ) -> String {
        let (board, Measurement { resources, fmax_mhz }) = (&plan.board, outcome.measurement);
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
        let quoted = |path: &Path| shell_word(&path.display().to_string());
        let next = match bitstream {
            Some(path) => format!(
                "Wrote {}. Load it and use it:\n  {} {}\n  hullgen run INPUT --port DEVICE",
                path.display(),
                board.loader.as_deref().unwrap_or("openFPGALoader"),
                quoted(path)
            ),
            None if board.family == Family::Artix7 && outcome.miss.is_none() => format!(
                "The counts are Yosys's. The constraints and this script have not been run in Vivado:\n  \
                 cd {} && vivado -mode batch -source build/vivado.tcl",
                quoted(&self.out)
            ),
            None => format!("The logs are in {}.", self.out.join("build").display()),
        };
        format!("{} on {}, {scope}:\n{}{next}", core.design, board.name, console::table(&rows))
    }
}

pub fn shell_word(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| format!("{text:?}"), Into::into)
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

fn explain(plan: &Plan, miss: &Miss, measured: Measurement) -> Error {
    let board = &plan.board;
    Error::design(match miss {
        Miss::TooLarge => format!(
            "it does not fit {}: it needs {}",
            board.name,
            measured.resources.shortfalls(board.resources).join(" and ")
        ),
        Miss::TooCrowded(words) => format!("it is too dense for {}: {words}", board.name),
        Miss::TooSlow => format!(
            "it misses {} MHz by {:.1} MHz",
            plan.clock_mhz,
            plan.clock_mhz - measured.fmax_mhz.unwrap_or_default()
        ),
    })
}
