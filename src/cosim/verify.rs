//! Searches for a failure, and then makes it small.

use super::search::{Judge, Report};
use super::stimulus::Stimulus;
use super::{Plan, Progress, shrink};
use crate::design::Core;
use crate::error::Result;

/// Stops at the first mismatch, and shrinks it.
pub fn verify(core: &Core, plan: Plan, mut progress: impl FnMut(Progress)) -> Result<Report> {
    let stimulus = Stimulus::new(core.design.engine.clone(), plan)?;
    progress(Progress::Compiling);
    let judge = Judge::new(core, plan.backend)?;
    progress(Progress::Predicting);
    let mut report = judge.search(stimulus, plan, &mut progress)?;
    if let Some(failure) = report.failure.take() {
        progress(Progress::Shrinking);
        report.failure = Some(shrink::shrink(&judge, failure)?);
    }
    Ok(report)
}
