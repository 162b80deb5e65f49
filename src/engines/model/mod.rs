//! Models: the words of each answer and their cycles, from the input alone. They join as the
//! circuits do: a model is handed each beat, hands each word on, and both learn when it moved.

mod queue;

pub use queue::{Queue, pass_registers};

use super::Timing;
use crate::geometry::Point;
use crate::protocols::sets::{PointSet, SetFormat};
use crate::protocols::{Answer, Beat, Request, RequestFormat, Word};

/// The software twin of an engine's circuit. It never runs the circuit.
pub trait Model {
    /// `beat` is on offer from cycle `offered`, which is after the one before it moved. Gives the
    /// cycle on which it moves, and hands `sink` the words that it settles. The first beat after a
    /// reset can move on cycle 0.
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64;
}

impl<F: FnMut(&Beat, u64, &mut dyn Sink) -> u64> Model for F {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        self(beat, offered, sink)
    }
}

/// The consumer of an answer stream.
pub trait Sink {
    /// `word` is on offer from cycle `offered`, which is after the one before it moved. Gives the
    /// cycle on which it moves.
    fn take(&mut self, word: Word, offered: u64) -> u64;
}

impl<F: FnMut(Word, u64) -> u64> Sink for F {
    fn take(&mut self, word: Word, offered: u64) -> u64 {
        self(word, offered)
    }
}

/// The twin of a [`Sender`](crate::hdl::Sender).
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlet {
    /// The first cycle on which it has room.
    pub free: u64,
}

impl Outlet {
    /// Sends `word` on the first cycle with room from `cycle` on, and gives that cycle.
    pub fn send(&mut self, word: Word, cycle: u64, sink: &mut dyn Sink) -> u64 {
        let sent = cycle.max(self.free);
        self.free = sink.take(word, sent + 1);
        sent
    }

    /// Sends a word on each cycle with room from `cycle` on, and gives the cycle after the last.
    pub fn send_all(&mut self, answer: Answer, cycle: u64, sink: &mut dyn Sink) -> u64 {
        answer.words.into_iter().fold(cycle, |cycle, word| self.send(word, cycle, sink) + 1)
    }
}

/// What a model says of one request when nothing stalls the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prediction {
    pub answer: Answer,
    /// The cycle of each word.
    pub cycles: Vec<u64>,
    pub timing: Timing,
}

/// What `model` says of `requests`, when they follow a reset back to back and nothing stalls.
pub fn predict(
    model: &mut dyn Model,
    format: &dyn RequestFormat,
    requests: &[Request],
) -> Vec<Prediction> {
    let (mut sent, mut offered) = (Vec::new(), 0);
    let sink = &mut |word: Word, cycle| {
        sent.push((word, cycle));
        cycle
    };
    let enter = |request| {
        let mut first_in = None;
        for beat in format.beats(request) {
            offered = model.take(&beat, offered, sink) + 1;
            first_in.get_or_insert(offered - 1);
        }
        (first_in.unwrap_or_default(), offered - 1)
    };
    let entries = Vec::from_iter(requests.iter().map(enter));
    let predict = |(packet, (first_in, last_in)): (&[(Word, u64)], _)| {
        let (words, cycles): (Vec<_>, Vec<_>) = packet.iter().cloned().unzip();
        let timing = Timing { first_in, last_in, last_out: cycles[cycles.len() - 1] };
        Prediction { answer: Answer { words }, cycles, timing }
    };
    sent.split_inclusive(|(word, _)| word.beat.last).zip(entries).map(predict).collect()
}

/// The model of an engine that takes a set's beats as they come. `answer` is given each set with
/// the cycle of its last beat, and gives the first cycle on which the next set can enter.
pub fn set_by_set<'a>(
    format: SetFormat,
    mut answer: impl FnMut(&PointSet, u64, &mut dyn Sink) -> u64 + 'a,
) -> Box<dyn Model + 'a> {
    let (mut slots, mut ready) = (Vec::new(), 0);
    Box::new(move |beat: &Beat, offered: u64, sink: &mut dyn Sink| {
        let taken = offered.max(ready);
        slots.extend(format.slots(beat));
        if beat.last {
            ready = answer(&PointSet { slots: std::mem::take(&mut slots) }, taken, sink);
        }
        taken
    })
}

/// The same for one that sends a word each clock, and takes the next set once the last word is in
/// its output register. `solve` gives a good set's hull as it is sent, and its latency without stalls.
pub fn one_set_at_a_time<'a>(
    format: SetFormat,
    fault_latency: u64,
    solve: impl Fn(&PointSet) -> (Vec<Point>, u64) + 'a,
) -> Box<dyn Model + 'a> {
    let mut outlet = Outlet::default();
    set_by_set(format, move |set, last_in, sink| {
        let (answer, latency) = match format.fault(set) {
            Some(fault) => (fault.into(), fault_latency),
            None => {
                let (hull, latency) = solve(set);
                (Answer::hull(&hull), latency)
            }
        };
        let first_word = last_in + latency - answer.words.len() as u64;
        outlet.send_all(answer, first_word, sink)
    })
}
