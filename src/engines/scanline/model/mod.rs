//! The software model of `scanline`: rows as events, each with the cycle on which it is queued.

mod back_end;
mod filter;
pub mod points;
pub mod video;

/// A row takes one round, and pushes two vertices that may each take another to pop.
pub const ROW_ROUNDS: u64 = 3;
/// Cycles from a line's last beat until its row is in the queue.
pub const LINE_DELAY: u64 = 2;
/// Cycles from then until idle chains take it.
pub const TAKE_DELAY: u64 = 2;
/// Cycles from the last round through the last output beat, besides one for each vertex stacked.
pub const CLOSE: u64 = 4;
