//! Joins of blobs with long, curved chains, which noise on a small grid seldom makes.

use fastrand::Rng;

use super::*;

/// Some ellipses and arcs, which meet or not, and at times a bar below that joins them all.
fn curves(core: &Core, rng: &mut Rng) -> Request {
    let far = core.settings().grid().far_corner();
    let mut curve = || {
        let centre = [far.x, far.y].map(|most| f64::from(rng.u16(..=most)));
        let radii = [(); 2].map(|()| 2.0 + 16.0 * rng.f64());
        (centre, radii, if rng.bool() { 0.0 } else { 0.7 })
    };
    let curves = [(); 5].map(|()| curve());
    let bar = rng.u16(far.y / 2..2 * far.y);
    frame(core, |x, y| {
        let is_on = |&([cx, cy], [rx, ry], hollow): &([f64; 2], [f64; 2], f64)| {
            (hollow..1.0).contains(&((f64::from(x) - cx) / rx).hypot((f64::from(y) - cy) / ry))
        };
        y == bar || (y < bar && curves.iter().any(is_on))
    })
}

/// Whether the circuit gives the flood fill's blobs on the model's cycles.
fn is_right(core: &Core, frames: &[Request]) -> bool {
    core.run(frames.to_vec(), Backend::Builtin, None).unwrap().mismatch.is_none()
}

#[test]
fn curved_chains_are_grafted_exactly() {
    for flags in ["--connectivity 8", "--connectivity 4 --outline corners --pool 512"] {
        let (core, mut rng) =
            (core(&format!("blobs --resolution 64x40 --lanes 32 {flags}")), Rng::with_seed(1));
        let frames = Vec::from_iter((0..120).map(|_| curves(&core, &mut rng)));
        assert!(is_right(&core, &frames), "{flags}");
        // These frames reach the deepest steps of a graft.
        for fault in [
            "`behind_place_exists` (1 bits): bit 0 stuck at 0",
            "`ahead_3_exists` (1 bits): bit 0 stuck at 0",
        ] {
            assert!(!is_right(&sabotaged(&core, &format!("walker: {fault}")), &frames), "{fault}");
        }
    }
}
