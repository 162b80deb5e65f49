//! `asc`: a dynamic hull in an associative cell array, after Atwah and Baker, "An Associative
//! Dynamic Convex Hull Algorithm".

pub mod array;
mod backlog;
mod cell;
mod chord;
mod edge_test;
mod findings;
mod hardware;
pub mod instruction;
mod locator;
mod model;
mod program;
mod request;
mod response;
pub mod search;
pub mod sector;
#[cfg(test)]
mod tests;
mod timing;

use super::model::Model;
use super::processors::Processors;
use super::{Case, Cycles, Engine, Kind, Settings, Workload};
use crate::circuits::{Answers, Requests};
use crate::error::Result;
use crate::hdl::Module;
use crate::protocols::Protocol;
use crate::protocols::operations::StoreFormat;
use model::Cells;
use timing::Path;

pub const KIND: Kind = Kind {
    name: "asc",
    summary: "An associative cell array: insert, delete, query and report",
    configure: |settings| {
        let processors = Processors::new(settings, array::MOST_CELLS)?;
        Ok(Box::new(Asc { processors, early_exit: settings.early_exit == Some(true) }))
    },
    variants: || {
        let early = Settings { early_exit: Some(true), ..Settings::default() };
        [Processors::variants(), vec![early]].concat()
    },
};

/// The key bits that part a vertex from its rivals among uniform points, roughly.
const TYPICAL_BITS: usize = 5;

#[derive(Clone, Copy)]
struct Asc {
    processors: Processors,
    early_exit: bool,
}

impl Asc {
    fn format(self) -> StoreFormat {
        StoreFormat { resolution: self.processors.grid, capacity: self.processors.points }
    }
}

impl Engine for Asc {
    fn settings(&self) -> Settings {
        Settings { early_exit: self.early_exit.then_some(true), ..self.processors.settings() }
    }

    fn protocol(&self) -> Protocol {
        self.format().protocol()
    }

    fn check_size(&self) -> Result<()> {
        self.processors.check_size(KIND.name, array::MOST_CELLS)
    }

    fn scale_model(&self) -> Option<(Settings, f64)> {
        let model = Settings { points: Some(array::MOST_CELLS), ..self.settings() };
        Some((model, self.processors.points as f64 / array::MOST_CELLS as f64))
    }

    fn summary(&self) -> String {
        hardware::summary(*self)
    }

    fn hardware<'m>(&self, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
        hardware::describe(*self, m, requests)
    }

    fn model(&self) -> Box<dyn Model + '_> {
        Box::new(Cells::new(*self))
    }

    fn estimate(&self, Workload { points, vertices }: Workload, case: Case) -> Cycles {
        // In random order, point i changes the hull with a chance of h(i) / i. If h(i) grows as
        // log i, those chances sum to about h ln(n) / 2, and ln(n) / 2 is about log2(n) / 3.
        let changes = match case {
            Case::Typical => {
                (vertices * u64::from(points.max(1).ilog2() + 2) / 3).max(vertices).min(points)
            }
            Case::Worst => points,
        };
        let key = self.processors.key;
        let (rounds, unchanged) = match case {
            Case::Typical if self.early_exit => {
                (TYPICAL_BITS.div_ceil(key.digits).min(key.rounds()), Path::Lookup)
            }
            _ => (key.rounds(), Path::Locate),
        };
        let inserts = changes * self.latency(Path::Tangents { rounds: 2 * rounds })
            + (points - changes) * self.latency(unchanged);
        Cycles::streaming(inserts + 1, self.latency(Path::Report { vertices: vertices as usize }))
    }

    fn cycle_formulas(&self) -> Vec<String> {
        self.formulas()
    }
}
