//! Points on a pixel grid, exact predicates and the software hulls.

pub mod blobs;
pub mod bound;
pub mod directions;
mod mask;
pub mod mean_point;
pub mod measures;
mod monotone;
mod point;
mod raster;
mod resolution;
pub mod shapes;
mod wrapping;

pub use mask::Mask;
pub use monotone::{Location, convex_hull, distance_outside, from_smallest, locate};
pub use point::{Point, turn};
pub use raster::Raster;
pub use resolution::Resolution;
pub use wrapping::daughter;

/// The bits that hold every value from 0 to `largest`; at least one.
pub fn bits_for(largest: u64) -> usize {
    largest.max(1).ilog2() as usize + 1
}
