//! Where the hulls of an answer are, so that a stage can follow each with words of its own.

use super::{Beat, Role, Status, Word};
use crate::geometry::measures::Measures;
use crate::geometry::{Point, Resolution};

/// How hulls lie in a protocol's answers.
#[derive(Clone, Copy, Debug)]
pub struct HullLayout {
    /// Every vertex is on it.
    pub grid: Resolution,
    /// The `tuser` of the words of measures.
    pub measure_status: Status,
    /// How many of these beats it takes to reach the end of a hull, if one follows. They are a
    /// packet with measures, from its start or from the end of some measures.
    pub first_end: fn(&[Beat]) -> Option<usize>,
}

impl HullLayout {
    /// An answer is one hull, or has none.
    pub fn alone(grid: Resolution) -> Self {
        let first_end = |beats: &[Beat]| {
            beats.iter().position(|beat| beat.user == Status::Measure.code()).filter(|&end| end > 0)
        };
        Self { grid, measure_status: Status::Measure, first_end }
    }

    /// The words that follow `hull`, of which the last may end the packet.
    pub fn measure_words(self, hull: &[Point], ends_packet: bool) -> Vec<Word> {
        let word = |data| Word::new(data, self.measure_status, Role::Measure);
        let mut words = Vec::from(Measures::of(hull).words().map(word));
        words[Measures::WORDS - 1].beat.last = ends_packet;
        words
    }
}
