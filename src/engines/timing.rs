//! Cycle counts.

use serde::Serialize;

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

    /// These with the answer `cycles` later.
    pub(crate) fn delayed(self, cycles: u64) -> Self {
        Self { total: self.total + cycles, latency: self.latency + cycles }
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

/// The size of a job, for estimates.
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// Those of a set or, for `blobs`, the runs of foreground in a line.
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
