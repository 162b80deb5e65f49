//! The engines. Each is a folder with its checked parameters, its hardware and its model, and the
//! rest of hullgen sees it through [`Engine`].

pub mod model;
pub mod processors;
mod settings;
#[cfg(test)]
pub mod testing;
mod timing;

pub mod asc;
mod blobs;
mod quadwrap;
pub mod ranknet;
mod scanline;
pub mod slope;
mod wrap;

use fastrand::Rng;

pub use model::Prediction;
pub use settings::{FLAGS, Flag, Settings, in_range};
pub use timing::{Case, Cycles, Timing, Workload};

use crate::circuits::{Answers, Requests};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::hdl::Module;
use crate::protocols::{Protocol, Request};
use model::Model;

pub const KINDS: &[Kind] = &[
    wrap::KIND,
    quadwrap::KIND,
    slope::KIND,
    asc::KIND,
    scanline::KIND,
    blobs::KIND,
    ranknet::KIND,
];

/// An architecture, before its sizes are chosen.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub name: &'static str,
    /// What it is, in a line.
    pub summary: &'static str,
    /// Checks the settings that the engine uses and ignores the others. It must be quick, and
    /// leaves limits on the design's size to [`Engine::check_size`].
    pub configure: fn(&Settings) -> Result<Box<dyn Engine>>,
    /// The variants that `size` lists, as settings without a resolution or capacity.
    pub variants: fn() -> Vec<Settings>,
}

impl Kind {
    pub fn named(name: &str) -> Result<Self> {
        KINDS.iter().copied().find(|kind| kind.name == name).ok_or_else(|| {
            let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
            Error::input(format!("there is no engine {name:?}; choose from {}", names.join(", ")))
        })
    }
}

/// An architecture with its sizes chosen.
pub trait Engine: Send + Sync {
    /// Exactly the settings that it uses, defaults included, without `name` and `reset`.
    fn settings(&self) -> Settings;

    fn protocol(&self) -> Protocol;

    /// Refuses a design that is too large to generate, and says what to use instead.
    fn check_size(&self) -> Result<()> {
        Ok(())
    }

    /// For a design that [`check_size`](Self::check_size) refuses: a smaller one of the same
    /// cells, and how many times larger this one is.
    fn scale_model(&self) -> Option<(Settings, f64)> {
        None
    }

    /// What it does and how, for the top of its Verilog.
    fn summary(&self) -> String;

    /// The circuit, described in `m`. Neither `requests.ready` nor the answers may follow the other
    /// stream, or `requests.valid`, within a cycle.
    fn hardware<'m>(&self, m: &'m Module, requests: Requests<'m>) -> Answers<'m>;

    /// The circuit's twin, just after a reset.
    fn model(&self) -> Box<dyn Model + '_>;

    /// The cycles of a hull of this size, by formula. For operations: to insert all and report.
    fn estimate(&self, workload: Workload, case: Case) -> Cycles;

    /// The cycles from one such request to the next, when they come back to back.
    fn interval(&self, workload: Workload, case: Case) -> u64 {
        self.estimate(workload, case).total
    }

    /// The hulls in the answer to one such request.
    fn hull_count(&self, _workload: Workload, _case: Case) -> u64 {
        1
    }

    /// The cycle formulas with this design's numbers in them, one Markdown list item each.
    fn cycle_formulas(&self) -> Vec<String>;

    /// Requests for `verify` that try this architecture's parts in turn, where random ones would
    /// seldom show a fault. `turn` counts the calls.
    fn aimed(&self, _rng: &mut Rng, _turn: usize) -> Vec<Request> {
        Vec::new()
    }

    /// `hull`, which is the model's answer for `points`, in the order that its vertices are found.
    fn discovery_order(&self, _points: &[Point], hull: &[Point]) -> Vec<Point> {
        hull.to_vec()
    }
}

impl dyn Engine + '_ {
    /// Each answer and its cycles, when `requests` follow a reset back to back with no stall.
    pub fn predict(&self, requests: &[Request]) -> Vec<Prediction> {
        model::predict(&mut *self.model(), &*self.protocol().takes, requests)
    }

    /// For an approximation: how many pixels a point can lie outside its result.
    pub fn error_bound(&self) -> Option<f64> {
        self.protocol().error_bound()
    }
}
