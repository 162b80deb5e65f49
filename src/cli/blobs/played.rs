//! What a `blobs` core made of the user's inputs.

use std::ops::Range;

use serde_json::json;

use crate::cli::console;
use crate::cli::inputs::PlotFile;
use crate::cosim::Outcome;
use crate::design::Core;
use crate::error::Result;
use crate::input::{Input, counted};
use crate::output::blobs::{Inventory, table};
use crate::output::plot::BlobPlot;
use crate::output::report::{Shown, cycles_json};
use crate::protocols::Status;
use crate::protocols::blobs::{BlobFormat, most_open_blobs, packet};

pub struct Played<'a> {
    pub core: &'a Core,
    pub format: BlobFormat,
    pub inputs: &'a [Input],
    /// The requests of each input.
    pub spans: Vec<Range<usize>>,
    pub outcome: &'a Outcome,
}

/// Prints what is said about a run. A table of blobs has standard output to itself.
pub fn print_account(core: &Core, text: String) -> Result<()> {
    if core.design.protocol().blob_format().is_none() {
        return console::print(text);
    }
    console::aside(text);
    Ok(())
}

impl Played<'_> {
    /// Draws the plot and, unless JSON is wanted, prints the table. The rest is returned.
    pub fn show(&self, plot: Option<PlotFile>, as_json: bool) -> Result<Shown> {
        let parts = self.inputs.iter().zip(&self.spans).map(|(input, span)| {
            let outcome = self.outcome.part(span.clone());
            let answer = outcome.answers.last().cloned().unwrap_or_default();
            let inventory =
                Inventory::sent(input, self.format.outline, &answer, &self.word_cycles(&outcome));
            let shown = self.describe(&inventory, packet::status(&answer), &outcome);
            (inventory, shown)
        });
        let (inventories, parts): (Vec<_>, Vec<_>) = parts.unzip();
        let has_measures = self.core.settings().measure == Some(true);
        if let (Some(plot), [inventory]) = (plot, &inventories[..]) {
            let title = format!("blobs on {}", inventory.input.name);
            let picture = BlobPlot { title, inventory, shows_measures: has_measures };
            plot.file.finish_with(&picture.render(plot.format)?)?;
        }
        if !as_json {
            console::print(table(&inventories, has_measures)?)?;
        }
        let mut shown = Shown::in_turn(parts.into_iter());
        shown.add_keys(self.stalls(self.outcome).map(|stalls| ("stalls", json!(stalls))));
        Ok(shown)
    }

    fn describe(
        &self,
        inventory: &Inventory<'_>,
        status: Option<Status>,
        outcome: &Outcome,
    ) -> Shown {
        let status_name = status.map(|status| status.to_string());
        let mut shown = Shown { text: inventory.headline(), json: inventory.json() };
        shown.text.extend(status_name.iter().map(|name| format!(", {name}")));
        shown.add_keys([("status", json!(status_name))]);
        if let Some(stalls) = self.stalls(outcome) {
            shown.text += &format!(", {}", counted(stalls as usize, "stall"));
            shown.add_keys([("stalls", json!(stalls))].into_iter().chain(cycles_json(outcome)));
        }
        if status == Some(Status::Overflow) {
            console::note(format!("{}: {}", inventory.input.name, self.overflow_note()));
        }
        shown.text.push('\n');
        shown
    }

    /// The cycle of each word since the frame's first beat, if a simulation has borne the model out.
    fn word_cycles(&self, outcome: &Outcome) -> Vec<u64> {
        match (&self.outcome.mismatch, &outcome.timings[..], &outcome.predictions[..]) {
            (None, [timing], [predicted]) => {
                predicted.cycles.iter().map(|cycle| cycle - timing.first_in).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The cycles on which the core held a beat up. A board does not measure cycles.
    fn stalls(&self, outcome: &Outcome) -> Option<u64> {
        let (cycles, frames) = (outcome.cycles(), outcome.timings.len());
        let beats = (frames * self.format.video.whole_frame_beats()) as u64;
        (frames > 0).then(|| cycles.total.saturating_sub(cycles.latency + beats))
    }

    fn overflow_note(&self) -> String {
        let BlobFormat { labels, pool, video, .. } = self.format;
        let cause = match labels < most_open_blobs(video.resolution) {
            true => format!(
                "more than {labels} blobs are open at once, or their chains need more than {pool} vertices; raise --labels or --pool"
            ),
            false => format!("the open blobs' chains need more than {pool} vertices; raise --pool"),
        };
        format!("blobs are missing, because the core overflowed: {cause}")
    }
}
