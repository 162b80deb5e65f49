//! A binary image.

use std::ops::RangeInclusive;

use super::{Point, Resolution};

/// One bit for each pixel of a grid; set is foreground.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    resolution: Resolution,
    /// Each row starts on a word boundary.
    words: Vec<u64>,
}

impl Mask {
    pub fn empty(resolution: Resolution) -> Self {
        let words = vec![0; words_per_row(resolution) * resolution.height() as usize];
        Self { resolution, words }
    }

    /// The mask of `points`, which must all lie on the grid.
    pub fn from_points(resolution: Resolution, points: impl IntoIterator<Item = Point>) -> Self {
        let mut mask = Self::empty(resolution);
        points.into_iter().for_each(|point| mask.set(point));
        mask
    }

    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    pub fn set(&mut self, point: Point) {
        let index = self.word_of(point);
        self.words[index] |= 1 << (point.x % 64);
    }

    pub fn clear(&mut self, point: Point) {
        let index = self.word_of(point);
        self.words[index] &= !(1 << (point.x % 64));
    }

    pub fn get(&self, point: Point) -> bool {
        self.words[self.word_of(point)] >> (point.x % 64) & 1 == 1
    }

    /// The number of foreground pixels.
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The foreground pixels in raster order.
    pub fn points(&self) -> impl Iterator<Item = Point> + '_ {
        let corner = self.resolution.far_corner();
        (0..=corner.y)
            .flat_map(move |y| (0..=corner.x).map(move |x| Point::new(x, y)))
            .filter(|&point| self.get(point))
    }

    /// The columns of the first and last foreground pixel in row `y`.
    pub fn row_span(&self, y: u16) -> Option<(u16, u16)> {
        let row = &self.words[self.word_of(Point::new(0, y))..][..words_per_row(self.resolution)];
        let first = row.iter().position(|&word| word != 0)?;
        let last = row.iter().rposition(|&word| word != 0)?;
        Some((
            (first * 64) as u16 + row[first].trailing_zeros() as u16,
            (last * 64) as u16 + row[last].ilog2() as u16,
        ))
    }

    /// The leftmost foreground pixel among `columns` of row `y`.
    pub fn first_in_row(&self, y: u16, columns: RangeInclusive<u16>) -> Option<Point> {
        let (from, to) = columns.into_inner();
        let first = (from / 64..=to / 64).find_map(|index| {
            let skipped = from.saturating_sub(64 * index);
            let word = self.words[self.word_of(Point::new(64 * index, y))] >> skipped;
            (word != 0).then(|| 64 * index + skipped + word.trailing_zeros() as u16)
        })?;
        (first <= to).then_some(Point::new(first, y))
    }

    /// Each row's outermost foreground pixels, which have the same hull as the whole mask.
    pub fn row_ends(&self) -> Vec<Point> {
        let mut ends = Vec::new();
        for y in 0..=self.resolution.far_corner().y {
            if let Some((left, right)) = self.row_span(y) {
                ends.push(Point::new(left, y));
                ends.extend((right != left).then_some(Point::new(right, y)));
            }
        }
        ends
    }

    fn word_of(&self, point: Point) -> usize {
        usize::from(point.y) * words_per_row(self.resolution) + usize::from(point.x) / 64
    }
}

fn words_per_row(resolution: Resolution) -> usize {
    resolution.width().div_ceil(64) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn row_ends_cross_word_boundaries() {
        let points = [(3, 0), (64, 0), (129, 0), (63, 2)].map(Point::from);
        let mask = Mask::from_points(Resolution::new(130, 3).unwrap(), points);
        assert_eq!(mask.points().collect::<Vec<_>>(), points);
        assert_eq!(mask.count(), 4);
        assert_eq!(mask.row_ends(), [points[0], points[2], points[3]]);
    }
}
