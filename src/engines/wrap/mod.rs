//! `wrap`: gift wrapping in three layers, after Pal, Datta and Pal, "A Multilayer Self-Organizing
//! Model for Convex-Hull Computation".

mod farthest;
mod hardware;
mod model;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::model::{Model, OneSetAtATime};
use super::processors::Processors;
use super::{Case, Cycles, Engine, Kind, Settings, Workload};
use crate::circuits::angle_layer::AngleLayer;
use crate::circuits::{Answers, Requests, Sweep};
use crate::error::Result;
use crate::hdl::Module;
use crate::protocols::Protocol;

/// The matrix grows as the square; past this it is larger than any FPGA.
const MOST_POINTS: usize = 512;

pub const KIND: Kind = Kind {
    name: "wrap",
    summary: "Gift wrapping: angle units, a RANKNET matrix and a link layer",
    configure: |settings| Ok(Box::new(Wrap(Processors::new(settings)?))),
    variants: Processors::variants,
};

#[derive(Clone, Copy)]
struct Wrap(Processors);

impl Wrap {
    fn angle_layer(self) -> AngleLayer {
        let Processors { points, key, .. } = self.0;
        AngleLayer { key, sweep: Sweep::HalfTurn, points }
    }
}

impl Engine for Wrap {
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
        Some((model.settings(), (self.0.points as f64 / MOST_POINTS as f64).powi(2)))
    }

    fn summary(&self) -> String {
        hardware::summary(*self)
    }

    fn hardware<'m>(&self, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
        hardware::describe(*self, m, requests)
    }

    fn model(&self) -> Box<dyn Model + '_> {
        Box::new(OneSetAtATime::new(self.0.format(), self.latency(1), |set| {
            let hull = model::hull(&set.points());
            let latency = self.latency(hull.len() as u64);
            (hull, latency)
        }))
    }

    fn estimate(&self, workload: Workload, _: Case) -> Cycles {
        Cycles::streaming(workload.points, self.latency(workload.vertices))
    }

    fn cycle_formulas(&self) -> Vec<String> {
        let each = self.latency(3) - self.latency(2);
        vec![
            format!(
                "A hull of `h` vertices has a latency of `{each} h + {}` cycles.",
                self.latency(2) - 2 * each
            ),
            format!("A single vertex or a faulty set has a latency of {} cycles.", self.latency(1)),
            "Points go in one a clock, so a set of `n` points takes `n + latency` in total."
                .to_owned(),
        ]
    }
}
