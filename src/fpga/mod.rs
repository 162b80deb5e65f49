//! Real parts: boards, sizing, the synthesis flow and the serial link.

mod board;
pub mod flow;
pub mod link;
#[cfg(test)]
mod netlist_tests;
mod resources;
pub mod sizing;

pub use board::{Board, Family};
pub use resources::Resources;
