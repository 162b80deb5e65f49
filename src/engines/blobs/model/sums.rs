//! What is summed over the runs of a blob, and over their contacts.

use std::ops::AddAssign;

use super::events::Run;
use crate::geometry::blobs::{Blob, FeatureSet, Features};

/// The sums of a void blob mean nothing, and may be negative or wrap.
#[derive(Clone, Copy, Default)]
pub struct Sums {
    pub pixels: i64,
    coordinates: [i64; 2],
    moments: [i64; 3],
    pairs: [i64; 2],
    /// The contacts, less the runs.
    loops: i64,
}

impl Sums {
    /// One of two runs that touch only at a corner, and are not connected by it.
    pub const GRAZE: Self =
        Self { pixels: 0, coordinates: [0; 2], moments: [0; 3], pairs: [0, -1], loops: 0 };

    pub fn of_run(Run { start, end }: Run, y: i64) -> Self {
        let (n, ends) = (i64::from(end - start), i64::from(start + end - 1));
        let [sum_x, sum_y] = [n * ends / 2, n * y];
        Self {
            pixels: n,
            coordinates: [sum_x, sum_y],
            moments: [n * (3 * ends * ends + n * n - 1) / 12, sum_x * y, sum_y * y],
            pairs: [2 * n + 2, 4 * n],
            loops: -1,
        }
    }

    /// Two runs that are connected hide some of each other's pairs.
    pub fn of_contact(above: Run, run: Run) -> Self {
        let shared = |shift: i64| {
            let [start, end] = [above.start, above.end].map(|x| i64::from(x) + shift);
            (end.min(run.end.into()) - start.max(run.start.into())).max(0)
        };
        Self { pairs: [-2 * shared(0), -2 * (shared(-1) + shared(1))], loops: 1, ..Self::default() }
    }

    /// Moves the blob up by so many `lines`.
    pub fn raise(&mut self, lines: i64) {
        let [x, y] = self.coordinates;
        self.coordinates[1] = y.wrapping_sub(lines.wrapping_mul(self.pixels));
        for (moment, each) in [(1, x), (2, y.wrapping_add(self.coordinates[1]))] {
            self.moments[moment] = self.moments[moment].wrapping_sub(lines.wrapping_mul(each));
        }
    }

    /// A blob with these sums, and no place or hull yet.
    pub fn blob(self, set: FeatureSet) -> Blob {
        let sent = |is_wanted: bool| move |sum: i64| if is_wanted { sum as u64 } else { 0 };
        let features = Features {
            set,
            moments: self.moments.map(sent(set.moments)),
            pairs: self.pairs.map(sent(set.perimeter)),
            holes: sent(set.holes)(self.loops + 1),
        };
        Blob {
            pixels: self.pixels as u64,
            sums: self.coordinates.map(sent(true)),
            features,
            ..Blob::default()
        }
    }
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        fn added<const N: usize>(a: [i64; N], b: [i64; N]) -> [i64; N] {
            std::array::from_fn(|index| a[index].wrapping_add(b[index]))
        }
        *self = Self {
            pixels: self.pixels + other.pixels,
            coordinates: added(self.coordinates, other.coordinates),
            moments: added(self.moments, other.moments),
            pairs: added(self.pairs, other.pairs),
            loops: self.loops + other.loops,
        };
    }
}
