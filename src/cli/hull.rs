//! `hullgen hull`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::Value;

use super::console;
use super::inputs::{PlotFile, read_all};
use crate::error::Result;
use crate::geometry::convex_hull;
use crate::geometry::mean_point::mean_point_hull;
use crate::input;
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
                resolution: input.board(),
                hull,
                found: &[],
            })?;
        }
        if self.json {
            return console::print(Value::from(frames_json(
                hulls.iter().map(|(input, hull)| input.hull_json(hull)).collect(),
            )));
        }
        // The headline is a comment, so the output is itself a point file.
        let lines = hulls.iter().flat_map(|(input, hull)| {
            [format!("# {}", input.headline(hull).replace(char::is_control, " "))]
                .into_iter()
                .chain(input.vertex_lines(hull))
        });
        console::print(lines.collect::<Vec<_>>().join("\n"))
    }
}
