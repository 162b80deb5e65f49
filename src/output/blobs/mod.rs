//! Blobs as the commands print them: a table for a spreadsheet, and JSON.

mod table;

use std::fmt::Write;

use serde_json::{Map, Number, Value, json};

use super::measures::{Figures, length_decimals, rounded};
use crate::geometry::blobs::{Blob, Outline};
use crate::geometry::measures::Measures;
use crate::geometry::{Point, from_smallest};
use crate::input::{Input, counted};
use crate::protocols::Answer;
use crate::protocols::blobs::packet;
use crate::protocols::schema::Column;

pub use table::{Table, table};

/// The blobs of one input in the order that a scan meets them, which gives them their numbers.
pub struct Inventory<'a> {
    pub input: &'a Input,
    pub outline: Outline,
    pub blobs: Vec<Item>,
}

pub struct Item {
    /// Its hull starts at its smallest vertex.
    pub blob: Blob,
    pub measures: Option<Measures>,
    /// The cycle on which its record's last word left the core.
    sent_at: Option<u64>,
}

impl<'a> Inventory<'a> {
    /// Blobs that software has found, in that order already.
    pub fn measured(input: &'a Input, outline: Outline, blobs: Vec<Blob>) -> Self {
        let measure =
            |blob: Blob| Item { measures: Some(Measures::of(&blob.hull)), blob, sent_at: None };
        Self { input, outline, blobs: blobs.into_iter().map(measure).collect() }
    }

    /// What a core has sent, with the cycle of each word if those are known.
    pub fn sent(input: &'a Input, outline: Outline, answer: &Answer, cycles: &[u64]) -> Self {
        let (mut all_measures, mut words) = (answer.measures().into_iter(), 0);
        let item = |blob: Blob| {
            let measures = all_measures.next();
            words += packet::header().end()
                + blob.hull.len()
                + measures.map_or(0, |_| Measures::schema().end());
            let blob = Blob { hull: from_smallest(&blob.hull), ..blob };
            Item { blob, measures, sent_at: cycles.get(words - 1).copied() }
        };
        let mut blobs: Vec<_> =
            packet::records(&answer.without_measures()).into_iter().map(item).collect();
        blobs.sort_by_cached_key(|item| item.blob.first_pixel());
        Self { input, outline, blobs }
    }

    /// A line such as `parts.png: 12 blobs`.
    pub fn headline(&self) -> String {
        format!("{}: {}", self.input.title(), counted(self.blobs.len(), "blob"))
    }

    /// In the file's own units.
    pub fn json(&self) -> Map<String, Value> {
        let placement = &self.input.placement;
        let describe = |Item { blob, measures, sent_at }: &Item| {
            let solidity = blob.solidity(self.outline);
            let mut keys = json!({
                "pixels": blob.pixels,
                "box": blob.bounds.map(|corner| placement.restore(corner)),
                "centroid": placement.restore_position(blob.centroid()),
                "hull": Vec::from_iter(blob.hull.iter().map(|&vertex| placement.restore(vertex))),
                "solidity": solidity,
            });
            if let Some(measures) = measures {
                keys["measures"] = json!(Figures::new(measures, &blob.hull, placement));
                keys["measures"]["solidity"] = json!(solidity);
            }
            if let Some((label, _)) = self.label(blob) {
                keys["label"] = json!(label);
            }
            if let Some(cycle) = sent_at {
                keys["sent_at"] = json!(cycle);
            }
            keys
        };
        self.input.json([("blobs", self.blobs.iter().map(describe).collect())])
    }

    /// In an image whose labels are kept apart.
    fn label(&self, blob: &Blob) -> Option<(&Number, String)> {
        let (y, x) = blob.first_pixel()?;
        self.input.label_at(Point::new(x, y))
    }

    fn row(&self, index: usize) -> Vec<String> {
        let (Item { blob, measures, .. }, placement) = (&self.blobs[index], &self.input.placement);
        let (mut cells, decimals) = (Vec::with_capacity(32), length_decimals(placement) + 1);
        cells.push((index + 1).to_string());
        for field in packet::header().fields {
            match (field.column, (field.get)(blob)) {
                (None, _) => {}
                (Some(Column::Count(_)), count) => cells.push(count.to_string()),
                (Some(Column::Place(_)), word) => {
                    cells.extend(
                        placement.restore(Point::from_word(word as u32)).map(|at| at.to_string()),
                    );
                }
                (Some(Column::Mean(_, axis)), sum) => {
                    let mean = placement.restore_position([sum as f64 / blob.pixels as f64; 2]);
                    cells.push(rounded(mean[axis], decimals));
                }
            }
        }
        cells.extend([rounded(blob.solidity(self.outline), 4), blob.hull.len().to_string()]);
        if let Some(measures) = measures {
            let figures = Figures::new(measures, &blob.hull, placement);
            let [along, across] = figures.rectangle;
            let lengths = [figures.feret, figures.width, along.max(across), along.min(across)];
            cells.push(rounded(figures.area, 2 * decimals));
            cells.extend(lengths.map(|length| figures.length(length)));
            cells.push(rounded(figures.angle, 3));
        }
        // No spreadsheet takes `(3 4)` for a number or a date, as it might `3,4`.
        let mut hull = String::with_capacity(12 * blob.hull.len());
        for [x, y] in blob.hull.iter().map(|&vertex| placement.restore(vertex)) {
            _ = write!(hull, "({x} {y}) ");
        }
        hull.pop();
        cells.push(hull);
        cells
    }
}
