//! The software model of `--copies`.

use crate::engines::Engine;
use crate::engines::model::{Model, Outlet, Sink};
use crate::protocols::{Beat, Word};

/// A model for each core. A set waits only for earlier ones, so they can be served in order.
pub(super) struct Rota<'a> {
    cores: Vec<Box<dyn Model + 'a>>,
    turn: usize,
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
        Self { cores, turn: 0, slice: Slice::default() }
    }
}

impl Model for Rota<'_> {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        let collect = &mut |word, cycle| self.slice.take(word, cycle, sink);
        let taken = self.cores[self.turn].take(beat, offered, collect);
        self.turn = (self.turn + usize::from(beat.last)) % self.cores.len();
        taken
    }
}
