//! Compares the circuit with the model, and the model with the references.

use super::trial::{Ending, Pacing, Trace, Trial};
use crate::engines::protocol::{Answer, Beat, Operation, Request};
use crate::engines::{Engine, Timing};
use crate::geometry::mean_point::mean_point_hull;
use crate::geometry::{Point, convex_hull, distance_outside, from_smallest};

/// The first thing that is wrong in a trial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub request: usize,
    pub what: String,
}

impl Trace {
    /// The output packets. In a trial that did not complete, the last may lack its end.
    pub fn packets(&self) -> Vec<Vec<Beat>> {
        let packets = self.outputs.split_inclusive(|(_, beat)| beat.last);
        packets.map(|packet| packet.iter().map(|(_, beat)| beat.clone()).collect()).collect()
    }

    /// The timing of each request that was taken and answered in full.
    pub fn timings(&self) -> Vec<Timing> {
        let origin = self.first_beats.first().copied().unwrap_or(0);
        let ends = self.outputs.iter().filter(|(_, beat)| beat.last).map(|(cycle, _)| cycle);
        let timing = |((first_in, last_in), last_out): ((&u64, &u64), &u64)| Timing {
            first_in: first_in - origin,
            last_in: last_in - origin,
            last_out: last_out.saturating_sub(origin),
        };
        self.first_beats.iter().zip(&self.last_beats).zip(ends).map(timing).collect()
    }
}

pub(super) fn check_circuit(trial: &Trial, trace: &Trace) -> Option<Mismatch> {
    let (packets, timings) = (trace.packets(), trace.timings());
    for (request, (packet, predicted)) in packets.iter().zip(&trial.predictions).enumerate() {
        let expected = trial.protocol.answer_beats(&predicted.answer);
        let what = if !expected.starts_with(packet) {
            let answer = trial.protocol.read_answer(&trial.requests[request], packet);
            let form = if trial.protocol.answer_beats(&answer) == *packet {
                ""
            } else {
                ", in a malformed packet"
            };
            format!(
                "the circuit answers {answer}{form}, but the model answers {}",
                predicted.answer
            )
        } else if let Some(&timing) = timings
            .get(request)
            .filter(|&&timing| trial.pacing == Pacing::FLAT_OUT && timing != predicted.timing)
        {
            let cycles = |Timing { first_in, last_in, last_out }| {
                format!("{first_in}, {last_in} and {last_out}")
            };
            format!(
                "the first beat in, the last beat in and the last beat out fall on cycles {}, but the model predicts {}",
                cycles(timing),
                cycles(predicted.timing)
            )
        } else {
            continue;
        };
        return Some(Mismatch { request, what });
    }
    let what = match trace.ending {
        Ending::Complete | Ending::Cut => return None,
        Ending::Hung => "the circuit hangs",
        Ending::Babbling => "the circuit sends more than was asked for",
        Ending::Unsteady => "a stalled output beat changes",
        Ending::Unknown => "an output has unknown bits",
    };
    Some(Mismatch {
        request: timings.len().min(trial.requests.len().saturating_sub(1)),
        what: format!("{what} at cycle {}", trace.cycles),
    })
}

/// Checks the predicted answers against the monotone chain.
pub fn check_model(engine: &dyn Engine, trial: &Trial) -> Option<Mismatch> {
    let exact = trial.protocol.reference(&trial.requests);
    let is_right =
        |(predicted, exact): (&Answer, &Answer)| match (predicted, exact, engine.error_bound()) {
            (Answer::Hull(hull), Answer::Hull(exact), None) => from_smallest(hull) == *exact,
            (Answer::Hull(hull), Answer::Hull(exact), Some(bound)) => {
                approximates(&from_smallest(hull), exact, bound)
            }
            _ => predicted == exact,
        };
    let request = trial
        .predictions
        .iter()
        .map(|prediction| &prediction.answer)
        .zip(&exact)
        .position(|pair| !is_right(pair))?;
    let what = format!(
        "the model answers {}, but the monotone chain answers {}",
        trial.predictions[request].answer, exact[request]
    );
    Some(Mismatch { request, what })
}

/// Whether `hull` is some of the `exact` vertices, in order, and none is far outside it.
fn approximates(hull: &[Point], exact: &[Point], bound: f64) -> bool {
    let kept: Vec<Point> = exact.iter().copied().filter(|vertex| hull.contains(vertex)).collect();
    from_smallest(&kept) == hull
        && exact.iter().all(|&vertex| distance_outside(vertex, hull) <= bound)
}

/// Checks the two software references against each other, on each set and at each report.
pub(super) fn check_references(trial: &Trial) -> Option<Mismatch> {
    let mut inserted = Vec::new();
    let disagree = |points: &[Point]| mean_point_hull(points) != convex_hull(points);
    let request = trial.requests.iter().position(|request| match request {
        Request::Operation(Operation::Report) => disagree(&inserted),
        Request::Operation(Operation::Insert(point)) => {
            inserted.push(*point);
            false
        }
        Request::Operation(Operation::Clear) => {
            inserted.clear();
            false
        }
        _ => disagree(&request.points()),
    })?;
    Some(Mismatch {
        request,
        what: "the mean-point hull and the monotone chain disagree".to_owned(),
    })
}
