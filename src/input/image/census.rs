//! The distinct values of an image, and how they lie in it.

use rustc_hash::FxHashMap;

use super::picture::{Picture, Pixel};
use crate::input::limits;

/// Up to this many values are "a few".
pub const FEW: usize = 16;

/// The visible pixels of one value.
#[derive(Clone, Copy, Default)]
pub struct Class {
    pub label: f64,
    pub level: f64,
    pub pixels: usize,
    /// Pixels whose left and upper neighbours are of the class too.
    pub inner: usize,
    pub on_border: usize,
}

impl Class {
    /// Whether it fills areas, unlike noise or the fringe of a soft edge. A 2x2 block just does.
    pub fn is_solid(&self) -> bool {
        4 * self.inner >= self.pixels
    }
}

pub struct Census {
    /// In the order of their labels.
    pub classes: Vec<Class>,
    /// Whether neighbours that differ mostly differ little, as in a gradient.
    pub smooth: bool,
}

impl Census {
    /// None if there are more values than any image of labels has.
    pub fn of(picture: &Picture) -> Option<Self> {
        // A small whole number has only high bits, and the hash needs low ones.
        let key = |pixel: &Pixel| pixel.label.to_bits().swap_bytes();
        let same = |a: &Pixel, b: &Pixel| a.label == b.label && a.visible == b.visible;
        let mut classes = FxHashMap::<u64, Class>::default();
        let (mut above, mut row) = (Vec::new(), Vec::new());
        let (mut changes, mut gentle) = (0usize, 0usize);
        for y in 0..picture.height {
            row.clear();
            row.extend((0..picture.width).map(|x| picture.pixel(x, y)));
            let mut start = 0;
            for run in row.chunk_by(same) {
                let (first, end) = (run[0], start + run.len());
                if first.visible {
                    let blank =
                        Class { label: first.label, level: first.level, ..Class::default() };
                    let class = classes.entry(key(&first)).or_insert(blank);
                    let overhead = above.get(start + 1..end).unwrap_or_default();
                    class.pixels += run.len();
                    class.inner += overhead.iter().filter(|pixel| same(pixel, &first)).count();
                    let neighbours = row[..start]
                        .last()
                        .into_iter()
                        .chain(above.get(start..end).unwrap_or_default());
                    for other in neighbours.filter(|pixel| !same(pixel, &first)) {
                        let touches_zero = other.level == 0.0 || first.level == 0.0;
                        changes += 1;
                        gentle +=
                            usize::from(!touches_zero && (other.level - first.level).abs() <= 2.0);
                    }
                }
                start = end;
            }
            if classes.len() > limits::LABELS {
                return None;
            }
            std::mem::swap(&mut above, &mut row);
        }
        for pixel in picture.border().filter(|pixel| pixel.visible) {
            classes.entry(key(&pixel)).and_modify(|class| class.on_border += 1);
        }
        let mut classes: Vec<_> = classes.into_values().collect();
        classes.sort_by(|a, b| a.label.total_cmp(&b.label));
        Some(Self { classes, smooth: 4 * gentle > 3 * changes })
    }

    pub fn pixels(&self) -> usize {
        self.classes.iter().map(|class| class.pixels).sum()
    }

    /// Whether at least half of the classes pass `test`.
    pub fn half_are(&self, test: impl Fn(&Class) -> bool) -> bool {
        2 * self.classes.iter().filter(|class| test(class)).count() >= self.classes.len()
    }

    /// The lowest and the highest level.
    pub fn extremes(&self) -> (f64, f64) {
        extremes(self.classes.iter().map(|class| class.level))
    }
}

/// The least and the greatest of `levels`; infinities the wrong way round if there are none.
pub fn extremes(levels: impl Iterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), level| (low.min(level), high.max(level));
    levels.fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}
