//! Point sets: one packet is one set.

use super::{Beat, SetFormat, Status};
use crate::geometry::Point;
use crate::hdl::Bits;

impl SetFormat {
    /// The beats of a set of `points` points. An empty set is one beat that keeps nothing.
    pub fn beat_count(self, points: usize) -> u64 {
        points.div_ceil(self.lanes).max(1) as u64
    }

    /// The first thing wrong with a set.
    pub fn fault(self, points: &[Point]) -> Option<Status> {
        let off_board = points.iter().position(|&point| !self.resolution.contains(point));
        let excess = self.capacity.filter(|&capacity| points.len() > capacity);
        match (off_board, excess) {
            (Some(off_board), Some(excess)) if excess < off_board => Some(Status::Overflow),
            (Some(_), _) => Some(Status::OutOfRange),
            (None, Some(_)) => Some(Status::Overflow),
            (None, None) => points.is_empty().then_some(Status::Empty),
        }
    }

    pub(super) fn beats(self, points: &[Point]) -> impl Iterator<Item = Beat> + '_ {
        let count = self.beat_count(points.len()) as usize;
        (0..count).map(move |beat| {
            let group = &points[beat * self.lanes..points.len().min((beat + 1) * self.lanes)];
            // Absent lanes carry what would change the answer if it were not ignored.
            let filler = [u32::MAX, 0, self.resolution.far_corner().word()][points.len() % 3];
            let words = group.iter().map(|point| point.word()).chain(std::iter::repeat(filler));
            let data =
                Bits::from_fields(32 * self.lanes, 32, words.take(self.lanes).map(u64::from));
            Beat { data, last: beat + 1 == count, user: 0, kept_bytes: 4 * group.len() }
        })
    }
}
