//! The software model of `--copies`.

use std::slice;

use crate::engines::Engine;
use crate::engines::model::{Entry, Model, Outlet, Sink};
use crate::protocols::{Request, Word};

/// A model for each core. A set waits only for earlier ones, so they can be served in order.
pub(super) struct Rota<'a> {
    cores: Vec<Box<dyn Model + 'a>>,
    turn: usize,
    /// The cycle after the last beat that entered.
    input_free: u64,
    slice: Slice,
}

/// The twin of [`Stream::slice`](crate::hdl::Stream::slice).
#[derive(Default)]
struct Slice {
    /// The first cycle on which the spare register is empty.
    spare_free: u64,
    outlet: Outlet,
}

impl Slice {
    fn take(&mut self, word: Word, offered: u64, sink: &mut dyn Sink) -> u64 {
        let taken = offered.max(self.spare_free);
        self.spare_free = self.outlet.send(word, taken, sink) + 1;
        taken
    }
}

impl<'a> Rota<'a> {
    pub fn new(engine: &'a dyn Engine, count: usize) -> Self {
        let cores = (0..count).map(|_| engine.model()).collect();
        Self { cores, turn: 0, input_free: 0, slice: Slice::default() }
    }
}

impl Model for Rota<'_> {
    fn serve(&mut self, sets: &[Request], offered: u64, sink: &mut dyn Sink) -> Vec<Entry> {
        let deal = |set| {
            let collect = &mut |word, cycle| self.slice.take(word, cycle, sink);
            let offered = offered.max(self.input_free);
            let entry = self.cores[self.turn].serve(slice::from_ref(set), offered, collect)[0];
            self.input_free = entry.last_in + 1;
            self.turn = (self.turn + 1) % self.cores.len();
            entry
        };
        sets.iter().map(deal).collect()
    }
}
