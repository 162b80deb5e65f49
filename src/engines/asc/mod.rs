//! `asc`: a dynamic hull in an associative cell array, after Atwah and Baker, "An Associative
//! Dynamic Convex Hull Algorithm".

mod array;
mod cell;
mod edge_test;
mod findings;
mod hardware;
mod instruction;
mod model;
mod program;
mod request;
mod response;
mod sector;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::model::Model;
use super::processors::Processors;
use super::{Case, Cycles, Engine, Kind, Settings, Workload};
use crate::circuits::{Answers, Requests};
use crate::error::Result;
use crate::hdl::Module;
use crate::protocols::Protocol;
use crate::protocols::operations::StoreFormat;
use model::{Cells, Path};

pub const KIND: Kind = Kind {
    name: "asc",
    summary: "An associative cell array: insert, delete, query and report",
    configure: |settings| Ok(Box::new(Asc(Processors::new(settings, array::MOST_CELLS)?))),
    variants: Processors::variants,
};

#[derive(Clone, Copy)]
struct Asc(Processors);

impl Asc {
    fn format(self) -> StoreFormat {
        StoreFormat { resolution: self.0.board, capacity: self.0.points }
    }
}

impl Engine for Asc {
    fn settings(&self) -> Settings {
        self.0.settings()
    }

    fn protocol(&self) -> Arc<dyn Protocol> {
        Arc::new(self.format())
    }

    fn check_size(&self) -> Result<()> {
        self.0.check_size(KIND.name, array::MOST_CELLS)
    }

    fn scale_model(&self) -> Option<(Settings, f64)> {
        let model = Processors { points: array::MOST_CELLS, ..self.0 };
        Some((model.settings(), self.0.points as f64 / model.points as f64))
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
        let inserts = changes * self.latency(Path::Tangents)
            + (points - changes) * self.latency(Path::Locate);
        Cycles::streaming(inserts + 1, self.latency(Path::Report { vertices }))
    }

    fn cycle_formulas(&self) -> Vec<String> {
        let linear = |name: &str, path: fn(u64) -> Path| {
            let each = self.latency(path(2)) - self.latency(path(1));
            format!("`{each} {name} + {}`", self.latency(path(1)) - each)
        };
        vec![
            format!(
                "A query, or an insert that leaves the hull as it is, has a latency of {} cycles.",
                self.latency(Path::Locate)
            ),
            format!(
                "An insert that changes the hull has a latency of {}.",
                self.latency(Path::Tangents)
            ),
            format!(
                "Deleting a vertex has a latency of {}, where `e` new edges close the gap.",
                linear("e", |edges| Path::March { edges })
            ),
            format!(
                "Deleting a hidden point or the only point, `duplicate`, `overflow` and \
                 `not_found` have a latency of {}.",
                self.latency(Path::Lookup)
            ),
            format!(
                "A report of `h` vertices has a latency of {}; `empty` counts as one vertex.",
                linear("h", |vertices| Path::Report { vertices })
            ),
            format!(
                "Clear, `out_of_range` and `malformed` have a latency of {}.",
                self.latency(Path::Immediate)
            ),
            "The next request can enter on the cycle of an answer's last beat.".to_owned(),
        ]
    }
}
