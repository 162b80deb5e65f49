//! Searches for a failure, and then makes it small.

use super::search::{Judge, Report};
use super::stimulus::Stimulus;
use super::{Plan, shrink};
use crate::design::Core;
use crate::error::Result;

/// Stops at the first mismatch, and shrinks it. `progress` hears the count of sets done.
pub fn verify(core: &Core, plan: Plan, progress: impl FnMut(usize)) -> Result<Report> {
    let stimulus = Stimulus::new(core.design.protocol(), plan)?;
    let judge = Judge::new(core, plan.backend)?;
    let mut report = judge.search(stimulus, plan, progress)?;
    report.failure = report.failure.map(|failure| shrink::shrink(&judge, failure)).transpose()?;
    Ok(report)
}
