//! Makes a failure as small as it will go.

use std::sync::Arc;

use super::verify::{Failure, Judge};
use super::{Pacing, Trial};
use crate::engines::protocol::{Frame, Request};
use crate::error::Result;
use crate::geometry::{Mask, Point};

/// Bounds the time spent in a slow simulator.
const MOST_ATTEMPTS: usize = 400;

pub(super) fn shrink(judge: &Judge<'_>, mut failure: Failure) -> Result<Failure> {
    let mut attempts = 0..MOST_ATTEMPTS;
    'smaller: loop {
        let current = failure.clone();
        for (trials, _) in smaller_runs(judge, &current).zip(&mut attempts) {
            if let Some(smaller) = judge.first_failure(trials)? {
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
        simpler_requests(request).map(move |request| replaced(requests, index, request))
    });
    let other_requests =
        (culprit.into_iter().chain(without_chunks(requests.clone())).chain(simpler))
            .filter(|requests| requests.last().is_some_and(|request| !request.needs_successor()))
            .map(move |requests| {
                with_last(Trial {
                    pacing: last.pacing,
                    cut: last.cut,
                    ..Trial::new(judge.engine, requests)
                })
            });
    fewer_trials.chain(plain).chain(other_requests)
}

fn simpler_requests(request: &Request) -> Box<dyn Iterator<Item = Request> + '_> {
    match request {
        Request::Set(points) => {
            let halved =
                points.iter().map(|point| Point::new(point.x / 2, point.y / 2)).collect::<Vec<_>>();
            Box::new(
                without_chunks(points.clone())
                    .chain((halved != *points).then_some(halved))
                    .map(Request::Set),
            )
        }
        Request::Frame(Frame { mask, flaw }) => {
            Box::new(without_chunks(mask.points().collect()).map(|points| {
                Request::Frame(Frame {
                    mask: Arc::new(Mask::from_points(mask.resolution(), points)),
                    flaw: *flaw,
                })
            }))
        }
        Request::Values(values) => Box::new(
            (0..values.len())
                .filter(|&index| values[index] != 0)
                .map(|index| Request::Values(replaced(values, index, 0))),
        ),
        Request::Operation(_) => Box::new(std::iter::empty()),
    }
}

/// `items` without each half, then without each quarter, and so on down to single items.
fn without_chunks<T: Clone>(items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let count = items.len();
    let sizes =
        std::iter::successors(Some(count / 2), |size| Some(size / 2)).take_while(|&size| size > 0);
    let chunks = sizes.flat_map(move |size| {
        (0..count).step_by(size).rev().map(move |start| (start, count.min(start + size)))
    });
    chunks.map(move |(start, end)| [&items[..start], &items[end..]].concat())
}

fn replaced<T: Clone>(items: &[T], index: usize, item: T) -> Vec<T> {
    [&items[..index], &[item], &items[index + 1..]].concat()
}
