//! Real parts: boards, sizing, the synthesis flow and the serial link.

mod board;
#[cfg(feature = "cli")]
pub mod flow;
#[cfg(feature = "cli")]
pub mod link;
#[cfg(test)]
mod netlist_tests;
mod resources;
pub mod sizing;

pub use board::{Board, Family, Level};
pub use resources::Resources;
