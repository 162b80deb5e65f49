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

    /// The mask of the cells that pass `test`. No row may be wider than the grid.
    pub fn from_rows<T>(
        resolution: Resolution,
        rows: impl IntoIterator<Item = impl AsRef<[T]>>,
        test: impl Fn(&T) -> bool,
    ) -> Self {
        /// Multiplying by it gathers the lowest bits of eight bytes in the highest byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        let mut mask = Self::empty(resolution);
        for (words, row) in mask.words.chunks_mut(words_per_row(resolution)).zip(rows) {
            for (word, cells) in words.iter_mut().zip(row.as_ref().chunks(64)) {
                // A byte for each cell first, which the compiler can vectorize.
                let mut flags = [0; 64];
                flags.iter_mut().zip(cells).for_each(|(flag, cell)| *flag = u8::from(test(cell)));
                let eight = |at: usize| u64::from_le_bytes(flags.as_chunks().0[at]);
                let byte = |at| (eight(at).wrapping_mul(GATHER) >> 56) as u8;
                *word = u64::from_le_bytes(std::array::from_fn(byte));
            }
        }
        mask
    }

    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    pub fn set(&mut self, point: Point) {
        let index = self.word_of(point);
        self.words[index] |= 1 << (point.x % 64);
    }

    pub fn clear_in_row(&mut self, y: u16, columns: RangeInclusive<u16>) {
        let (from, to) = columns.into_inner();
        for start in (from / 64..=to / 64).map(|index| 64 * index) {
            let (low, high) = (from.saturating_sub(start), (to - start).min(63));
            let index = self.word_of(Point::new(start, y));
            self.words[index] &= !(u64::MAX << low & u64::MAX >> (63 - high));
        }
    }

    pub fn get(&self, point: Point) -> bool {
        self.words[self.word_of(point)] >> (point.x % 64) & 1 == 1
    }

    /// The number of foreground pixels.
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether any two foreground pixels share a side.
    pub fn has_neighbours(&self) -> bool {
        let length = words_per_row(self.resolution);
        let straddles = |row: &[u64]| row.array_windows().any(|[a, b]| a >> 63 & b != 0);
        self.words.iter().any(|word| word & word >> 1 != 0)
            || self.words.iter().zip(&self.words[length..]).any(|(above, word)| above & word != 0)
            || self.words.chunks(length).any(straddles)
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

    /// The first and last column of the run of foreground that holds `point`.
    pub fn run_through(&self, point: Point) -> (u16, u16) {
        let row = &self.words[self.word_of(Point::new(0, point.y))..];
        let (row, x) = (&row[..words_per_row(self.resolution)], usize::from(point.x));
        let (mut first, mut end) = (x, x);
        while let Some(length @ 1..) = row.get(end / 64).map(|w| (w >> (end % 64)).trailing_ones())
        {
            end += length as usize;
        }
        while let Some(left) = first.checked_sub(1)
            && let length @ 1.. = (row[left / 64] << (63 - left % 64)).leading_ones()
        {
            first -= length as usize;
        }
        (first as u16, (end - 1) as u16)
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

    #[test]
    fn rows_and_neighbours_cross_word_boundaries() {
        let (grid, cells) = (Resolution::new(130, 2).unwrap(), Vec::from_iter(0..260));
        let of = |set: &[i32]| Mask::from_rows(grid, cells.chunks(130), |cell| set.contains(cell));
        let points = [(7, 0), (64, 0), (129, 0), (0, 1)].map(Point::from);
        assert_eq!(of(&[7, 64, 129, 130]), Mask::from_points(grid, points));
        let pairs = [[7, 8], [63, 64], [70, 200], [129, 130], [70, 201]];
        assert_eq!(pairs.map(|pair| of(&pair).has_neighbours()), [true, true, true, false, false]);
    }
}
