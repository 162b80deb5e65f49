//! How many runs the engine keeps up with, by formula. The model is exact for any one frame.

use super::shape::Shape;
use crate::engines::{Case, Cycles};

/// The cycles of a run in a scene of round blobs that are [`TYPICAL_HEIGHT`] lines tall: 16, its
/// pops, and its share of the record.
pub const TYPICAL_RUN: u64 = 20;
pub const TYPICAL_HEIGHT: u64 = 24;

/// What no run costs all stages together. `docs/proofs.md` adds it up.
pub const WORST_RUN: u64 = 110;
pub const WORST_LINE: u64 = 16;
pub const WORST_FRAME: u64 = 40;

/// The latency of a frame whose last lines are empty.
pub const LEAST_LATENCY: u64 = 19;

/// `runs` in every line, or as many as fit.
fn frame_runs(shape: Shape, runs: u64) -> u64 {
    runs.min(shape.grid.width().div_ceil(2).into()) * u64::from(shape.grid.height())
}

fn beats(shape: Shape) -> u64 {
    shape.pixels() / shape.lanes as u64
}

/// The blobs of a frame with `runs` in a line. At worst each run is one.
pub fn blobs(shape: Shape, runs: u64, case: Case) -> u64 {
    frame_runs(shape, runs).div_ceil(if case == Case::Typical { TYPICAL_HEIGHT } else { 1 })
}

/// The cycles from one frame to the next.
pub fn interval(shape: Shape, runs: u64, case: Case) -> u64 {
    let (runs, lines) = (frame_runs(shape, runs), u64::from(shape.grid.height()));
    match case {
        Case::Typical => beats(shape).max(TYPICAL_RUN * runs + lines),
        Case::Worst => beats(shape) + WORST_RUN * runs + WORST_LINE * lines + WORST_FRAME,
    }
}

pub fn estimate(shape: Shape, runs: u64, case: Case) -> Cycles {
    let (interval, lines) = (interval(shape, runs, case), u64::from(shape.grid.height()));
    let behind = interval - beats(shape);
    let queued = (shape.edge_queue() * shape.lanes + shape.ring() + shape.command_queue()) as u64;
    if case == Case::Worst {
        // Besides what the queues hold, every vertex of the pool may be moved and sent.
        let work = (WORST_RUN + WORST_LINE) * queued + WORST_RUN * shape.used_pool() as u64;
        return Cycles { total: interval, latency: behind.min(work + WORST_FRAME) };
    }
    // The last line's blobs are all sent after it, which takes about three times its runs' work.
    let tail = LEAST_LATENCY + 3 * TYPICAL_RUN * frame_runs(shape, runs) / lines;
    Cycles { total: interval + tail, latency: tail + behind.min(TYPICAL_RUN * shape.ring() as u64) }
}

pub fn formulas(shape: Shape) -> Vec<String> {
    let line = shape.line_beats() as u64;
    vec![
        format!(
            "A frame is {} beats. If its last lines are empty and the core has caught up, its latency is {LEAST_LATENCY} cycles.",
            beats(shape)
        ),
        "A blob takes `15 + r + 2 p` cycles in each line, for `r` runs and `p` popped vertices of one side, \
         and about `26 + 3 h` for its record."
            .to_owned(),
        format!(
            "Round blobs take about {TYPICAL_RUN} cycles a run, so with the output drained, the runs that pass in every line without a stall are about {}.",
            (line / TYPICAL_RUN).min(shape.grid.width().div_ceil(2).into())
        ),
        format!(
            "No frame of `r` runs takes more than `{} + {WORST_RUN} r` cycles.",
            interval(shape, 0, Case::Worst)
        ),
    ]
}
