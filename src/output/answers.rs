//! What software that reads a core's answers must know of their words.

use crate::geometry::Resolution;
use crate::geometry::blobs::Blob;
use crate::geometry::bound::most_vertices;
use crate::geometry::measures::Measures;
use crate::protocols::Protocol;
use crate::protocols::schema::Schema;

pub(super) struct AnswerWords {
    /// Every vertex is on it.
    pub grid: Resolution,
    pub most_vertices: usize,
    /// The fields before each hull's vertices, if the answers are records.
    pub header: Option<Schema<Blob>>,
    /// Those after them.
    pub measures: Option<Schema<Measures>>,
    /// Whether a blob's hull is that of its pixels' squares, and so ends one past its box.
    pub has_corners: bool,
}

impl AnswerWords {
    /// None for a core that sends no hulls.
    pub fn of(protocol: &Protocol) -> Option<Self> {
        let grid = protocol.gives.hull_layout()?.grid;
        Some(Self {
            grid,
            most_vertices: most_vertices(grid).min(protocol.capacity().unwrap_or(usize::MAX)),
            header: protocol.gives.header(),
            measures: protocol.is_measured.then(Measures::schema),
            has_corners: grid.width() != protocol.resolution()?.width(),
        })
    }

    pub fn measure_words(&self) -> usize {
        self.measures.as_ref().map_or(0, Schema::end)
    }

    /// Of an answer, or of a blob's record.
    pub fn most_words(&self) -> usize {
        self.header.as_ref().map_or(0, Schema::end) + self.most_vertices + self.measure_words()
    }

    /// A word that is off the grid with any status in its low bits, unless the grid leaves none.
    pub fn status_mark(&self) -> Option<u32> {
        (self.grid.height() <= 0xffff).then_some(0xffff_0000)
    }
}
