//! What `verify` is to send.

use fastrand::Rng;

use super::Backend;
use crate::design::Core;
use crate::engines::{Case, Workload};
use crate::hdl::Circuit;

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
    /// What a design gets by default, unless they are large frames.
    pub const USUAL_SETS: usize = 200;

    /// How many sets to send if the user names no number. Some faults show on one set in several
    /// hundred, so a core that is quick to simulate gets up to ten times the usual.
    pub fn default_sets(core: &Core, backend: Backend) -> usize {
        // In signals times cycles: a few seconds.
        const WORK: u64 = 1_000_000_000;
        let protocol = core.design.protocol();
        let beat_budget = if backend == Backend::Icarus { 500_000 } else { 10_000_000 };
        let frames =
            protocol.frame_beats().map_or(usize::MAX, |beats| (beat_budget / beats).max(2));
        let points = protocol.capacity().map_or(8, |capacity| capacity.min(256)) as u64;
        let workload = Workload { points, vertices: points.min(8) };
        let cycles = core.design.engine.estimate(workload, Case::Typical).total;
        // Aimed requests are short.
        let requests = 1 + core.design.engine.aimed(&mut Rng::with_seed(1), 0).len() / 2;
        let usual_work = (Self::USUAL_SETS * requests) as u64 * cycles * signals(&core.circuit);
        let times = if backend == Backend::Icarus { 1 } else { (WORK / usual_work).clamp(1, 10) };
        frames.min(times as usize * Self::USUAL_SETS)
    }
}

/// Those of `circuit` and of all its instances.
fn signals(circuit: &Circuit) -> u64 {
    let parts = circuit.instances.iter();
    let parts = parts.map(|part| part.count.unwrap_or(1) as u64 * signals(&part.circuit));
    circuit.nodes.len() as u64 + parts.sum::<u64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::testing::core;

    #[test]
    fn small_cores_get_more_sets_and_large_frames_fewer() {
        let sets = |design| Backend::ALL.map(|backend| Plan::default_sets(&core(design), backend));
        assert_eq!(sets("wrap --resolution 12x10 --points 5"), [2000, 200, 2000]);
        assert_eq!(sets("asc --points 256"), [200; 3]);
        assert_eq!(sets("blobs --resolution 1920x1080"), [4, 2, 4]);
    }
}
