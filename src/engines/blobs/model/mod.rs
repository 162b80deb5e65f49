//! The model: every word of the answer, and the cycle on which it leaves.
//!
//! Each stage is handed its input with the cycle on which that is offered, works out its own
//! cycles, and hands its output on at once. A stage that must wait for room asks the credits of
//! the queue after it, which earlier items have already paid in.

mod chain;
mod credits;
mod events;
mod front;
mod keeper;
mod labeller;
mod outline;
mod report;
mod ring;
mod stages;
mod sums;
mod tally;
mod waiting;
mod walker;

pub use front::Front;
