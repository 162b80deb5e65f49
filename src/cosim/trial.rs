//! One run between two resets: what is played, and what is seen.

use std::fmt;

use crate::engines::{Engine, Prediction};
use crate::protocols::{Answer, Beat, Protocol, Request};

/// A trial is complete after this many cycles without a handshake, so that a stray beat shows.
pub(super) const QUIET_CYCLES: u64 = 24;

/// The beats past the expected ones that a trial lets a core send.
const SPARE_BEATS: u64 = 1024;

/// How the source and the sink stall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pacing {
    /// Of 256 cycles, how many the source idles in.
    pub source_stall: u8,
    /// Of 256 cycles, how many the sink is not ready in.
    pub sink_stall: u8,
    /// The sink raises `tready` only after it has seen `tvalid`, as AXI allows.
    pub sink_waits: bool,
    /// Where the xorshift generator of the stalls starts; not zero.
    pub seed: u32,
}

impl Pacing {
    pub const FLAT_OUT: Self = Self { source_stall: 0, sink_stall: 0, sink_waits: false, seed: 1 };

    pub fn random(rng: &mut fastrand::Rng) -> Self {
        Self {
            source_stall: [0, 24, 100, 160][rng.usize(..4)],
            sink_stall: [24, 100, 160, 240][rng.usize(..4)],
            sink_waits: rng.bool(),
            seed: rng.u32(1..),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub protocol: Protocol,
    pub requests: Vec<Request>,
    pub predictions: Vec<Prediction>,
    pub pacing: Pacing,
    /// The cycle after which reset comes, whatever is in flight.
    pub cut: Option<u64>,
}

/// A beat, and whether it is the first and the last of its request.
pub(super) struct MarkedBeat {
    pub beat: Beat,
    pub first: bool,
    pub last: bool,
}

impl Trial {
    /// `requests` flat out, to their end.
    pub fn new(engine: &dyn Engine, requests: Vec<Request>) -> Self {
        let predictions = engine.predict(&requests);
        Self {
            protocol: engine.protocol(),
            requests,
            predictions,
            pacing: Pacing::FLAT_OUT,
            cut: None,
        }
    }

    pub fn predicted_answers(&self) -> Vec<Answer> {
        self.predictions.iter().map(|prediction| prediction.answer.clone()).collect()
    }

    pub(super) fn beats(&self) -> impl Iterator<Item = MarkedBeat> + '_ {
        self.requests.iter().flat_map(|request| {
            let (mut beats, mut first) = (self.protocol.takes.beats(request).peekable(), true);
            std::iter::from_fn(move || {
                let beat = beats.next()?;
                Some(MarkedBeat {
                    beat,
                    first: std::mem::take(&mut first),
                    last: beats.peek().is_none(),
                })
            })
        })
    }

    /// The cycles without a handshake after which the core counts as hung.
    pub fn patience(&self) -> u64 {
        let longest =
            self.predictions.iter().map(|prediction| prediction.timing.cycles().total).max();
        // A core may clear a table of rows after reset.
        let rows = self.protocol.resolution().map_or(0, |grid| grid.height());
        2 * (longest.unwrap_or(0) + u64::from(rows)) + 1000
    }

    /// The output beats after which the core counts as babbling.
    pub(super) fn most_beats(&self) -> u64 {
        self.predictions.iter().map(|prediction| prediction.answer.words.len() as u64).sum::<u64>()
            + SPARE_BEATS
    }
}

/// Why a trial ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Ending {
    #[default]
    Complete,
    Cut,
    Hung,
    /// More packets than requests, or a packet without an end.
    Babbling,
    /// A stalled output beat changed.
    Unsteady,
    /// An output was `x`.
    Unknown,
    /// `s_axis_tready` was high after an edge that saw reset.
    ReadyInReset,
}

impl Ending {
    pub const ALL: [Self; 7] = [
        Self::Complete,
        Self::Cut,
        Self::Hung,
        Self::Babbling,
        Self::Unsteady,
        Self::Unknown,
        Self::ReadyInReset,
    ];

    /// Its place in [`ALL`](Self::ALL), which is how the Verilog bench logs it.
    pub fn code(self) -> u8 {
        self as u8
    }
}

/// The handshakes of one trial, by cycle since its reset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Trace {
    pub first_beats: Vec<u64>,
    pub last_beats: Vec<u64>,
    pub outputs: Vec<(u64, Beat)>,
    pub ending: Ending,
    pub cycles: u64,
}

/// How it is played, in a few words.
impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.pacing == Pacing::FLAT_OUT { "flat out" } else { "with stalls" })?;
        self.cut.map_or(Ok(()), |cycle| write!(f, " until cycle {cycle}"))
    }
}
