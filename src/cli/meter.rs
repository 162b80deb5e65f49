//! Explains the wait for a simulation: with a bar on a terminal, and elsewhere with a line.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use super::console;
use crate::cosim::Progress;

/// The time until the first look at the work, and between looks. Shorter work shows nothing.
const GLANCE: Duration = Duration::from_millis(250);

/// Off a terminal, a rate is trusted after this time, and a wait is long from that one.
const WARM_UP: Duration = Duration::from_millis(700);
const LONG_WAIT: Duration = Duration::from_secs(5);

/// Off a terminal, a step without an estimate is named after this time.
const LONG_STEP: Duration = Duration::from_secs(10);

/// Does `work`, and shows what it reports.
pub fn metered<T>(work: impl FnOnce(&mut dyn FnMut(Progress)) -> T) -> T {
    let latest = &Mutex::new(Progress::Predicting);
    let lock = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    thread::scope(|scope| {
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut meter = Meter::default();
            let (mut step, mut since) = (Progress::Predicting, Instant::now());
            while finished.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
                let progress = *lock();
                if std::mem::discriminant(&progress) != std::mem::discriminant(&step) {
                    (step, since) = (progress, Instant::now());
                }
                meter.show(&Reading { first: step, progress, elapsed: since.elapsed() });
            }
        });
        work(&mut |progress| *lock() = progress)
    })
}

/// A step as it was first seen, and as it is after `elapsed`.
struct Reading {
    first: Progress,
    progress: Progress,
    elapsed: Duration,
}

impl Reading {
    fn time_left(&self) -> Option<Duration> {
        let (Progress::Playing { cycles: before, .. }, Progress::Playing { cycles, expected }) =
            (self.first, self.progress)
        else {
            return None;
        };
        let ratio = expected.saturating_sub(cycles) as f64 / cycles.saturating_sub(before) as f64;
        Duration::try_from_secs_f64(self.elapsed.as_secs_f64() * ratio).ok()
    }

    fn text(&self) -> String {
        let doing = match self.progress {
            Progress::Playing { cycles, expected } => {
                let left = self.time_left().map(|left| format!(", {} left", HumanDuration(left)));
                let (cycles, expected) = (HumanCount(cycles), HumanCount(expected));
                return format!("{cycles} of {expected} cycles{}", left.unwrap_or_default());
            }
            Progress::Predicting => "running the model",
            Progress::Compiling => "compiling the circuit",
            Progress::Checking => "checking the answers",
            Progress::Shrinking => "shrinking a mismatch",
        };
        format!("{doing}, {} so far", HumanDuration(self.elapsed))
    }
}

#[derive(Default)]
struct Meter {
    bar: Option<ProgressBar>,
    has_estimated: bool,
    has_named_a_step: bool,
}

impl Meter {
    fn show(&mut self, reading: &Reading) {
        if !io::stderr().is_terminal() {
            return self.line(reading).into_iter().for_each(console::note);
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{bar:20} {wide_msg}");
            ProgressBar::new(1).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        if let Progress::Playing { cycles, expected } = reading.progress {
            bar.set_length(expected);
            bar.set_position(cycles);
        }
        bar.set_message(reading.text());
    }

    /// What a log should get now, if anything.
    fn line(&mut self, reading: &Reading) -> Option<String> {
        match reading.time_left() {
            _ if self.has_estimated => None,
            Some(left) if reading.elapsed >= WARM_UP && left >= LONG_WAIT => {
                self.has_estimated = true;
                Some(format!("simulating: {}", reading.text()))
            }
            None if reading.elapsed >= LONG_STEP && !self.has_named_a_step => {
                self.has_named_a_step = true;
                Some(reading.text())
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lines for a run of `seconds` at a thousand cycles a second, after a compilation.
    fn log(compiling: u64, seconds: u64) -> Vec<String> {
        let playing =
            |second| Progress::Playing { cycles: 1000 * second, expected: 1000 * seconds };
        let before =
            (0..compiling).map(|second| (Progress::Compiling, Progress::Compiling, second));
        let during = (0..=seconds).map(|second| (playing(0), playing(second), second));
        let mut meter = Meter::default();
        let line = |(first, progress, second)| {
            meter.line(&Reading { first, progress, elapsed: Duration::from_secs(second) })
        };
        before.chain(during).filter_map(line).collect()
    }

    #[test]
    fn a_log_gets_a_line_only_for_a_long_wait() {
        assert_eq!(log(3, 4), [""; 0]);
        assert_eq!(log(3, 41), ["simulating: 1,000 of 41,000 cycles, 40 seconds left"]);
        assert_eq!(log(30, 1), ["compiling the circuit, 10 seconds so far"]);
    }
}
