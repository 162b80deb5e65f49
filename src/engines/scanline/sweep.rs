//! The plan of the sweep over a point set's rows, which circuit and model share.

use crate::geometry::Resolution;

/// A point is written this many cycles after its row is read.
pub const WRITE_DELAY: usize = 3;

/// Each band is a quarter of the one before.
const MOST_BANDS: usize = 4;

#[derive(Clone, Copy)]
pub struct Sweep {
    pub grid: Resolution,
    pub lanes: usize,
    /// A step reads two rows, each side has its own queue, and the next set enters before the
    /// answer. One lane goes without these, to stay small.
    pub is_split: bool,
}

impl Sweep {
    /// Cycles from a set's last beat until the first step.
    pub const START: u64 = WRITE_DELAY as u64 + 2;

    pub fn new(grid: Resolution, lanes: usize) -> Self {
        Self { grid, lanes, is_split: lanes > 1 && grid.height() > 2 }
    }

    pub fn rows_a_step(self) -> usize {
        1 + usize::from(self.is_split)
    }

    pub fn steps(self) -> usize {
        (self.grid.height() as usize).div_ceil(self.rows_a_step())
    }

    /// Cycles from a step until its ends are queued.
    pub fn delay(self) -> u64 {
        4 + u64::from(self.lanes.next_power_of_two().ilog2())
    }

    /// Cycles from a set's last beat until its last step is queued, if the queues have room.
    pub fn cycles(self) -> u64 {
        Self::START + self.steps() as u64 - 1 + self.delay()
    }

    /// The first step of each band. The bands all end at the last row, and the largest is first.
    pub fn band_starts(self) -> Vec<usize> {
        let heights = (1..=MOST_BANDS).map(|band| self.steps() >> (2 * band));
        let heights = heights.filter(|&height| height > 0 && self.is_split);
        heights.map(|height| self.steps() - height).collect()
    }
}
