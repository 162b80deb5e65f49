//! The self-checking testbench of a generated core, with vectors from the model.

use askama::Template;

use crate::cosim::{StreamPorts, Trial, stimulus};
use crate::engines::Core;
use crate::hdl::{Bits, ResetStyle};

#[derive(Template)]
#[template(path = "self_check.v.j2", escape = "none")]
struct SelfCheck<'a> {
    name: &'a str,
    reset: ResetStyle,
    ports: StreamPorts,
    requests: usize,
    runs: usize,
    answer_beats: usize,
    patience: u64,
}

/// Each file's name and text.
pub(super) fn files(core: &Core) -> [(String, String); 3] {
    let protocol = core.design.engine.protocol();
    let trial = Trial::new(&*core.design.engine, stimulus::sample(protocol));
    let ports = StreamPorts::of(&core.circuit);

    // Video is mostly background, so equal beats in a row are stored once.
    let mut runs: Vec<(u64, Bits)> = Vec::new();
    for beat in trial.requests.iter().flat_map(|request| protocol.request_beats(request)) {
        let word = ports.pack_request(&beat);
        match runs.last_mut() {
            Some((count, last)) if *last == word => *count += 1,
            _ => runs.push((1, word)),
        }
    }
    let mut expected = Vec::new();
    for prediction in &trial.predictions {
        let beats = protocol.answer_beats(&prediction.answer);
        expected.extend(beats.iter().map(|beat| {
            (if beat.last { prediction.timing.last_out } else { 0 }, ports.pack_answer(beat))
        }));
    }

    let bench = SelfCheck {
        name: core.name(),
        reset: core.design.reset,
        ports,
        requests: trial.requests.len(),
        runs: runs.len(),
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
