//! The hull of a mask, a line at a time, as `scanline --video` finds it.

use crate::chain::{Point, extend};

/// Pixels are tested this many at once.
const BLOCK: usize = 64;

#[derive(Default)]
pub struct Solver {
    y: u32,
    right: Vec<Point>,
    left: Vec<Point>,
    hull: Vec<Point>,
}

impl Solver {
    pub fn line(&mut self, line: &[u8]) {
        let is_dark = |block: &&[u8; BLOCK]| block.iter().fold(0, |lit, pixel| lit | pixel) == 0;
        let start = BLOCK * line.as_chunks().0.iter().take_while(is_dark).count();
        if let Some(offset) = line[start..].iter().position(|&pixel| pixel != 0) {
            let end =
                line.len() - BLOCK * line.as_rchunks().1.iter().rev().take_while(is_dark).count();
            let last = line[..end].iter().rposition(|&pixel| pixel != 0).unwrap_or(start + offset);
            extend::<-1>(&mut self.left, 0, self.y << 16 | (start + offset) as u32);
            extend::<1>(&mut self.right, 0, self.y << 16 | last as u32);
        }
        self.y += 1;
    }

    /// The hull of the lines so far. The next line begins a new frame.
    pub fn finish(&mut self) -> &[Point] {
        self.hull.clear();
        self.hull.append(&mut self.right);
        self.left.pop_if(|last| self.hull.last() == Some(last));
        let shares_first = self.left.first() == self.hull.first();
        self.hull.extend(self.left.drain(..).skip(usize::from(shares_first)).rev());
        self.y = 0;
        &self.hull
    }
}
