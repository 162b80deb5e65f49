//! Makes a failure as small as it will go.

use super::search::{Failure, Judge};
use super::{Pacing, Trial};
use crate::error::Result;
use crate::protocols::simplify::{replaced, without_chunks};

/// Bounds the time spent in a slow simulator.
const MOST_ATTEMPTS: usize = 400;

pub(super) fn shrink(judge: &Judge<'_>, mut failure: Failure) -> Result<Failure> {
    let mut attempts = 0..MOST_ATTEMPTS;
    'smaller: loop {
        let current = failure.clone();
        for (trials, _) in smaller_runs(judge, &current).zip(&mut attempts) {
            if let Some(smaller) = judge.first_failure(trials, &mut |_, _| {})? {
                failure = smaller;
                continue 'smaller;
            }
        }
        return Ok(failure);
    }
}

/// Runs that are simpler than the failing one, boldest first.
fn smaller_runs<'a>(
    judge: &'a Judge<'_>,
    failure: &'a Failure,
) -> impl Iterator<Item = Vec<Trial>> + 'a {
    let (earlier, last) = failure.trials.split_at(failure.trials.len() - 1);
    let (last, requests) = (&last[0], &last[0].requests);
    let with_last = move |last: Trial| [earlier, &[last]].concat();

    let fewer_trials = [1, 2]
        .into_iter()
        .filter(move |&kept| kept <= earlier.len())
        .map(|kept| failure.trials[failure.trials.len() - kept..].to_vec());
    let is_plain = last.pacing == Pacing::FLAT_OUT && last.cut.is_none();
    let plain = (!is_plain)
        .then(|| with_last(Trial { pacing: Pacing::FLAT_OUT, cut: None, ..last.clone() }));
    let culprit = (requests.len() > 1).then(|| vec![requests[failure.mismatch.request].clone()]);
    let simpler = requests.iter().enumerate().flat_map(move |(index, request)| {
        last.protocol.takes.simpler(request).map(move |request| replaced(requests, index, request))
    });
    let other_requests =
        (culprit.into_iter().chain(without_chunks(requests.clone())).chain(simpler))
            .filter(|requests| {
                requests.last().is_some_and(|request| !last.protocol.takes.needs_successor(request))
            })
            .map(move |requests| {
                with_last(Trial {
                    pacing: last.pacing,
                    cut: last.cut,
                    ..Trial::new(judge.engine, requests)
                })
            });
    fewer_trials.chain(plain).chain(other_requests)
}
