//! Flood fill, a run of pixels at a time.

use super::Connectivity;
use crate::geometry::{Mask, Point};

/// Foreground pixels side by side, with background or another label at both ends.
#[derive(Clone, Copy)]
pub struct Run {
    pub y: u16,
    pub first: u16,
    pub last: u16,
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
pub struct Unvisited<L> {
    mask: Mask,
    label_at: L,
    reach: u16,
    /// Every pixel before this one has been taken.
    scan: Point,
}

impl<L: Fn(Point) -> usize> Unvisited<L> {
    pub fn new(mask: &Mask, connectivity: Connectivity, label_at: L) -> Self {
        Self { mask: mask.clone(), label_at, reach: connectivity.reach(), scan: Point::default() }
    }

    /// Takes the blob of the first pixel that is left.
    pub fn next_blob(&mut self) -> Option<Vec<Run>> {
        let far = self.mask.resolution().far_corner();
        self.scan = (self.scan.y..=far.y).find_map(|y| {
            let from = if y == self.scan.y { self.scan.x } else { 0 };
            self.mask.first_in_row(y, from..=far.x)
        })?;
        let label = (self.label_at)(self.scan);
        let mut runs = vec![self.take_run(self.scan, label)];
        let mut spread = 0;
        while let Some(&Run { y, first, last }) = runs.get(spread) {
            let (from, to) =
                (first.saturating_sub(self.reach), last.saturating_add(self.reach).min(far.x));
            for y in [y.checked_sub(1), (y < far.y).then(|| y + 1)].into_iter().flatten() {
                let mut next = Some(from);
                while let Some(from) = next.filter(|&from| from <= to)
                    && let Some(seed) = self.mask.first_in_row(y, from..=to)
                {
                    if (self.label_at)(seed) == label {
                        runs.push(self.take_run(seed, label));
                    }
                    next = seed.x.checked_add(1);
                }
            }
            spread += 1;
        }
        Some(runs)
    }

    fn take_run(&mut self, seed @ Point { x, y }: Point, label: usize) -> Run {
        let (first, last) = self.mask.run_through(seed);
        let differs = |&x: &u16| (self.label_at)(Point::new(x, y)) != label;
        let first = (first..x).rfind(differs).map_or(first, |other| other + 1);
        let last = (x..last).find(|&left| differs(&(left + 1))).unwrap_or(last);
        self.mask.clear_in_row(y, first..=last);
        Run { y, first, last }
    }
}
