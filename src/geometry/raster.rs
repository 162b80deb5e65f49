//! An image of whole bytes.

use std::sync::Arc;

use super::{Mask, Point, Resolution};

/// One to four bytes for each pixel of a grid, in raster order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    grid: Resolution,
    depth: usize,
    bytes: Arc<[u8]>,
}

impl Raster {
    /// None unless `bytes` are `depth` for each pixel.
    pub fn new(grid: Resolution, depth: usize, bytes: impl Into<Arc<[u8]>>) -> Option<Self> {
        let bytes = bytes.into();
        (bytes.len() as u64 == grid.pixels() * depth as u64).then_some(Self { grid, depth, bytes })
    }

    /// Asks `pixel` for each value in raster order. Its lowest byte comes first.
    pub fn from_fn(grid: Resolution, depth: usize, mut pixel: impl FnMut(Point) -> u32) -> Self {
        let mut bytes = Vec::with_capacity(grid.pixels() as usize * depth);
        grid.points().for_each(|at| bytes.extend(pixel(at).to_le_bytes().into_iter().take(depth)));
        Self { grid, depth, bytes: bytes.into() }
    }

    pub fn grid(&self) -> Resolution {
        self.grid
    }

    /// The bytes of a pixel.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn get(&self, Point { x, y }: Point) -> u32 {
        let index = usize::from(y) * self.grid.width() as usize + usize::from(x);
        let bytes = self.bytes[index * self.depth..][..self.depth].iter();
        bytes.rfold(0, |pixel, &byte| pixel << 8 | u32::from(byte))
    }

    /// The pixels that are not zero.
    pub fn mask(&self) -> Mask {
        Mask::from_points(self.grid, self.grid.points().filter(|&at| self.get(at) != 0))
    }
}
