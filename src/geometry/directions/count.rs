//! Counts the fewest exact slopes without listing them: the largest grid has 1.7 billion.
//!
//! A binary tree has one more leaf than it has forks, and a wedge is a fork when its longer inner
//! direction fits. Every wedge holds a copy of the whole tree, written in its own two sides. So
//! one table of the forks near the root counts those inside any narrow wedge, a row at a time.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::{Direction, Wedge};
use crate::geometry::Resolution;

/// The grid's longer side over the table's. The walk down to narrow wedges grows with this
/// ratio, and the table shrinks with its square.
const TABLE_RATIO: u32 = 32;

/// The size of the smallest set of slopes that finds every vertex of every hull on the grid.
pub fn fewest_exact_slope_count(grid: Resolution) -> u64 {
    // Sizing asks several times, and the largest grid takes a good part of a second.
    static KNOWN: Mutex<BTreeMap<(u32, u32), u64>> = Mutex::new(BTreeMap::new());
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    *known.entry((grid.width(), grid.height())).or_insert_with(|| count_leaves(grid))
}

fn count_leaves(grid: Resolution) -> u64 {
    let table = ForkTable::new((grid.width().max(grid.height()) / TABLE_RATIO) as usize + 1);
    let mut forks = 0;
    Wedge::QUADRANT.descend(|wedge| {
        let fitting = wedge.inner_directions().map(|direction| direction.fits(grid));
        forks += u64::from(fitting == [true; 2]);
        if fitting == [false; 2] {
            return false;
        }
        let inside = table.forks_inside(wedge, grid);
        forks += inside.unwrap_or(0);
        inside.is_none()
    });
    2 * (forks + 1)
}

/// The longer inner directions of all wedges below the root, as running counts along each row.
/// The set is symmetric, so either side of a wedge may pick the row.
struct ForkTable {
    side: usize,
    running_counts: Vec<u16>,
}

impl ForkTable {
    fn new(side: usize) -> Self {
        let mut running_counts = vec![0; side * side];
        for half in Wedge::QUADRANT.halves() {
            half.descend(|wedge| {
                let [shorter, longer] = wedge.inner_directions();
                let is_listed = |it: Direction| it.run.max(it.rise) < side as i64;
                if is_listed(longer) {
                    running_counts[longer.rise as usize * side + longer.run as usize] = 1;
                }
                is_listed(shorter)
            });
        }
        for row in running_counts.chunks_mut(side) {
            (1..side).for_each(|column| row[column] += row[column - 1]);
        }
        Self { side, running_counts }
    }

    /// The forks below `wedge`, unless the grid reaches past the table.
    fn forks_inside(&self, wedge: Wedge, grid: Resolution) -> Option<u64> {
        let mut room = Direction::new(i64::from(grid.width()) - 1, i64::from(grid.height()) - 1);
        let mut sides = [wedge.flat, wedge.steep];
        sides.sort_by_key(|&side| copies_within(side, room));
        let [long, short] = sides;
        if copies_within(short, room) >= self.side {
            return None;
        }
        let mut forks = 0;
        for row in self.running_counts.chunks(self.side).take(copies_within(long, room) + 1) {
            forks += u64::from(row[copies_within(short, room)]);
            room = Direction::new(room.run - long.run, room.rise - long.rise);
        }
        Some(forks)
    }
}

/// How many times `step` goes into `room`.
fn copies_within(step: Direction, room: Direction) -> usize {
    let along = |room: i64, step: i64| (room as u32).checked_div(step as u32).unwrap_or(u32::MAX);
    along(room.run, step.run).min(along(room.rise, step.rise)) as usize
}
