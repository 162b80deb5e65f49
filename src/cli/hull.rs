//! `hullgen hull`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value, json};

use super::console;
use super::inputs::{PlotFile, read_all};
use crate::error::Result;
use crate::geometry::mean_point::mean_point_hull;
use crate::geometry::measures::Measures;
use crate::geometry::{Point, convex_hull};
use crate::input::{self, Input};
use crate::output::measures::Figures;
use crate::output::plot::Plot;
use crate::output::report::frames_json;

/// Compute a hull in software, and print its vertices as x,y lines
#[derive(Args)]
#[command(after_help = "Example:\n  hullgen hull points.csv --plot hull.svg")]
pub struct Hull {
    /// Point files, images, a folder of images, or - for standard input
    #[arg(value_name = "INPUT", required = true)]
    paths: Vec<PathBuf>,
    /// Both give the same hull
    #[arg(long, value_enum, default_value = "monotone")]
    algorithm: Algorithm,
    /// Add the hull's area, Feret diameter, width and smallest rectangle
    #[arg(long)]
    measure: bool,
    /// Draw the input and its hull, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: input::Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Algorithm {
    Monotone,
    MeanPoint,
}

impl Hull {
    pub fn run(self) -> Result<()> {
        let inputs = read_all(&self.paths, &self.options)?;
        let plot = PlotFile::for_inputs(self.plot.as_deref(), &inputs)?;
        let algorithm = match self.algorithm {
            Algorithm::Monotone => convex_hull,
            Algorithm::MeanPoint => mean_point_hull,
        };
        let hulls: Vec<_> =
            inputs.iter().map(|input| (input, algorithm(&input.candidates()))).collect();
        if let (Some(plot), [(input, hull)]) = (plot, &hulls[..]) {
            plot.draw(&Plot {
                title: input.name.clone(),
                input,
                resolution: input.grid(),
                hull,
                found: &[],
                measures: self.measures(hull),
            })?;
        }
        if self.json {
            return console::print(Value::from(frames_json(
                hulls.iter().map(|(input, hull)| self.keys(input, hull)).collect(),
            )));
        }
        // Headline and measures are comments, so the output is itself a point file.
        let lines = hulls.iter().flat_map(|(input, hull)| {
            let measures = self.figures(input, hull).into_iter().flat_map(|each| each.lines());
            [format!("# {}", input.headline(hull).replace(char::is_control, " "))]
                .into_iter()
                .chain(measures.map(|line| format!("# {line}")))
                .chain(input.vertex_lines(hull))
        });
        console::print(lines.collect::<Vec<_>>().join("\n"))
    }

    fn measures(&self, hull: &[Point]) -> Option<Measures> {
        (self.measure && !hull.is_empty()).then(|| Measures::of(hull))
    }

    fn figures(&self, input: &Input, hull: &[Point]) -> Option<Figures> {
        self.measures(hull).map(|measures| Figures::new(&measures, hull, &input.placement))
    }

    fn keys(&self, input: &Input, hull: &[Point]) -> Map<String, Value> {
        let mut keys = input.hull_json(hull);
        keys.extend(
            self.measure.then(|| ("measures".to_owned(), json!(self.figures(input, hull)))),
        );
        keys
    }
}
