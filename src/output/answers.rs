//! What software that reads a core's answers must know of their size.

use crate::design::Design;
use crate::geometry::Resolution;
use crate::geometry::bound::most_vertices;
use crate::geometry::measures::Measures;
use crate::protocols::blobs::packet::HEADER_WORDS;

#[derive(Clone, Copy)]
pub(super) struct AnswerFormat {
    /// Every vertex is on it.
    pub grid: Resolution,
    pub most_vertices: usize,
    /// The words that follow each hull's vertices.
    pub measure_words: usize,
    pub has_blobs: bool,
    /// Whether a blob's hull is that of its pixels' squares, and so ends one past its box.
    pub has_corners: bool,
}

impl AnswerFormat {
    /// None for a core that sends no hulls.
    pub fn of(design: &Design) -> Option<Self> {
        let (protocol, settings) = (design.protocol(), design.settings());
        let grid = protocol.hull_layout()?.grid;
        Some(Self {
            grid,
            most_vertices: most_vertices(grid).min(protocol.capacity().unwrap_or(usize::MAX)),
            measure_words: if settings.measure == Some(true) { Measures::WORDS } else { 0 },
            has_blobs: protocol.blob_format().is_some(),
            has_corners: grid != protocol.resolution()?,
        })
    }

    /// Of an answer, or of a blob's record.
    pub fn most_words(&self) -> usize {
        usize::from(self.has_blobs) * HEADER_WORDS + self.most_vertices + self.measure_words
    }

    /// A word that is off the grid with any status in its low bits, unless the grid leaves none.
    pub fn status_mark(&self) -> Option<u32> {
        (self.grid.height() <= 0xffff).then_some(0xffff_0000)
    }
}
