//! What `verify` is to send.

use super::Backend;
use crate::protocols::Protocol;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// How many sets, frames, vectors or short scripts to send.
    pub sets: usize,
    pub seed: u64,
    pub backend: Backend,
    /// Sends each subset of the grid in turn, instead of random sets.
    pub exhaustive: bool,
}

impl Plan {
    /// How many sets to send if the user names no number: 200, or fewer if they are large frames.
    pub fn default_sets(protocol: &dyn Protocol, backend: Backend) -> usize {
        const USUAL: usize = 200;
        let beat_budget = if backend == Backend::Icarus { 500_000 } else { 10_000_000 };
        protocol.frame_beats().map_or(USUAL, |beats| (beat_budget / beats).clamp(2, USUAL))
    }
}
