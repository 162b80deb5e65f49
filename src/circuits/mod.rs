//! Circuits that more than one engine is built from.

pub mod angle;
pub mod angle_layer;
pub mod angle_unit;
pub mod intake;
mod keys;
pub mod lineage;
pub mod link_layer;
pub mod maxnet;
mod point;
pub mod ranknet;
mod streams;

pub use angle_unit::Sweep;
pub use keys::{Keys, plane_name};
pub use point::{Pair, index_bits, position_of};
pub use streams::{AnswerWord, Answers, Requests, Sidebands, Transfer, VideoBeat};
