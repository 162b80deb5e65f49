//! Real parts: boards, sizing, the synthesis flow and the serial link.

pub mod link;
#[cfg(test)]
mod netlist_tests;
