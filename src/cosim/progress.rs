//! How far a simulation is.

use super::Trial;

/// What a run is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The model predicts the answers.
    Predicting,
    Compiling,
    /// `expected` is exact for requests that are played flat out, and otherwise an estimate.
    Playing {
        cycles: u64,
        expected: u64,
    },
    Checking,
    Shrinking,
}

/// Hears now and then the index of the trial that is playing, and its cycle.
pub(super) type Watcher<'a> = &'a mut dyn FnMut(usize, u64);

/// Trials end to end, each as long as it is expected to be.
pub(super) struct Timeline {
    /// Where each trial starts, and where the last one ends.
    marks: Vec<u64>,
}

impl Timeline {
    pub fn new(start: u64, trials: &[Trial]) -> Self {
        let ends = trials.iter().scan(start, |end, trial| {
            *end += expected_cycles(trial);
            Some(*end)
        });
        Self { marks: [start].into_iter().chain(ends).collect() }
    }

    pub fn end(&self) -> u64 {
        self.marks[self.marks.len() - 1]
    }

    pub fn position(&self, trial: usize, cycle: u64) -> u64 {
        match self.marks.get(trial..=trial + 1) {
            Some(&[start, end]) => end.min(start + cycle),
            _ => self.end(),
        }
    }
}

/// The long trials are video, which goes at the source's pace.
fn expected_cycles(trial: &Trial) -> u64 {
    let flat_out = trial.predictions.last().map_or(0, |prediction| prediction.timing.last_out + 1);
    let stalled = flat_out * 256 / (256 - u64::from(trial.pacing.source_stall));
    stalled.min(trial.cut.unwrap_or(u64::MAX))
}
