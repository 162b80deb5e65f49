//! Random sets across engines, resolutions and the other settings.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::scale;
use crate::cosim::verify::verify;
use crate::cosim::{Backend, Plan};
use crate::design::{Core, Design};
use crate::engines::{KINDS, Settings};
use crate::geometry::Resolution;

/// The work that one core gets, in sets on a tiny grid.
const SETS_PER_CORE: usize = 400;

/// A side of any magnitude, often at or just past a power of two.
fn side(rng: &mut Rng) -> u32 {
    let power = 1 << [rng.u32(1..=4), rng.u32(1..=16)][rng.usize(..2)];
    [power, power + 1, rng.u32(2..=power)][rng.usize(..3)].min(Resolution::LONGEST_SIDE)
}

/// A random core with the number of sets to give it, unless it would be slow to simulate.
fn random_core(rng: &mut Rng) -> Option<(Core, usize)> {
    let kind = rng.choice(KINDS.iter().copied())?;
    let variant = rng.choice((kind.variants)())?;
    let grid = Resolution::new(side(rng), side(rng)).ok()?;
    let mode =
        Settings { video: variant.video, directions: variant.directions, ..Settings::default() };
    let sizes = Settings {
        resolution: Some(grid),
        points: Some(rng.usize(1..=12)),
        digits: Some(rng.usize(1..=8)),
        early_exit: Some(rng.bool()),
        copies: (rng.u8(..4) == 0).then(|| rng.usize(1..=3)),
        banks: Some(rng.usize(1..=6)),
        lanes: Some(rng.usize(1..=4)),
        connectivity: Some([4, 8][rng.usize(..2)]),
        outline: Some(["centres", "corners"][rng.usize(..2)].to_owned()),
        labels: rng.bool().then(|| rng.usize(1..=16)),
        pool: rng.bool().then(|| rng.usize(2..=200)),
        ..Settings::default()
    };
    let design = Design::new(kind, &mode, &sizes).ok()?;
    // A set's cost grows with the frame, or with the banks or rows that the grid implies.
    let cost = match design.protocol() {
        protocol if protocol.resolution().is_none() => return None,
        protocol if protocol.capacity().is_some() => 1,
        protocol if protocol.frame_beats().is_none() && mode.directions.is_none() => {
            grid.height() as usize / 32 + 1
        }
        protocol if protocol.blob_format().is_some() => {
            grid.width() as usize * grid.height() as usize / 16 + 1
        }
        _ if design.engine.error_bound().is_some() => 50,
        _ => grid.width() as usize * grid.height() as usize / 64 + 1,
    };
    let sets = Some(SETS_PER_CORE / cost).filter(|&sets| sets >= 8)?;
    Some((Core::build(design).ok()?, sets))
}

#[test]
fn random_sets_have_the_right_hulls_and_cycles() {
    let (mut rng, mut remaining) = (Rng::with_seed(1), scale(8_000, 1_000_000));
    let mut tally = BTreeMap::<&str, (usize, usize)>::new();
    while remaining > 0 {
        let Some((core, sets)) = random_core(&mut rng) else { continue };
        let plan = Plan {
            sets: sets.min(remaining),
            seed: rng.u64(..),
            backend: Backend::Builtin,
            exhaustive: false,
        };
        let report = verify(&core, plan, |_| {}).unwrap();
        assert!(report.failure.is_none(), "{core:?}, {plan:?}: {:?}", report.failure);
        let (cores, sets) = tally.entry(core.design.kind.name).or_default();
        (*cores, *sets, remaining) = (*cores + 1, *sets + report.sets, remaining - report.sets);
    }
    for (engine, (cores, sets)) in tally {
        println!("random: {engine}: {sets} sets on {cores} cores, no mismatch");
    }
}
