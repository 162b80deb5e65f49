//! Generates convex-hull hardware.

mod error;
mod geometry;
mod hdl;
mod input;
#[cfg(test)]
mod testing;
mod tools;

pub use error::{Error, ErrorKind, Result};
pub use geometry::{Point, Resolution, convex_hull};
