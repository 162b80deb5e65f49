//! Plays many seeded requests until one fails: flat out, under stalls, and cut short by resets.

use super::progress::{Timeline, Watcher};
use super::stimulus::Stimulus;
use super::{Backend, Bench, Pacing, Plan, Progress, Trial, judge};
use crate::design::Core;
use crate::engines::Engine;
use crate::error::Result;
use crate::protocols::hulls::cross_check;
use crate::protocols::{Mismatch, Request};

/// The sets that go back to back between two resets.
const BATCH: usize = 8;

#[derive(Clone, Debug)]
pub struct Report {
    /// The sets sent, up to the end of the batch that failed.
    pub sets: usize,
    pub failure: Option<Failure>,
}

/// Trials that go wrong when they are played from power-up.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The last one shows the mismatch.
    pub trials: Vec<Trial>,
    pub mismatch: Mismatch,
}

/// A compiled core beside its model.
pub struct Judge<'a> {
    pub engine: &'a dyn Engine,
    bench: Box<dyn Bench + 'a>,
}

impl<'a> Judge<'a> {
    pub fn new(core: &'a Core, backend: Backend) -> Result<Self> {
        Ok(Self { engine: &*core.design.engine, bench: backend.compile(core, None)? })
    }

    /// Plays `stimulus` until something goes wrong.
    pub fn search(
        &self,
        mut stimulus: Stimulus,
        plan: Plan,
        mut progress: impl FnMut(Progress),
    ) -> Result<Report> {
        let mut rng = fastrand::Rng::with_seed(!plan.seed);
        let (mut sets, mut cycles, mut batches_at_once) = (0, 0, 1);
        while sets < plan.sets {
            let (mut trials, mut sets_through) = (Vec::new(), Vec::new());
            for _ in 0..batches_at_once.min((plan.sets - sets).div_ceil(BATCH)) {
                let count = BATCH.min(plan.sets - sets);
                sets += count;
                trials.extend(batch_trials(self.engine, stimulus.requests(count), &mut rng));
                sets_through.resize(trials.len(), sets);
            }
            let timeline = Timeline::new(cycles, &trials);
            cycles = timeline.end();
            // The sets to come are taken to be like those so far.
            let expected = (cycles as f64 * (plan.sets as f64 / sets as f64)) as u64;
            let mut watcher = |trial, cycle| {
                progress(Progress::Playing { cycles: timeline.position(trial, cycle), expected });
            };
            if let Some(failure) = self.first_failure(trials, &mut watcher)? {
                return Ok(Report {
                    sets: sets_through[failure.trials.len() - 1],
                    failure: Some(failure),
                });
            }
            // Starting a simulator costs time, so later runs are longer.
            batches_at_once = (1 + sets / (4 * BATCH)).min(32);
        }
        Ok(Report { sets, failure: None })
    }

    pub(super) fn first_failure(
        &self,
        mut trials: Vec<Trial>,
        watcher: Watcher<'_>,
    ) -> Result<Option<Failure>> {
        let traces = self.bench.play(&trials, watcher)?;
        let check = |(index, (trial, trace))| {
            let trial: &Trial = trial;
            // Each batch is played flat out once, which is enough for the software's own checks.
            let software = || {
                (trial.pacing == Pacing::FLAT_OUT && trial.cut.is_none()).then(|| {
                    judge::check_model(trial)
                        .or_else(|| cross_check(&trial.protocol.takes.point_sets(&trial.requests)))
                })?
            };
            Some((index, software().or_else(|| judge::check_circuit(trial, trace))?))
        };
        Ok(trials.iter().zip(&traces).enumerate().find_map(check).map(|(index, mismatch)| {
            trials.truncate(index + 1);
            Failure { trials, mismatch }
        }))
    }
}

/// The same requests cut short by a reset, flat out, and under stalls.
fn batch_trials(
    engine: &dyn Engine,
    requests: Vec<Request>,
    rng: &mut fastrand::Rng,
) -> [Trial; 3] {
    let flat_out = Trial::new(engine, requests);
    let end = flat_out.predictions.last().map_or(0, |prediction| prediction.timing.last_out);
    let cut = Trial { pacing: Pacing::random(rng), cut: Some(rng.u64(..=end)), ..flat_out.clone() };
    let stalled = Trial { pacing: Pacing::random(rng), ..flat_out.clone() };
    if rng.bool() { [cut, flat_out, stalled] } else { [flat_out, cut, stalled] }
}
