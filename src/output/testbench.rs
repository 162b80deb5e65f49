//! The self-checking testbench of a generated core, with vectors from the model.

use askama::Template;

use crate::cosim::{Trial, stimulus};
use crate::design::Core;
use crate::hdl::{Bits, ResetStyle};
use crate::protocols::Ports;

/// Icarus takes seconds for this many input beats, so a longer testbench says how far it is.
const REPORT_EVERY: u64 = 100_000;

#[derive(Template)]
#[template(path = "self_check.v.j2", escape = "none")]
struct SelfCheck<'a> {
    name: &'a str,
    reset: ResetStyle,
    ports: Ports,
    requests: usize,
    runs: usize,
    request_beats: u64,
    answer_beats: usize,
    patience: u64,
}

/// Each file's name and text.
pub(super) fn files(core: &Core) -> [(String, String); 3] {
    let protocol = core.design.protocol();
    let trial = Trial::new(&*core.design.engine, stimulus::sample(&protocol));
    let ports = protocol.ports();

    // Video is mostly background, so equal beats in a row are stored once.
    let mut runs: Vec<(u64, Bits)> = Vec::new();
    for beat in trial.requests.iter().flat_map(|request| protocol.takes.beats(request)) {
        let word = ports.request.pack(&beat);
        match runs.last_mut() {
            Some((count, last)) if *last == word => *count += 1,
            _ => runs.push((1, word)),
        }
    }
    let mut expected = Vec::new();
    for prediction in &trial.predictions {
        let words = prediction.answer.beats().map(|beat| ports.answer.pack(beat));
        expected.extend(prediction.cycles.iter().copied().zip(words));
    }

    let bench = SelfCheck {
        name: core.name(),
        reset: core.design.reset,
        ports,
        requests: trial.requests.len(),
        runs: runs.len(),
        request_beats: runs.iter().map(|(count, _)| count).sum(),
        answer_beats: expected.len(),
        patience: trial.patience(),
    };
    [
        (format!("{}_tb.v", core.name()), bench.to_string()),
        ("stimulus.hex".to_owned(), hex_lines(&runs)),
        ("expected.hex".to_owned(), hex_lines(&expected)),
    ]
}

/// A line for each beat, with its 32-bit number above it.
fn hex_lines(entries: &[(u64, Bits)]) -> String {
    let line = |(number, beat): &(u64, Bits)| {
        let mut word = beat.slice(0, beat.width() + 32);
        word.set_field(beat.width(), 32, *number);
        format!("{word:x}\n")
    };
    entries.iter().map(line).collect()
}
