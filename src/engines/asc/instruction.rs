//! What the instruction stream broadcasts: a point, one wire for each action, and a sector.

use super::sector::Sector;
use crate::circuits::Pair;
use crate::geometry::Resolution;
use crate::hdl::{Layout, Module, Signal, record};

/// One wire of the instruction word.
#[derive(Clone, Copy)]
pub enum Action {
    Compare,
    FindPoint,
    FindEdge,
    Link,
    Aim,
    Store,
    Erase,
    Clear,
}

const INSTRUCTION_BITS: usize = Action::Clear as usize + 1;

impl Action {
    fn name_and_meaning(self) -> (&'static str, &'static str) {
        match self {
            Self::Compare => ("compare", "note where each cell lies from the point"),
            Self::FindPoint => ("find_point", "the cell that holds the point responds"),
            Self::FindEdge => ("find_edge", "an edge that spans the point responds"),
            Self::Link => ("link", "make a hull edge from the previous point to this one"),
            Self::Aim => ("aim", "search the sector for the smallest angle about the point"),
            Self::Store => ("store", "the first vacant cell takes the point"),
            Self::Erase => ("erase", "the cell that matched the point becomes vacant"),
            Self::Clear => ("clear", "every cell becomes vacant"),
        }
    }

    /// This action's wire in `instruction`.
    pub fn of(self, instruction: Signal<'_>) -> Signal<'_> {
        let (name, meaning) = self.name_and_meaning();
        instruction.bit(self as usize).named(name).note(meaning)
    }

    /// The instruction that does this. Finding and linking compare as well.
    pub fn instruction(self, m: &Module) -> Signal<'_> {
        let compares = matches!(self, Self::FindPoint | Self::FindEdge | Self::Link);
        m.derived_parameter(&self.label("DO"), || {
            if compares { self.bit(m) | Self::Compare.bit(m) } else { self.bit(m) }
        })
    }

    fn bit(self, m: &Module) -> Signal<'_> {
        m.bit_parameter(&self.label("BIT"), INSTRUCTION_BITS, self as usize)
    }

    fn label(self, prefix: &str) -> String {
        format!("{prefix}_{}", self.name_and_meaning().0.to_uppercase())
    }
}

record! {
    /// The bus from the instruction stream to the cells.
    #[derive(Copy)]
    pub struct Broadcast<'m> {
        /// a wire for each action
        instruction,
        /// {swap, flip_y, flip_x}: where to aim
        sector,
        point: Pair<'m>,
    }
}

impl<'m> Broadcast<'m> {
    /// The registers `name_*` that drive a bus. Reset clears the instruction.
    pub fn registers(m: &'m Module, name: &str, grid: Resolution) -> Self {
        Self {
            instruction: m.reg_reset(&format!("{name}_instruction"), INSTRUCTION_BITS, 0),
            sector: m.reg(&format!("{name}_sector"), Sector::BITS),
            point: Pair::reg(m, &format!("{name}_point"), grid.widths()),
        }
    }
}
