//! `quadwrap`: four subnetworks that wrap at once, after Datta, Pal and Pal, "A connectionist model
//! for convex-hull of a planar set".

mod hardware;
mod model;
mod subnetwork;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::model::{Model, OneSetAtATime};
use super::processors::Processors;
use super::{Case, Cycles, Engine, Kind, Settings, Workload};
use crate::circuits::angle_layer::AngleLayer;
use crate::circuits::{Answers, Requests, Sweep};
use crate::error::Result;
use crate::geometry::Point;
use crate::hdl::Module;
use crate::protocols::Protocol;

const MOST_POINTS: usize = 1024;

pub const KIND: Kind = Kind {
    name: "quadwrap",
    summary: "Four subnetworks with MAXNETs that wrap at once",
    configure: |settings| Ok(Box::new(Quadwrap(Processors::new(settings)?))),
    variants: Processors::variants,
};

#[derive(Clone, Copy)]
struct Quadwrap(Processors);

impl Quadwrap {
    fn angle_layer(self) -> AngleLayer {
        let Processors { points, key, .. } = self.0;
        AngleLayer { key, sweep: Sweep::FirstQuadrant, points }
    }
}

impl Engine for Quadwrap {
    fn settings(&self) -> Settings {
        self.0.settings()
    }

    fn protocol(&self) -> Arc<dyn Protocol> {
        Arc::new(self.0.format())
    }

    fn check_size(&self) -> Result<()> {
        self.0.check_size(KIND.name, MOST_POINTS)
    }

    fn scale_model(&self) -> Option<(Settings, f64)> {
        let model = Processors { points: MOST_POINTS, ..self.0 };
        Some((model.settings(), self.0.points as f64 / MOST_POINTS as f64))
    }

    fn summary(&self) -> String {
        hardware::summary(*self)
    }

    fn hardware<'m>(&self, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
        hardware::describe(*self, m, requests)
    }

    fn model(&self) -> Box<dyn Model + '_> {
        Box::new(OneSetAtATime::new(self.0.format(), self.latency([0; 4]), |set| {
            let arcs = model::Arcs::of(&set.points());
            (arcs.hull(), self.latency(arcs.edges()))
        }))
    }

    fn estimate(&self, workload: Workload, case: Case) -> Cycles {
        let edges = if workload.vertices > 1 { workload.vertices } else { 0 };
        // At least one edge leads back, so one arc never has them all.
        let longest = match case {
            Case::Typical => (edges / 4 + 1).min(edges.div_ceil(2)),
            Case::Worst => edges.saturating_sub(1),
        };
        let rest = edges - longest;
        Cycles::streaming(
            workload.points,
            self.latency([rest.div_ceil(3), (rest + 1) / 3, rest / 3, longest]),
        )
    }

    fn cycle_formulas(&self) -> Vec<String> {
        let (search, idle) = (self.search_cycles(), self.latency([0; 4]));
        vec![
            format!(
                "A hull of `h` vertices has a latency of `h + {} + max(s + {search} e)` cycles, where subnetwork `s` (0 to 3) finds `e` edges.",
                idle - 4
            ),
            format!("A single vertex or a faulty set has a latency of {idle} cycles."),
            "Points go in one a clock, so a set of `n` points takes `n + latency` in total."
                .to_owned(),
        ]
    }

    fn discovery_order(&self, points: &[Point], _: &[Point]) -> Vec<Point> {
        model::Arcs::of(points).in_order_found()
    }
}
