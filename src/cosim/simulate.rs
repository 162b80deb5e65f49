//! One simulation of given requests, flat out.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use super::{Backend, Trial, judge};
use crate::engines::protocol::{Answer, Frame, Operation, Protocol, Request};
use crate::engines::{Core, Cycles, Prediction, Timing};
use crate::error::{Error, Result};
use crate::geometry::{Mask, Point, Resolution, from_smallest};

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
        from_smallest(self.answers.last().map_or(&[], Answer::vertices))
    }
}

fn overall(timings: impl Iterator<Item = Timing>) -> Cycles {
    timings.reduce(Timing::through).map(Timing::cycles).unwrap_or_default()
}

/// The result of [`Core::simulate`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Simulation {
    /// The circuit's hull, from its smallest vertex.
    pub hull: Vec<Point>,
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
        let requests = self.design.engine.protocol().hull_requests(points.to_vec())?;
        let outcome = self.run(requests, Backend::Builtin, None)?;
        Ok(Simulation {
            hull: outcome.hull(),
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
        let trial = Trial::new(&*self.design.engine, requests);
        let trace = backend.compile(self, vcd)?.play(std::slice::from_ref(&trial))?.remove(0);
        let mismatch = judge::check_circuit(&trial, &trace)
            .or_else(|| judge::check_model(&*self.design.engine, &trial));
        let answers = trial
            .requests
            .iter()
            .zip(trace.packets())
            .map(|(request, packet)| trial.protocol.read_answer(request, &packet));
        Ok(Outcome {
            answers: answers.collect(),
            timings: trace.timings(),
            mismatch: mismatch.map(|mismatch| mismatch.what),
            predictions: trial.predictions,
        })
    }
}

/// A larger frame takes more than a few minutes in any simulator.
const MOST_FRAME_PIXELS: u64 = 1 << 28;

impl Protocol {
    /// The requests whose last answer is the hull of `points`. A stream of one lane cannot carry an
    /// empty set, so that needs none.
    pub fn hull_requests(self, points: Vec<Point>) -> Result<Vec<Request>> {
        let Some(board) = self.resolution() else {
            return Err(Error::input(
                "ranknet ranks values and finds no hull; use `hullgen rank`, or a hull engine such as wrap",
            ));
        };
        if let Some(point) = points.iter().find(|&&point| !board.contains(point)) {
            let needed = Resolution::covering(points.iter().copied());
            return Err(Error::input(format!(
                "the point {point} is off the {board} board; these points need a resolution of {needed}"
            )));
        }
        let stored = if let Self::Operations(_) = self {
            BTreeSet::from_iter(&points).len()
        } else {
            points.len()
        };
        if let Some(capacity) = self.capacity().filter(|&capacity| stored > capacity) {
            return Err(Error::input(format!(
                "{stored} points do not fit a core that holds {capacity}; use --points {stored}, or scanline, which takes any number"
            )));
        }
        Ok(match self {
            Self::Video(_) => {
                self.check_frame_size()?;
                vec![Request::Frame(Frame::whole(Mask::from_points(board, points)))]
            }
            Self::Operations(_) => points
                .into_iter()
                .map(Operation::Insert)
                .chain([Operation::Report])
                .map(Request::Operation)
                .collect(),
            Self::Sets(format) if points.is_empty() && format.lanes == 1 => Vec::new(),
            _ => vec![Request::Set(points)],
        })
    }

    /// Refuses frames that are too large to simulate.
    pub fn check_frame_size(self) -> Result<()> {
        match self {
            Self::Video(format)
                if u64::from(format.resolution.width()) * u64::from(format.resolution.height())
                    > MOST_FRAME_PIXELS =>
            {
                Err(Error::input(format!(
                    "a {} frame is too large to simulate; the limit is {MOST_FRAME_PIXELS} pixels. Use a smaller --resolution, or leave out --video",
                    format.resolution
                )))
            }
            _ => Ok(()),
        }
    }
}
