//! How many rows can wait for the chains.

use super::model::{CLOSE, LINE_DELAY, ROW_ROUNDS, TAKE_DELAY};
use crate::geometry::Resolution;
use crate::geometry::bound::most_vertices;
use crate::hdl::Fifo;

/// Video with lines of at least this many beats is never stalled.
pub const STEADY_LINE: usize = 64;

/// The depth of a LUT RAM, so a smaller queue saves nothing.
const LEAST_DEPTH: usize = 16;

/// Enough that lines of [`STEADY_LINE`] beats or more never reach the limit.
pub fn for_video(grid: Resolution, round: u64, line_beats: usize) -> Fifo {
    let lines = (longest_wait(grid, round) as usize).div_ceil(line_beats.max(STEADY_LINE));
    // A line gives its own row, and one more if an early start follows it.
    holding(2 * (lines + 1) + 1, LINE_DELAY)
}

/// For a front end whose rows arrive up to `delay` cycles after it saw room.
pub fn holding(rows: usize, delay: u64) -> Fifo {
    let on_their_way = (delay + Fifo::ROOM_DELAY) as usize;
    let depth = (rows + on_their_way).next_power_of_two().max(LEAST_DEPTH);
    Fifo { depth, limit: depth - on_their_way }
}

/// The most cycles that a row spends in the queue while lines take longer than their own work:
/// those to pop every vertex that the chains can hold, and to finish the row just before it.
pub fn longest_wait(grid: Resolution, round: u64) -> u64 {
    TAKE_DELAY + round * (most_vertices(grid) as u64 + 2 + ROW_ROUNDS) + CLOSE
}
