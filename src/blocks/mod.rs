//! Circuits that more than one engine is built from.

pub mod angle;
pub mod angle_layer;
mod angle_unit;
pub mod answer;
pub mod intake;
pub mod lineage;
pub mod link_layer;
pub mod maxnet;
pub mod planes;
mod point;
pub mod ranknet;
mod status;

pub use point::{Pair, index_bits, position_of};
pub use status::Status;
