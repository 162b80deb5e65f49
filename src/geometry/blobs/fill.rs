//! Flood fill, a run of pixels at a time.

use super::Connectivity;
use crate::geometry::{Mask, Point};

/// Foreground pixels side by side, with background at both ends.
#[derive(Clone, Copy)]
pub struct Run {
    pub y: u16,
    first: u16,
    last: u16,
}

impl Run {
    pub fn length(&self) -> u64 {
        u64::from(self.last - self.first) + 1
    }

    pub fn x_sum(&self) -> u64 {
        self.length() * (u64::from(self.first) + u64::from(self.last)) / 2
    }

    pub fn ends(self) -> [Point; 2] {
        [self.first, self.last].map(|x| Point::new(x, self.y))
    }
}

/// The pixels that no blob has taken yet.
pub struct Unvisited {
    mask: Mask,
    reach: u16,
    /// Every pixel before this one has been taken.
    scan: Point,
}

impl Unvisited {
    pub fn new(mask: &Mask, connectivity: Connectivity) -> Self {
        Self { mask: mask.clone(), reach: connectivity.reach(), scan: Point::default() }
    }

    /// Takes the blob of the first pixel that is left.
    pub fn next_blob(&mut self) -> Option<Vec<Run>> {
        let far = self.mask.resolution().far_corner();
        self.scan = (self.scan.y..=far.y).find_map(|y| {
            let from = if y == self.scan.y { self.scan.x } else { 0 };
            self.mask.first_in_row(y, from..=far.x)
        })?;
        let mut runs = vec![self.take_run(self.scan)];
        let mut spread = 0;
        while let Some(&Run { y, first, last }) = runs.get(spread) {
            let (from, to) = (first.saturating_sub(self.reach), last.saturating_add(self.reach));
            for y in [y.checked_sub(1), (y < far.y).then(|| y + 1)].into_iter().flatten() {
                let mut from = from;
                while let Some(seed) = self.mask.first_in_row(y, from..=to.min(far.x)) {
                    runs.push(self.take_run(seed));
                    from = seed.x;
                }
            }
            spread += 1;
        }
        Some(runs)
    }

    fn take_run(&mut self, Point { x, y }: Point) -> Run {
        let last_x = self.mask.resolution().far_corner().x;
        let is_lit = |&x: &u16| self.mask.get(Point::new(x, y));
        let first = (0..x).rev().take_while(is_lit).last().unwrap_or(x);
        let last = (x..=last_x).take_while(is_lit).last().unwrap_or(x);
        (first..=last).for_each(|x| self.mask.clear(Point::new(x, y)));
        Run { y, first, last }
    }
}
