//! Every non-empty subset of a small grid, through every exact engine.

use super::{scale, shared_out};
use crate::cosim::verify::verify;
use crate::cosim::{Backend, Plan};
use crate::engines::testing::small_cores;

#[test]
fn every_subset_has_the_right_hull_and_cycles() {
    let (grid, pixels) = scale(("4x2", 8), ("4x4", 16));
    let mut cores = small_cores(grid, pixels);
    cores.retain(|core| {
        core.settings().resolution.is_some() && core.design.engine.error_bound().is_none()
    });
    shared_out(&cores, |core| {
        let sets = (1 << pixels) - 1;
        let plan = Plan { sets, seed: 1, backend: Backend::Builtin, exhaustive: true };
        let report = verify(core, plan, |_| {}).unwrap();
        assert!(report.failure.is_none(), "{core:?}: {:?}", report.failure);
        println!("subsets: {}: {} sets, no mismatch", core.design, report.sets);
    });
}
