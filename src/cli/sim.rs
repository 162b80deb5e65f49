//! `hullgen sim`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::flags::{EngineFlags, backends, engines};
use super::inputs::{PlotFile, read_for_plot};
use super::meter::metered;
use super::play::{self, ControlFlags, Verdict};
use super::{console, script};
use crate::cosim::{Backend, Outcome};
use crate::design::Core;
use crate::engines::{Cycles, Kind, Settings};
use crate::error::Result;
use crate::input;
use crate::jobs::{Playlist, design_for_inputs, design_for_script, unsized_design};
use crate::output::blobs::Sieve;
use crate::output::file::{Content, PendingFile};
use crate::output::report::{Played, Shown, cycles_json};
use crate::protocols::Request;

const EXAMPLES: &str = "Examples:
  hullgen sim wrap points.csv
  hullgen sim blobs parts.png --min-pixels 20 --plot hulls.png > parts.csv
  hullgen sim scanline --video mask.png --plot hull.png
  hullgen sim asc --script tracking.ops --simulator icarus";

/// Run an input through a circuit, and compare its hull and cycles with the model's
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Sim {
    #[arg(value_parser = engines())]
    engine: Kind,
    /// Point files, images, a folder of images, or - for standard input; several play in turn
    #[arg(value_name = "INPUT", required_unless_present = "script")]
    paths: Vec<PathBuf>,
    /// asc: play lines such as `insert 3 4`, `delete 3 4`, `query 5 5`, `report` and `clear`
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paths", "input_options", "sieve"], conflicts_with_all = ControlFlags::names())]
    script: Option<PathBuf>,
    /// The built-in simulator needs no other tool; the others run the emitted Verilog
    #[arg(long, default_value = "builtin", value_parser = backends())]
    simulator: Backend,
    /// Write a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Draw the input, its hull and the order of discovery, as .svg or .png; for a script, its last reported hull
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    controls: ControlFlags,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: EngineFlags,
    #[command(flatten)]
    sieve: Sieve,
    #[command(flatten)]
    options: input::Options,
}

impl Sim {
    pub fn run(self) -> Result<()> {
        let settings = self.flags.settings(self.engine)?;
        let (core, outcome, shown) = match &self.script {
            Some(path) => {
                let operations = input::read_script(path)?;
                let plot = self.plot.as_deref().map(PlotFile::new).transpose()?;
                let core = Core::build(design_for_script(self.engine, &settings, &operations)?)?;
                let outcome =
                    self.play(&core, operations.iter().copied().map(Request::new).collect())?;
                plot.map_or(Ok(()), |plot| script::draw(plot, path, &core, &operations, &outcome))?;
                let shown = script::show(&operations, &outcome);
                (core, outcome, shown)
            }
            None => self.play_inputs(&settings)?,
        };
        self.verdict(&core, outcome).print(shown, self.json)
    }

    fn play_inputs(&self, settings: &Settings) -> Result<(Core, Outcome, Shown)> {
        let options =
            self.controls.options_for(&unsized_design(self.engine, settings)?, &self.options);
        let (inputs, plot) = read_for_plot(&self.paths, &options, self.plot.as_deref())?;
        let design = design_for_inputs(self.engine, settings, &inputs)?;
        play::check_sieve(self.sieve, &design)?;
        let Playlist { requests, spans, notes } =
            Playlist::new(&inputs, &design.protocol(), &self.controls.0)?;
        notes.iter().for_each(console::note);

        let core = Core::build(design)?;
        let outcome = self.play(&core, requests)?;
        let played = Played {
            core: &core,
            inputs: &inputs,
            spans,
            outcome: &outcome,
            is_timed: true,
            sieve: self.sieve,
        };
        let shown = play::show(&played, plot)?;
        Ok((core, outcome, shown))
    }

    fn play(&self, core: &Core, requests: Vec<Request>) -> Result<Outcome> {
        let vcd = self
            .vcd
            .as_deref()
            .map(|path| PendingFile::new(path, Content::Waveform))
            .transpose()?;
        let path = vcd.as_ref().map(PendingFile::path);
        let outcome = metered(|progress| {
            core.run_watched(requests, self.simulator, path.as_deref(), progress)
        })?;
        vcd.map_or(Ok(()), PendingFile::finish)?;
        Ok(outcome)
    }

    fn verdict<'a>(&self, core: &'a Core, outcome: Outcome) -> Verdict<'a> {
        let row = |name: &str, count: fn(Cycles) -> u64| {
            vec![
                name.to_owned(),
                count(outcome.cycles()).to_string(),
                count(outcome.predicted()).to_string(),
            ]
        };
        let heading = ["cycles", "measured", "predicted"].map(String::from).to_vec();
        let cycles = console::table(&[
            heading,
            row("total", |cycles| cycles.total),
            row("latency", |cycles| cycles.latency),
        ]);
        let simulator = [("simulator", json!(self.simulator.to_string()))];
        Verdict {
            core,
            keys: simulator.into_iter().chain(cycles_json(&outcome)).collect(),
            mismatch: outcome.mismatch,
            around: [format!("{cycles}\nThe circuit"), format!(" ({} simulator)", self.simulator)],
        }
    }
}
