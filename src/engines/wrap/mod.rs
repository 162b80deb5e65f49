//! `wrap`: gift wrapping in three layers, after Pal, Datta and Pal, "A Multilayer Self-Organizing
//! Model for Convex-Hull Computation".

mod farthest;
mod hardware;
mod model;
#[cfg(test)]
mod tests;

use super::network::Network;
use super::protocol::{Protocol, Request};
use super::{Case, Cycles, Engine, Kind, Prediction, Settings, Workload};
use crate::blocks::angle_layer::{AngleLayer, Sweep};
use crate::error::Result;
use crate::hdl::Circuit;

/// The matrix grows as the square; past this it is larger than any FPGA.
const MOST_POINTS: usize = 512;

pub const KIND: Kind = Kind {
    name: "wrap",
    summary: "Gift wrapping: angle units, a RANKNET matrix and a link layer",
    configure: |settings| Ok(Box::new(Wrap(Network::new(settings)?))),
    variants: Network::variants,
};

#[derive(Clone, Copy)]
struct Wrap(Network);

impl Wrap {
    fn angle_layer(self) -> AngleLayer {
        let Network { board, points, key } = self.0;
        AngleLayer { key, sweep: Sweep::HalfTurn, points, widths: board.widths() }
    }
}

impl Engine for Wrap {
    fn settings(&self) -> Settings {
        self.0.settings()
    }

    fn protocol(&self) -> Protocol {
        Protocol::Sets(self.0.format())
    }

    fn check_size(&self) -> Result<()> {
        self.0.check_size(KIND.name, MOST_POINTS)
    }

    fn scale_model(&self) -> Option<(Settings, f64)> {
        let model = Network { points: MOST_POINTS, ..self.0 };
        Some((model.settings(), (self.0.points as f64 / MOST_POINTS as f64).powi(2)))
    }

    fn circuit(&self) -> Result<Circuit> {
        hardware::circuit(*self)
    }

    fn predict(&self, requests: &[Request]) -> Vec<Prediction> {
        self.0.format().predict_hulls(requests, self.latency(1), |points| {
            let hull = model::hull(points);
            let latency = self.latency(hull.len() as u64);
            (hull, latency)
        })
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
