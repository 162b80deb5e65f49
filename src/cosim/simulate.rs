//! One simulation of given requests, flat out.

use std::ops::Range;
use std::path::Path;

use super::progress::Timeline;
use super::{Backend, Progress, Trial, judge};
use crate::design::Core;
use crate::engines::{Cycles, Prediction, Timing};
use crate::error::{Error, Result};
use crate::geometry::blobs::Blob;
use crate::geometry::measures::Measures;
use crate::geometry::{Point, convex_hull, from_smallest};
use crate::protocols::blobs::packet;
use crate::protocols::{Answer, Request, Status};

/// What a core did with some requests, beside what its model predicts.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// As far as the circuit got.
    pub answers: Vec<Answer>,
    pub timings: Vec<Timing>,
    pub predictions: Vec<Prediction>,
    /// How they differ, if they do.
    pub mismatch: Option<String>,
}

impl Outcome {
    /// What happened to some of the requests.
    pub fn part(&self, requests: Range<usize>) -> Self {
        fn slice<T: Clone>(items: &[T], range: &Range<usize>) -> Vec<T> {
            items.get(range.clone()).unwrap_or_default().to_vec()
        }
        Self {
            answers: slice(&self.answers, &requests),
            timings: slice(&self.timings, &requests),
            predictions: slice(&self.predictions, &requests),
            mismatch: None,
        }
    }

    /// The measured cycles of all the requests as one.
    pub fn cycles(&self) -> Cycles {
        overall(self.timings.iter().copied())
    }

    pub fn predicted(&self) -> Cycles {
        overall(self.predictions.iter().map(|prediction| prediction.timing))
    }

    /// The last answer's hull, from its smallest vertex.
    pub fn hull(&self) -> Vec<Point> {
        from_smallest(&self.answers.last().map(Answer::vertices).unwrap_or_default())
    }

    /// The measures that the circuit sent with that hull.
    pub fn measures(&self) -> Option<Measures> {
        self.answers.last()?.measures().pop()
    }
}

fn overall(timings: impl Iterator<Item = Timing>) -> Cycles {
    timings.reduce(Timing::through).map(Timing::cycles).unwrap_or_default()
}

/// The result of [`Core::simulate`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simulation {
    /// The circuit's hull, from its smallest vertex. For `blobs`, the hull around all of its hulls.
    pub hull: Vec<Point>,
    /// For `blobs`: those that the circuit sent, in the order that they end.
    pub blobs: Vec<Blob>,
    /// The cycles that the circuit took.
    pub cycles: Cycles,
    /// The cycles that the software model predicts.
    pub predicted: Cycles,
    /// Whether the circuit and the model agree on every beat and cycle.
    pub matches: bool,
}

impl Core {
    /// Runs `points` through the circuit in the built-in simulator. A video core gets them as one
    /// frame, and `asc` inserts each and then reports.
    ///
    /// ```
    /// use hullgen::{Core, Point, Settings};
    ///
    /// let points = [(0, 0), (9, 0), (3, 3), (0, 9)].map(Point::from);
    /// let run = Core::new("quadwrap", &Settings::default())?.simulate(&points)?;
    /// assert_eq!(run.hull, [(0, 0), (9, 0), (0, 9)].map(Point::from));
    /// assert_eq!(run.cycles, run.predicted);
    /// # Ok::<(), hullgen::Error>(())
    /// ```
    pub fn simulate(&self, points: &[Point]) -> Result<Simulation> {
        let requests = self.design.protocol().hull_requests(points.to_vec())?;
        let outcome = self.run(requests, Backend::Builtin, None)?;
        let finds_blobs = self.design.protocol().blob_format().is_some();
        if finds_blobs && outcome.answers.last().and_then(packet::status) == Some(Status::Overflow)
        {
            return Err(Error::input(
                "the core overflowed on these points; raise --labels or --pool",
            ));
        }
        let packets = outcome.answers.iter().filter(|_| finds_blobs);
        let blobs = packets.flat_map(|answer| packet::records(&answer.without_measures()));
        Ok(Simulation {
            hull: if finds_blobs { convex_hull(&outcome.hull()) } else { outcome.hull() },
            blobs: blobs.map(|blob| Blob { hull: from_smallest(&blob.hull), ..blob }).collect(),
            cycles: outcome.cycles(),
            predicted: outcome.predicted(),
            matches: outcome.mismatch.is_none(),
        })
    }

    /// Plays `requests` back to back, and writes the waveform to `vcd`.
    pub(crate) fn run(
        &self,
        requests: Vec<Request>,
        backend: Backend,
        vcd: Option<&Path>,
    ) -> Result<Outcome> {
        self.run_watched(requests, backend, vcd, &mut |_| {})
    }

    /// Like [`run`](Self::run), and tells `progress` how far it is.
    pub(crate) fn run_watched(
        &self,
        requests: Vec<Request>,
        backend: Backend,
        vcd: Option<&Path>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome> {
        progress(Progress::Predicting);
        let trial = Trial::new(&*self.design.engine, requests);
        let trials = std::slice::from_ref(&trial);
        let timeline = Timeline::new(0, trials);
        progress(Progress::Compiling);
        let mut watcher = |trial, cycle| {
            progress(Progress::Playing {
                cycles: timeline.position(trial, cycle),
                expected: timeline.end(),
            });
        };
        let trace = backend.compile(self, vcd)?.play(trials, &mut watcher)?.remove(0);
        progress(Progress::Checking);
        let mismatch = judge::check_circuit(&trial, &trace)
            .or_else(|| judge::check_model(&*self.design.engine, &trial));
        let answers = trial
            .requests
            .iter()
            .zip(trace.packets())
            .map(|(request, packet)| trial.protocol.read_answer(request, packet));
        Ok(Outcome {
            answers: answers.collect(),
            timings: trace.timings(),
            mismatch: mismatch.map(|mismatch| mismatch.what),
            predictions: trial.predictions,
        })
    }
}
