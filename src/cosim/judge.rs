//! Compares the circuit with the model, and the model with the references.

use super::trial::{Ending, Pacing, Trace, Trial};
use crate::engines::{Prediction, Timing};
use crate::protocols::{Answer, Beat, Mismatch};

impl Trace {
    /// The output packets. In a trial that did not complete, the last may lack its end.
    pub fn packets(&self) -> Vec<Vec<Beat>> {
        let packets = self.outputs.split_inclusive(|(_, beat)| beat.last);
        packets.map(|packet| packet.iter().map(|(_, beat)| beat.clone()).collect()).collect()
    }

    /// The cycle of each output beat, counted as a model counts.
    fn output_cycles(&self) -> impl Iterator<Item = u64> + '_ {
        let origin = self.first_beats.first().copied().unwrap_or(0);
        self.outputs.iter().map(move |(cycle, _)| cycle.saturating_sub(origin))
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

/// How `answer`, which `source` gave and which may be cut short, differs from the `predicted` one.
pub fn compare_words(source: &str, answer: &Answer, predicted: &Answer) -> Option<String> {
    if answer.beats().eq(predicted.beats().take(answer.words.len())) {
        return None;
    }
    let (answer, predicted) = (answer.to_string(), predicted.to_string());
    let form =
        if predicted.starts_with(&answer) { ", in a packet of the wrong length" } else { "" };
    Some(format!("the {source} answers {answer}{form}, but the model answers {predicted}"))
}

fn compare_cycles(timing: Timing, words: &[u64], predicted: &Prediction) -> Option<String> {
    let cycles =
        |Timing { first_in, last_in, last_out }| format!("{first_in}, {last_in} and {last_out}");
    if timing != predicted.timing {
        return Some(format!(
            "the first beat in, the last beat in and the last beat out fall on cycles {}, but the model predicts {}",
            cycles(timing),
            cycles(predicted.timing)
        ));
    }
    let mut pairs = words.iter().zip(&predicted.cycles).enumerate();
    let (word, (cycle, due)) = pairs.find(|(_, (cycle, due))| cycle != due)?;
    Some(format!("word {word} of the answer comes on cycle {cycle}, but the model predicts {due}"))
}

pub(super) fn check_circuit(trial: &Trial, trace: &Trace) -> Option<Mismatch> {
    let (timings, mut cycles) = (trace.timings(), trace.output_cycles());
    for (request, (packet, predicted)) in
        trace.packets().into_iter().zip(&trial.predictions).enumerate()
    {
        let words = Vec::from_iter(cycles.by_ref().take(packet.len()));
        let answer = trial.protocol.read_answer(&trial.requests[request], packet);
        let timing = timings.get(request).filter(|_| trial.pacing == Pacing::FLAT_OUT);
        let what = compare_words("circuit", &answer, &predicted.answer)
            .or_else(|| compare_cycles(*timing?, &words, predicted));
        if let Some(what) = what {
            return Some(Mismatch { request, what });
        }
    }
    let what = match trace.ending {
        Ending::Complete | Ending::Cut => return None,
        Ending::Hung => "the circuit hangs",
        Ending::Babbling => "the circuit sends more than was asked for",
        Ending::Unsteady => "a stalled output beat changes",
        Ending::ReadyInReset => "s_axis_tready is high during reset",
        Ending::Unknown => "an output has unknown bits",
    };
    Some(Mismatch {
        request: timings.len().min(trial.requests.len().saturating_sub(1)),
        what: format!("{what} at cycle {}", trace.cycles),
    })
}

/// Checks the predicted answers against the protocol's reference.
pub fn check_model(trial: &Trial) -> Option<Mismatch> {
    let answered = trial.predictions.len();
    if answered != trial.requests.len() {
        return Some(Mismatch { request: answered, what: "the model gives no answer".to_owned() });
    }
    trial.protocol.check(&trial.requests, &trial.predicted_answers())
}
