//! `hullgen blobs`

use std::path::PathBuf;

use clap::Args;
use serde_json::Value;

use super::console;
use super::inputs::{PlotFile, read_all};
use crate::error::Result;
use crate::geometry::blobs::{Connectivity, Outline};
use crate::input::{self, Input};
use crate::jobs::blobs_of;
use crate::output::blobs::{Inventory, table};
use crate::output::plot::BlobPlot;
use crate::output::report::frames_json;

const EXAMPLES: &str = "Examples:
  hullgen blobs parts.png --min-pixels 20 --plot hulls.png
  hullgen blobs cells.tif --outline corners > cells.csv";

/// Find every connected blob in software, and print a CSV table of their hulls and measures
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Blobs {
    /// Images, a folder of images, or - for standard input
    #[arg(value_name = "IMAGE", required = true)]
    paths: Vec<PathBuf>,
    /// 8 joins pixels that touch at a corner, and 4 does not
    #[arg(long, value_name = "8|4", default_value_t)]
    connectivity: Connectivity,
    /// The hull of the pixels' centres, as in OpenCV, or of their corners, as in ImageJ
    #[arg(long, value_name = "centres|corners", default_value_t)]
    outline: Outline,
    /// Leave out blobs with fewer pixels
    #[arg(long, value_name = "N", default_value_t = 1)]
    min_pixels: u32,
    /// Draw each blob with its hull and number, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Draw each blob's smallest rectangle and Feret line too; the table always has the measures
    #[arg(long)]
    measure: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: input::Options,
}

impl Blobs {
    pub fn run(self) -> Result<()> {
        let inputs = read_all(&self.paths, &self.options)?;
        let plot = PlotFile::for_inputs(self.plot.as_deref(), &inputs)?;
        let inventories: Vec<_> =
            inputs.iter().map(|input| self.inventory(input)).collect::<Result<_>>()?;
        if let (Some(plot), [inventory]) = (plot, &inventories[..]) {
            let title = inventory.input.name.clone();
            let picture = BlobPlot { title, inventory, shows_measures: self.measure };
            plot.file.finish_with(&picture.render(plot.format)?)?;
        }
        if self.json {
            return console::print(Value::from(frames_json(
                inventories.iter().map(Inventory::json).collect(),
            )));
        }
        console::print(table(&inventories, true)?)
    }

    fn inventory<'a>(&self, input: &'a Input) -> Result<Inventory<'a>> {
        input.merged_labels_note().inspect(|note| console::note(format!("{}: {note}", input.name)));
        let blobs = blobs_of(input, self.connectivity, self.outline, self.min_pixels);
        Ok(Inventory::measured(
            input,
            self.outline,
            blobs.map_err(|error| error.within(&input.name))?,
        ))
    }
}
