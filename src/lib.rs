//! Generates convex-hull hardware.

mod error;
mod geometry;
mod input;
#[cfg(test)]
mod testing;

pub use error::{Error, ErrorKind, Result};
pub use geometry::{Point, Resolution, convex_hull};
