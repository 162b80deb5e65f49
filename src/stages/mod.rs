//! Stages go around an engine. An engine with a stage is an engine again, so stages join: their
//! circuits through streams, and their models through beats and words with their cycles.

mod copies;
pub mod front;
mod lanes;
mod measure;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use fastrand::Rng;

use crate::circuits::{Answers, Requests};
use crate::engines::model::{Model, Sink};
use crate::engines::{Case, Cycles, Engine, Settings, Workload};
use crate::error::Result;
use crate::geometry::Point;
use crate::hdl::Module;
use crate::protocols::{Beat, Protocol, Request, Word};

/// Gives a stage for `engine` if the settings ask for it, or says why the engine cannot have it.
type Configure = fn(&Settings, &dyn Engine) -> Result<Option<Box<dyn Stage>>>;

/// The innermost first. With a background stage, the engine no longer takes the bits that a
/// threshold gives.
const STAGES: &[Configure] = &[
    front::background::configure,
    front::threshold::configure,
    front::colour::configure,
    lanes::configure,
    copies::configure,
    measure::configure,
];

/// What a stage changes about the `inner` engine. Each method is that of [`Engine`].
pub trait Stage: Send + Sync {
    /// The stage's own.
    fn settings(&self) -> Settings;

    /// A paragraph to follow the engine's.
    fn summary(&self) -> String;

    fn protocol(&self, inner: &dyn Engine) -> Protocol {
        inner.protocol()
    }

    fn hardware<'m>(
        &self,
        inner: &Arc<dyn Engine>,
        m: &'m Module,
        requests: Requests<'m>,
    ) -> Answers<'m>;

    fn model<'a>(&'a self, inner: &'a dyn Engine) -> Box<dyn Model + 'a>;

    fn estimate(&self, inner: &dyn Engine, workload: Workload, case: Case) -> Cycles;

    fn interval(&self, inner: &dyn Engine, workload: Workload, case: Case) -> u64 {
        inner.interval(workload, case)
    }

    /// Those to follow the engine's.
    fn cycle_formulas(&self) -> Vec<String>;
}

/// `engine` inside each stage that `settings` ask for.
pub fn around(engine: Arc<dyn Engine>, settings: &Settings) -> Result<Arc<dyn Engine>> {
    STAGES.iter().try_fold(engine, |inner, configure| {
        Ok(match configure(settings, &*inner)? {
            Some(stage) => Arc::new(Staged { inner, stage }),
            None => inner,
        })
    })
}

struct Staged {
    inner: Arc<dyn Engine>,
    stage: Box<dyn Stage>,
}

impl Engine for Staged {
    fn settings(&self) -> Settings {
        self.stage.settings().or(&self.inner.settings())
    }

    fn protocol(&self) -> Protocol {
        self.stage.protocol(&*self.inner)
    }

    fn check_size(&self) -> Result<()> {
        self.inner.check_size()
    }

    fn scale_model(&self) -> Option<(Settings, f64)> {
        let (model, scale) = self.inner.scale_model()?;
        Some((self.stage.settings().or(&model), scale))
    }

    fn summary(&self) -> String {
        format!("{}\n\n{}", self.inner.summary(), self.stage.summary())
    }

    fn hardware<'m>(&self, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
        self.stage.hardware(&self.inner, m, requests)
    }

    fn model(&self) -> Box<dyn Model + '_> {
        self.stage.model(&*self.inner)
    }

    fn estimate(&self, workload: Workload, case: Case) -> Cycles {
        self.stage.estimate(&*self.inner, workload, case)
    }

    fn interval(&self, workload: Workload, case: Case) -> u64 {
        self.stage.interval(&*self.inner, workload, case)
    }

    fn hull_count(&self, workload: Workload, case: Case) -> u64 {
        self.inner.hull_count(workload, case)
    }

    fn cycle_formulas(&self) -> Vec<String> {
        [self.inner.cycle_formulas(), self.stage.cycle_formulas()].concat()
    }

    fn aimed(&self, rng: &mut Rng, turn: usize) -> Vec<Request> {
        self.inner.aimed(rng, turn)
    }

    fn discovery_order(&self, points: &[Point], hull: &[Point]) -> Vec<Point> {
        self.inner.discovery_order(points, hull)
    }
}

/// The model of an engine with a stage behind it.
pub struct Followed<'a, F> {
    pub engine: Box<dyn Model + 'a>,
    /// The stage as a [`Sink`], which hands its own words to the next one.
    pub stage: F,
}

impl<F: FnMut(Word, u64, &mut dyn Sink) -> u64> Model for Followed<'_, F> {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        self.engine.take(beat, offered, &mut |word, cycle| (self.stage)(word, cycle, sink))
    }
}
