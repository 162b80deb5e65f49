//! Models: the words of each answer and their cycles, from the input alone. They join as the
//! circuits do, because a model hands each word to whatever follows it and learns when it was taken.

use super::Timing;
use crate::geometry::Point;
use crate::protocols::sets::{PointSet, SetFormat};
use crate::protocols::{Answer, Request, Word};

/// The software twin of an engine's circuit. It never runs the circuit.
pub trait Model {
    /// Takes `requests` back to back, of which the first beat is on offer from cycle `offered`, and
    /// gives every word of their answers to `sink` in order. A later call goes on from there. The
    /// first beat after a reset can enter on cycle 0.
    fn serve(&mut self, requests: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry>;
}

/// The cycles on which a request's first and last beat enter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub first_in: u64,
    pub last_in: u64,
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
pub fn predict(model: &mut dyn Model, requests: &[Request]) -> Vec<Prediction> {
    let mut sent = Vec::new();
    let entries = model.serve(requests, 0, &mut |word: Word, cycle| {
        sent.push((word, cycle));
        cycle
    });
    let predict = |(packet, Entry { first_in, last_in }): (&[(Word, u64)], Entry)| {
        let (words, cycles): (Vec<_>, Vec<_>) = packet.iter().cloned().unzip();
        let timing = Timing { first_in, last_in, last_out: cycles[cycles.len() - 1] };
        Prediction { answer: Answer { words }, cycles, timing }
    };
    sent.split_inclusive(|(word, _)| word.beat.last).zip(entries).map(predict).collect()
}

/// The model of an engine that takes a beat each clock, sends a word each clock, and takes the
/// next set once the last word is in its output register.
pub struct OneSetAtATime<F> {
    format: SetFormat,
    fault_latency: u64,
    /// The hull of a good set, in the order sent, and its latency when nothing stalls.
    solve: F,
    ready: u64,
    outlet: Outlet,
}

impl<F: Fn(&PointSet) -> (Vec<Point>, u64)> OneSetAtATime<F> {
    pub fn new(format: SetFormat, fault_latency: u64, solve: F) -> Self {
        Self { format, fault_latency, solve, ready: 0, outlet: Outlet::default() }
    }
}

impl<F: Fn(&PointSet) -> (Vec<Point>, u64)> Model for OneSetAtATime<F> {
    fn serve(&mut self, requests: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        let serve = |request: &Request| {
            let set: &PointSet = request.content();
            let (answer, latency) = match self.format.fault(set) {
                Some(fault) => (fault.into(), self.fault_latency),
                None => {
                    let (hull, latency) = (self.solve)(set);
                    (Answer::hull(&hull), latency)
                }
            };
            let first_in = self.ready.max(offered);
            let last_in = first_in + self.format.beat_count(set.slots.len()) - 1;
            let first_word = last_in + latency - answer.words.len() as u64;
            self.ready = self.outlet.send_all(answer, first_word, sink);
            Entry { first_in, last_in }
        };
        requests.iter().map(serve).collect()
    }
}
