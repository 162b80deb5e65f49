//! On a belt: which blobs are void, and so get no record.
//!
//! A void blob keeps its label, so that it still swallows whatever touches it. Its chains are freed.
//! Lines are counted modulo twice a slice's height, which is enough to compare those of other blobs.

use super::command::Faults;
use crate::hdl::{Module, Record, Signal, record};

record! {
    /// What has become of a chain's blob. A join passes on both marks.
    #[derive(Copy)]
    pub struct Fate<'m>((): ()) {
        /// it gets no record
        is_void = 1,
        /// it has more lines than a slice
        is_tall = 1,
    }
}

record! {
    /// What the line in hand inherits from the slice before.
    #[derive(Copy)]
    pub struct Seam<'m> {
        /// it is a slice's first line
        is_first_line,
        /// the slice before had a fault, so the pool was cleared
        follows_fault,
    }
}

impl<'m> Seam<'m> {
    /// `ends` is a pulse at the end of each slice, which had `faults`.
    pub fn new(m: &'m Module, y: Signal<'m>, ends: Signal<'m>, faults: Faults<'m>) -> Self {
        let follows_fault = m.reg_reset("follows_fault", 1, 0);
        m.when(ends, || follows_fault.set(faults.malformed | faults.overflowed));
        Self {
            is_first_line: (!y.low(y.width() - 1).any()).delayed("is_first_line"),
            follows_fault,
        }
    }
}

impl<'m> Fate<'m> {
    pub fn with(self, other: Self) -> Self {
        self.zip_signals(other, |own, other| own | other)
    }
}
