//! What a `blobs` core made of the user's inputs.

use serde_json::json;

use super::{Played, Report, Shown, cycles_json};
use crate::cosim::Outcome;
use crate::error::Result;
use crate::input::{Input, counted};
use crate::output::blobs::{Inventory, table};
use crate::output::plot::{BlobPlot, Format};
use crate::protocols::blobs::{RecordFormat, most_open_blobs};
use crate::protocols::{Answer, Status};

impl Report for RecordFormat {
    fn show(&self, played: &Played<'_>) -> Result<Shown> {
        let each = |(input, outcome)| {
            let inventory = self.inventory(input, &outcome, played.outcome.mismatch.is_none());
            let shown = self.describe(&inventory, &outcome);
            (inventory, shown)
        };
        let (inventories, parts): (Vec<_>, Vec<_>) = played.parts().map(each).unzip();
        let table = Some(table(&inventories, played.core.design.protocol().is_measured)?);
        let mut shown = Shown { table, ..Shown::in_turn(parts.into_iter()) };
        shown.add_keys(self.stalls(played.outcome).map(|stalls| ("stalls", json!(stalls))));
        Ok(shown)
    }

    fn plot(&self, played: &Played<'_>, format: Format) -> Result<Vec<u8>> {
        let inventory = &self.inventory(&played.inputs[0], played.outcome, false);
        let shows_measures = played.core.design.protocol().is_measured;
        BlobPlot { title: played.title(), inventory, shows_measures }.render(format)
    }
}

impl RecordFormat {
    /// Its records have their cycles if a simulation has borne the model out.
    fn inventory<'a>(&self, input: &'a Input, outcome: &Outcome, matches: bool) -> Inventory<'a> {
        let cycles = match (&outcome.timings[..], &outcome.predictions[..]) {
            ([timing], [predicted]) if matches => {
                predicted.cycles.iter().map(|cycle| cycle - timing.first_in).collect()
            }
            _ => Vec::new(),
        };
        Inventory::sent(
            input,
            self.outline,
            &outcome.answers.last().cloned().unwrap_or_default(),
            &cycles,
        )
    }

    fn describe(&self, inventory: &Inventory<'_>, outcome: &Outcome) -> Shown {
        let (status, input) = (outcome.answers.last().and_then(Answer::status), inventory.input);
        let status_name = status.map(|status| status.to_string());
        let mut shown =
            Shown { text: inventory.headline(), json: inventory.json(), ..Shown::default() };
        shown.text.extend(status_name.iter().map(|name| format!(", {name}")));
        shown.add_keys([("status", json!(status_name))]);
        if let Some(stalls) = self.stalls(outcome) {
            shown.text += &format!(", {}", counted(stalls as usize, "stall"));
            shown.add_keys([("stalls", json!(stalls))].into_iter().chain(cycles_json(outcome)));
        }
        let overflow = (status == Some(Status::Overflow)).then(|| self.overflow_note());
        let notes = input.merged_labels_note().map(String::from).into_iter().chain(overflow);
        shown.notes.extend(notes.map(|note| format!("{}: {note}", input.name)));
        shown.text.push('\n');
        shown
    }

    /// The cycles on which the core held a beat up. A board does not measure cycles.
    fn stalls(&self, outcome: &Outcome) -> Option<u64> {
        let (cycles, frames) = (outcome.cycles(), outcome.timings.len());
        let beats = (frames * self.video.whole_frame_beats()) as u64;
        (frames > 0).then(|| cycles.total.saturating_sub(cycles.latency + beats))
    }

    fn overflow_note(&self) -> String {
        let Self { labels, pool, video, .. } = *self;
        let cause = match labels < most_open_blobs(video.resolution) {
            true => format!(
                "more than {labels} blobs are open at once, or their chains need more than {pool} vertices; raise --labels or --pool"
            ),
            false => format!("the open blobs' chains need more than {pool} vertices; raise --pool"),
        };
        format!("blobs are missing, because the core overflowed: {cause}")
    }
}
