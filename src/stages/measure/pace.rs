//! How long the measures take. The circuit, its model and the data sheet all read it here.

use crate::geometry::measures::FRACTION_BITS;
use crate::geometry::{Point, Resolution, bits_for};

/// The rounds after the last edge's: two to finish it, and two for the lengths that remain.
const CLOSING_ROUNDS: u64 = 4;
/// The cycles outside the rounds and the lap that seats the jaws.
const PIPELINE_CYCLES: u64 = 7;
/// A single vertex needs no arithmetic.
const POINT_DELAY: u64 = 2;

/// What the registers around a unit of `--copies` add.
pub const UNIT_DELAY: u64 = 2;
/// What the queue beside those units adds to any word.
pub const QUEUE_DELAY: u64 = 3;

/// The size of a hull: every distance within it is below `2^bits`. The arithmetic is serial, and
/// runs only for the bits that this size needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub bits: usize,
}

impl Size {
    /// A round of this size is as long as a step of the calipers, so none can be shorter.
    pub const SMALLEST: Self = Self { bits: 3 };

    /// From the width plus the height of the hull's box.
    pub fn of(hull: &[Point]) -> Self {
        let extent = |coordinate: fn(&Point) -> u16| {
            let values = || hull.iter().map(coordinate);
            u64::from(values().max().unwrap_or(0) - values().min().unwrap_or(0))
        };
        Self::spanning(extent(|vertex| vertex.x) + extent(|vertex| vertex.y))
    }

    pub fn largest_on(grid: Resolution) -> Self {
        Self::of(&[Point::default(), grid.far_corner()])
    }

    fn spanning(extent: u64) -> Self {
        Self { bits: bits_for(extent).max(Self::SMALLEST.bits) }
    }

    /// The bits of a dot or cross product, without its sign.
    pub fn product_bits(self) -> usize {
        2 * self.bits
    }

    pub fn length_bits(self) -> usize {
        self.bits + FRACTION_BITS
    }

    /// The cycles of a round. Each serial unit has one to load and one to hand on its result, and
    /// the comparison of areas has one register more.
    pub fn round(self) -> u64 {
        (self.product_bits() + 3).max(self.length_bits() + 2) as u64
    }

    /// The cycles from taking the last of a hull's `vertices` until its first measure is ready.
    pub fn delay(self, vertices: u64) -> u64 {
        let steps = match vertices {
            ..=1 => return POINT_DELAY,
            2 => 1,
            _ => vertices,
        };
        vertices + PIPELINE_CYCLES + (steps + CLOSING_ROUNDS) * self.round()
    }
}
