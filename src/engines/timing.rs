//! Cycle counts, and what a model predicts.

use serde::Serialize;

use super::protocol::{Answer, Request, SetFormat};
use crate::geometry::Point;

/// The cycles that a request takes with no stall on either side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cycles {
    /// Clock edges from the first input beat through the last output beat, both counted.
    pub total: u64,
    /// Clock edges after the last input beat, through the last output beat.
    pub latency: u64,
}

impl Cycles {
    /// The cycles of a request of `beats` beats, taken one a clock.
    pub(crate) fn streaming(beats: u64, latency: u64) -> Self {
        Self { total: beats + latency, latency }
    }
}

/// The cycles on which a request's handshakes fall. The first request's first beat is cycle 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    pub first_in: u64,
    pub last_in: u64,
    pub last_out: u64,
}

impl Timing {
    pub fn cycles(self) -> Cycles {
        Cycles {
            total: (self.last_out + 1).saturating_sub(self.first_in),
            latency: self.last_out.saturating_sub(self.last_in),
        }
    }

    /// This request and all through `last`, as one.
    pub fn through(self, last: Self) -> Self {
        Self { first_in: self.first_in, ..last }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prediction {
    pub answer: Answer,
    pub timing: Timing,
}

/// The timing of an engine that serves one request at a time.
#[derive(Default)]
pub struct Timeline {
    ready: u64,
}

impl Timeline {
    /// A request of `beats` beats, taken one a clock. The next one can start `turnaround` cycles
    /// after this one's last output beat; 0 is the very cycle of that beat.
    pub fn serve(&mut self, beats: u64, latency: u64, turnaround: i64) -> Timing {
        let last_in = self.ready + beats - 1;
        let timing = Timing { first_in: self.ready, last_in, last_out: last_in + latency };
        self.ready = timing.last_out.saturating_add_signed(turnaround);
        timing
    }
}

impl SetFormat {
    /// Predicts an engine that takes a beat each clock, and the next set on the cycle of an
    /// answer's last beat. `solve` gives a set's answer and latency.
    pub fn predict(
        self,
        requests: &[Request],
        solve: impl Fn(&[Point]) -> (Answer, u64),
    ) -> Vec<Prediction> {
        let mut timeline = Timeline::default();
        let predict = |request: &Request| {
            let points = request.points();
            let (answer, latency) = solve(&points);
            Prediction { answer, timing: timeline.serve(self.beat_count(points.len()), latency, 0) }
        };
        requests.iter().map(predict).collect()
    }

    /// The same, when every fault takes `fault_latency` and `solve` gets only good sets.
    pub fn predict_hulls(
        self,
        requests: &[Request],
        fault_latency: u64,
        solve: impl Fn(&[Point]) -> (Vec<Point>, u64),
    ) -> Vec<Prediction> {
        self.predict(requests, |points| match self.fault(points) {
            Some(fault) => (Answer::Status(fault), fault_latency),
            None => {
                let (hull, latency) = solve(points);
                (Answer::Hull(hull), latency)
            }
        })
    }
}

/// The size of a job, for estimates.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    pub points: u64,
    pub vertices: u64,
}

/// How the points are assumed to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// Spread evenly, in random order.
    Typical,
    /// However takes longest.
    Worst,
}
