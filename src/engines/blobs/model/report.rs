//! From hulls and sums to words.

use std::collections::VecDeque;

use super::outline::Shown;
use super::waiting::Waiting;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::{Queue, Sink, pass_registers};
use crate::geometry::blobs::Blob;
use crate::protocols::blobs::packet;
use crate::protocols::{Status, Word};

/// The cycles from the walker's step until its vertex is buffered, or its summary is queued.
const OUTLINE_DELAY: u64 = 4;

/// The cycles until the keeper sees a change to the buffer of vertices.
const ROOM_DELAY: u64 = 2;

pub struct Report {
    /// The cycle on which the latest summary, and its sums, were finished with.
    pub finished: u64,
    vertex_limit: usize,
    /// The cycles from which the keeper sees each of the latest vertices in the buffer, and gone.
    buffered: VecDeque<[u64; 2]>,
    summaries: Waiting,
    /// When the latest word left each of the two registers before the queue.
    left: [u64; 2],
    words: Queue,
    records: usize,
}

impl Report {
    pub fn new(shape: Shape) -> Self {
        Self {
            finished: 0,
            vertex_limit: shape.vertex_limit(),
            buffered: VecDeque::new(),
            summaries: Waiting::new(shape.backlog()),
            left: [0; 2],
            words: Queue::new(shape.word_queue()),
            records: 0,
        }
    }

    /// The first cycle from `cycle` on in which the keeper sees room for a hull.
    pub fn room(&mut self, mut cycle: u64) -> u64 {
        loop {
            while self.buffered.pop_front_if(|[_, gone]| *gone <= cycle).is_some() {}
            if self.buffered.partition_point(|[seen, _]| *seen <= cycle) <= self.vertex_limit {
                return cycle;
            }
            cycle = self.buffered[0][1];
        }
    }

    /// Sends the record of a blob whose two chains the walker `started` to show on these cycles.
    pub fn record(
        &mut self,
        blob: Blob,
        shown: &[Shown; 2],
        started: [u64; 2],
        sink: &mut dyn Sink,
    ) {
        let [left, right] = shown.each_ref().map(|side| side.iter().flatten().copied());
        let hull = left.chain(right.rev()).collect();
        let blob = Blob { hull, ..blob };
        self.records += 1;
        self.send(packet::record(&blob), started[1] + shown[1].len() as u64 - 1, sink);
        for (side, started) in shown.iter().zip(started) {
            let steps = (started..).zip(side).filter(|(_, vertex)| vertex.is_some());
            let stay =
                |(step, _)| [step + OUTLINE_DELAY, self.finished].map(|cycle| cycle + ROOM_DELAY);
            self.buffered.extend(steps.map(stay));
        }
    }

    /// A finished blob gets no record, but its sums are still to be thrown away.
    pub fn lose(&mut self, cycle: u64) {
        self.summaries.pass(cycle + OUTLINE_DELAY, |offered| {
            self.finished = offered.max(self.left[0]);
            self.finished
        });
    }

    pub fn trailer(&mut self, status: Status, cycle: u64, sink: &mut dyn Sink) {
        let records = std::mem::take(&mut self.records);
        self.send(vec![packet::trailer(status, records)], cycle, sink);
    }

    /// Sends the words of a summary, whose last step in the keeper is on `cycle`.
    fn send(&mut self, words: Vec<Word>, cycle: u64, sink: &mut dyn Sink) {
        self.summaries.pass(cycle + OUTLINE_DELAY, |offered| {
            let mut next = offered;
            for word in words {
                let enqueue = |offered| {
                    let cycle = self.words.room(offered);
                    self.words.pass_registered(cycle, |offered| sink.take(word, offered));
                    cycle
                };
                self.finished = pass_registers(&mut self.left, next, enqueue);
                next = self.finished + 1;
            }
            self.finished
        });
    }
}
