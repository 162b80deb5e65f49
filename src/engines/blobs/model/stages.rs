//! The twin of registers in a row with the circuit's `eased` among them.

use crate::engines::blobs::shape::Shape;
use crate::engines::model::pass_registers;

#[derive(Clone, Copy)]
pub struct Stages<const BEFORE: usize, const AFTER: usize> {
    /// When the latest item left each register.
    before: [u64; BEFORE],
    after: [u64; AFTER],
    /// The first cycle on which the spare is empty, if there is one.
    spare_free: Option<u64>,
}

impl<const BEFORE: usize, const AFTER: usize> Stages<BEFORE, AFTER> {
    pub fn new(shape: Shape) -> Self {
        Self::with_spare(!shape.is_lean())
    }

    pub fn with_spare(has_spare: bool) -> Self {
        Self { before: [0; BEFORE], after: [0; AFTER], spare_free: has_spare.then_some(0) }
    }

    /// The first cycle from `cycle` on in which an item can enter.
    pub fn room(&self, cycle: u64) -> u64 {
        cycle.max(self.before[0])
    }

    /// As [`pass_registers`].
    pub fn pass(&mut self, offered: u64, consumer: impl FnOnce(u64) -> u64) -> u64 {
        pass_registers(&mut self.before, offered, |offered| {
            let Some(spare_free) = &mut self.spare_free else {
                return pass_registers(&mut self.after, offered, consumer);
            };
            let taken = offered.max(*spare_free);
            *spare_free = pass_registers(&mut self.after, taken, consumer) + 1;
            taken
        })
    }

    /// The cycle on which the latest item left the last register.
    pub fn done(&self) -> u64 {
        self.after[AFTER - 1]
    }
}
