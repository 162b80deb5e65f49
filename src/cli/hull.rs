//! `hullgen hull`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value, json};

use super::inputs::read_in_turn;
use super::listing::Listing;
use crate::error::Result;
use crate::geometry::mean_point::mean_point_hull;
use crate::geometry::measures::Measures;
use crate::geometry::{Point, convex_hull};
use crate::input::{self, Input};
use crate::output::measures::Figures;
use crate::output::plot::Plot;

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
        let algorithm = match self.algorithm {
            Algorithm::Monotone => convex_hull,
            Algorithm::MeanPoint => mean_point_hull,
        };
        let (plot, mut listing) = (self.plot.as_deref(), Listing::default());
        let reading = read_in_turn(&self.paths, &self.options, plot, |input, plot| {
            let hull = &algorithm(&input.candidates());
            if let Some(plot) = plot {
                plot.draw(&Plot {
                    title: input.title(),
                    input,
                    resolution: input.grid(),
                    hull,
                    found: &[],
                    measures: self.measures(hull),
                })?;
            }
            match self.json {
                true => listing.json(input, self.keys(input, hull)),
                false => listing.text(input, &self.lines(input, hull)),
            }
        });
        listing.finish(reading)
    }

    /// Headline and measures are comments, so the output is itself a point file.
    fn lines(&self, input: &Input, hull: &[Point]) -> String {
        let measures = self.figures(input, hull).into_iter().flat_map(|each| each.lines());
        let lines = [format!("# {}", input.headline(hull).replace(char::is_control, " "))]
            .into_iter()
            .chain(measures.map(|line| format!("# {line}")))
            .chain(input.vertex_lines(hull));
        lines.map(|line| line + "\n").collect()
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
