//! What the instruction stream broadcasts: a point, one wire for each action, and a sector.

use super::sector::Sector;
use crate::blocks::Pair;
use crate::geometry::Resolution;
use crate::hdl::{Module, Signal};

/// One wire of the instruction word.
#[derive(Clone, Copy)]
pub enum Action {
    Compare,
    FindPoint,
    FindLower,
    FindUpper,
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
            Self::FindLower => ("find_lower", "the lower edge that spans the point responds"),
            Self::FindUpper => ("find_upper", "the upper edge that spans the point responds"),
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
        let compares = matches!(self, Self::FindPoint | Self::FindLower | Self::Link);
        let word = 1 << self as u64 | u64::from(compares) << Self::Compare as u64;
        let name = format!("DO_{}", self.name_and_meaning().0.to_uppercase());
        m.parameter(&name, INSTRUCTION_BITS, word)
    }
}

/// The bus from the instruction stream to the cells.
#[derive(Clone, Copy)]
pub struct Broadcast<'m> {
    pub instruction: Signal<'m>,
    pub sector: Signal<'m>,
    pub point: Pair<'m>,
}

impl<'m> Broadcast<'m> {
    pub fn input(m: &'m Module, board: Resolution) -> Self {
        Self {
            instruction: m.input("instruction", INSTRUCTION_BITS).note("a wire for each action"),
            sector: m.input("sector", Sector::BITS).note("{swap, flip_y, flip_x}: where to aim"),
            point: Pair::input(m, "point", board.widths()),
        }
    }

    /// The registers that drive the bus, with `prefix` before their names.
    pub fn registers(m: &'m Module, prefix: &str, board: Resolution) -> Self {
        Self {
            instruction: m.reg_reset(&format!("{prefix}instruction"), INSTRUCTION_BITS, 0),
            sector: m.reg(&format!("{prefix}sector"), Sector::BITS),
            point: Pair::reg(m, &format!("{prefix}point"), board.widths()),
        }
    }

    pub fn set(self, value: Self) {
        self.instruction.set(value.instruction);
        self.sector.set(value.sector);
        self.point.set(value.point);
    }

    pub fn ports(self) -> Vec<(String, Signal<'m>)> {
        let control = [("instruction", self.instruction), ("sector", self.sector)];
        let control = control.map(|(name, signal)| (name.to_owned(), signal));
        [control, self.point.ports("point")].concat()
    }
}
