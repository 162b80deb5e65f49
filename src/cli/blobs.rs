//! `hullgen blobs`

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::Args;

use super::console;
use super::inputs::read_in_turn;
use super::listing::Listing;
use crate::error::Result;
use crate::geometry::blobs::{Connectivity, FeatureSet, Outline, Search};
use crate::input::{self, Input, Stages};
use crate::jobs::blobs_of;
use crate::output::blobs::{Columns, Inventory, Sieve, Table};
use crate::output::plot::BlobPlot;
use crate::protocols::Control;

const EXAMPLES: &str = "Examples:
  hullgen blobs parts.png --min-pixels 20 --plot hulls.png
  hullgen blobs camera.png --background --min-pixels 20
  hullgen blobs cells.tif --outline corners > cells.csv
  ffmpeg -v error -i belt.mp4 -pix_fmt yuv420p -f yuv4mpegpipe - | hullgen blobs -";

/// Find every connected blob in software, and print a CSV table of their hulls and measures
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Blobs {
    /// Images, a folder of images, Y4M video, or - for standard input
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
    /// Follow the background under uneven light, as the circuit does; --threshold is then a contrast
    #[arg(long)]
    background: bool,
    /// Find objects by their colour: the weights of red, green and blue in 64ths, such as 64,-32,-32 for redness
    #[arg(long, value_name = "R,G,B", allow_hyphen_values = true, value_parser = |text: &str| Control::Weights.parse(text))]
    weights: Option<u32>,
    /// Add orientation and axes, perimeter or holes: moments, perimeter and holes with commas between them, or all
    #[arg(long, value_name = "LIST")]
    features: Option<FeatureSet>,
    /// In a label image, join labels that touch into one blob, as the circuit does
    #[arg(long)]
    merge_labels: bool,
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
    sieve: Sieve,
    #[command(flatten)]
    options: input::Options,
}

impl Blobs {
    pub fn run(self) -> Result<()> {
        let options = input::Options {
            keep_labels: !self.merge_labels,
            stages: Stages { weights: self.weights, background: self.background },
            ..self.options.clone()
        };
        let features = self.features.unwrap_or_default();
        let columns =
            Columns { has_measures: true, features, has_unit: self.sieve.pixel_size.is_some() };
        let mut table = Table::new(input::expand(&self.paths)?.len() > 1, columns);
        let mut listing = Listing::default();
        let reading = read_in_turn(&self.paths, &options, self.plot.as_deref(), |input, plot| {
            let inventory = &self.inventory(input)?;
            if let Some(plot) = plot {
                let picture =
                    BlobPlot { title: input.title(), inventory, shows_measures: self.measure };
                plot.file.finish_with(&picture.render(plot.format)?)?;
            }
            if self.json {
                return listing.json(input, inventory.json());
            }
            if table.lacks_labels() && input.label_map().is_some() && input.frame <= Some(1) {
                console::note(format!(
                    "{}: the table began without a column for labels; name this file first, or give --json",
                    input.name
                ));
            }
            // The header waits for a video's first blob, which shows whether it holds labels.
            table.add(inventory);
            match input.frame.is_some() && table.has_rows() {
                true => listing.text(input, &table.take_text()?),
                false => Ok(ControlFlow::Continue(())),
            }
        });
        listing.finish(reading)?;
        if self.json { Ok(()) } else { console::pass_on(&table.take_text()?).map(drop) }
    }

    fn inventory<'a>(&self, input: &'a Input) -> Result<Inventory<'a>> {
        let features = self.features.unwrap_or_default();
        let search = Search { connectivity: self.connectivity, outline: self.outline, features };
        let blobs = blobs_of(input, search, self.min_pixels);
        let blobs = blobs.map_err(|error| error.within(&input.name))?;
        Ok(Inventory::measured(input, self.outline, blobs)
            .sifted(self.sieve, std::slice::from_ref(input)))
    }
}
