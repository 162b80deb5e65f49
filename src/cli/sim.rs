//! `hullgen sim`

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Map, Value, json};

use super::flags::{EngineFlags, backends, engines};
use super::inputs::{PlotFile, frames_json, read_all, requests_in_turn};
use super::{console, script};
use crate::cosim::{Backend, Outcome};
use crate::engines::protocol::{Protocol, Request};
use crate::engines::{Core, Cycles, Design, Kind, Settings};
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution, convex_hull, distance_outside};
use crate::input::{self, Input};
use crate::output::file::{Content, PendingFile};
use crate::output::plot::Plot;

const EXAMPLES: &str = "Examples:
  hullgen sim wrap points.csv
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
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paths", "plot", "input_options"])]
    script: Option<PathBuf>,
    /// The built-in simulator needs no other tool; the others run the emitted Verilog
    #[arg(long, default_value = "builtin", value_parser = backends())]
    simulator: Backend,
    /// Write a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Draw the input, its hull and the order of discovery, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: EngineFlags,
    #[command(flatten)]
    options: input::Options,
}

/// A result in both of its forms.
pub(super) struct Shown {
    pub text: String,
    pub json: Map<String, Value>,
}

impl Sim {
    pub fn run(self) -> Result<()> {
        let settings = self.flags.settings(self.engine)?;
        let (core, outcome, shown) = match &self.script {
            Some(path) => {
                let operations = input::read_script(path)?;
                let core = script::core_for(self.engine, &settings, &operations)?;
                let outcome =
                    self.play(&core, operations.iter().copied().map(Request::Operation).collect())?;
                let shown = script::show(&operations, &outcome);
                (core, outcome, shown)
            }
            None => self.play_inputs(&settings)?,
        };
        self.print(&core, &outcome, shown)?;
        outcome.mismatch.map_or(Ok(()), |what| Err(Error::design(what)))
    }

    fn play_inputs(&self, settings: &Settings) -> Result<(Core, Outcome, Shown)> {
        let inputs = read_all(&self.paths, &self.options)?;
        let plot = PlotFile::for_inputs(self.plot.as_deref(), &inputs)?;
        let design = design_for(self.engine, settings, &inputs)?;
        let protocol = design.engine.protocol();
        let (requests, spans) = requests_in_turn(&inputs, protocol)?;

        let core = Core::build(design)?;
        let outcome = self.play(&core, requests)?;
        let parts = inputs
            .iter()
            .zip(spans)
            .map(|(input, span)| show(&core, input, &outcome.part(span), inputs.len() > 1));
        let (texts, frames): (Vec<_>, Vec<_>) = parts.map(|shown| (shown.text, shown.json)).unzip();
        if let (Some(plot), [input]) = (plot, &inputs[..]) {
            let predicted = outcome
                .predictions
                .last()
                .map_or(&[][..], |prediction| prediction.answer.vertices());
            let found = if predicted.is_empty() {
                Vec::new()
            } else {
                core.design.engine.discovery_order(&input.candidates(), predicted)
            };
            let (title, resolution) = (
                format!("{} on {}", self.engine.name, input.name),
                protocol.resolution().unwrap_or(input.board()),
            );
            plot.draw(&Plot { title, input, resolution, hull: &outcome.hull(), found: &found })?;
        }
        Ok((core, outcome, Shown { text: texts.concat(), json: frames_json(frames) }))
    }

    fn play(&self, core: &Core, requests: Vec<Request>) -> Result<Outcome> {
        let vcd = self
            .vcd
            .as_deref()
            .map(|path| PendingFile::new(path, Content::Waveform))
            .transpose()?;
        let outcome =
            core.run(requests, self.simulator, vcd.as_ref().map(PendingFile::path).as_deref())?;
        vcd.map_or(Ok(()), PendingFile::finish)?;
        Ok(outcome)
    }

    fn print(&self, core: &Core, outcome: &Outcome, mut shown: Shown) -> Result<()> {
        let matches = outcome.mismatch.is_none();
        if self.json {
            let keys = [
                ("engine", json!(self.engine.name)),
                ("flags", json!(core.design.flags())),
                ("simulator", json!(self.simulator.to_string())),
                ("match", json!(matches)),
            ];
            shown.json.extend(
                keys.into_iter()
                    .chain(cycles_json(outcome))
                    .map(|(key, value)| (key.to_owned(), value)),
            );
            return console::print(Value::from(shown.json));
        }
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
        let verdict = console::verdict(matches, if matches { "matches" } else { "does not match" });
        console::print(format!(
            "{}\n\n{}\n{cycles}\nThe circuit {verdict} the model ({} simulator).",
            core.design, shown.text, self.simulator
        ))
    }
}

pub(super) fn cycles_json(outcome: &Outcome) -> [(&'static str, Value); 2] {
    [("cycles", json!(outcome.cycles())), ("predicted", json!(outcome.predicted()))]
}

/// The design that `settings` asks for, as large as the inputs need where they leave that open.
fn design_for(kind: Kind, settings: &Settings, inputs: &[Input]) -> Result<Design> {
    let mut corners: Vec<Point> = inputs.iter().map(|input| input.board().far_corner()).collect();
    if let (Some(true), Some(lanes @ 1..=8)) = (settings.video, settings.lanes) {
        // A line is a whole number of beats.
        corners.iter_mut().for_each(|corner| corner.x |= lanes.next_power_of_two() as u16 - 1);
    }
    let design = |count: fn(&[Point]) -> usize| {
        let points = inputs.iter().map(|input| count(&input.candidates())).fold(1, usize::max);
        Design::new(
            kind,
            settings,
            &Settings {
                resolution: Some(Resolution::covering(corners.iter().copied())),
                points: Some(points),
                ..Settings::default()
            },
        )
    };
    let for_all_points = design(<[Point]>::len)?;
    Ok(match for_all_points.engine.protocol() {
        Protocol::Operations(_) => design(|points| BTreeSet::from_iter(points).len())?,
        _ => for_all_points,
    })
}

pub(super) fn show(
    core: &Core,
    input: &Input,
    outcome: &Outcome,
    is_one_of_several: bool,
) -> Shown {
    let hull = outcome.hull();
    let mut json = input.hull_json(&hull);
    let mut text = input.headline(&hull);
    if is_one_of_several {
        text += &format!(", latency {}", outcome.cycles().latency);
        json.extend(cycles_json(outcome).map(|(key, value)| (key.to_owned(), value)));
    }
    for line in input.vertex_lines(&hull).chunks(8) {
        text += &format!("\n  {}", line.join("  "));
    }
    if let Some(bound) = core.design.engine.error_bound() {
        let mut missed = convex_hull(&input.candidates());
        missed.retain(|vertex| !hull.contains(vertex));
        let error =
            missed.iter().map(|&vertex| distance_outside(vertex, &hull)).fold(0.0, f64::max);
        text += &format!(
            "\nApproximate: points lie up to {error:.3} pixels outside, and the bound is {bound:.3}. Vertices missed: {}",
            missed.len()
        );
        text.extend(
            input.vertex_lines(&missed).chunks(8).map(|line| format!("\n  {}", line.join("  "))),
        );
        let missed: Vec<_> = missed.iter().map(|&vertex| input.placement.restore(vertex)).collect();
        json.insert(
            "approximation".to_owned(),
            json!({"bound": bound, "error": error, "missed": missed}),
        );
    }
    Shown { text: text + "\n", json }
}
