//! The software model of `ranknet`.

use std::collections::VecDeque;
use std::ops::Range;

use super::LATENCY;
use crate::circuits::ranknet::ranks;
use crate::engines::model::{Model, Sink};
use crate::protocols::Beat;
use crate::protocols::ranks::RankFormat;

pub struct Pipeline {
    format: RankFormat,
    /// The first cycle on which the spare register is free.
    ready: u64,
    /// The cycles on which the latest answers waited, and the pipeline with them.
    frozen: VecDeque<Range<u64>>,
}

impl Pipeline {
    pub fn new(format: RankFormat) -> Self {
        Self { format, ready: 0, frozen: VecDeque::new() }
    }

    /// The cycle after the first from `cycle` on in which the pipeline moves.
    fn advance(&self, cycle: u64) -> u64 {
        let thaw = |cycle, wait: &Range<u64>| if wait.contains(&cycle) { wait.end } else { cycle };
        self.frozen.iter().fold(cycle, thaw) + 1
    }
}

impl Model for Pipeline {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        let accepted = self.ready.max(offered);
        self.frozen.retain(|wait| wait.end > accepted);
        self.ready = self.advance(accepted);
        let shown = (1..LATENCY).fold(self.ready, |cycle, _| self.advance(cycle));
        for word in self.format.answer(&ranks(&self.format.fields(self.format.bits, beat))).words {
            self.frozen.push_back(shown..sink.take(word, shown));
        }
        accepted
    }
}
