//! The eight quarter turns about a point that a search can cover, and the choice among them.
//!
//! The angle key covers one quadrant, with its first axis and without its second. Mirroring x,
//! mirroring y and swapping the two carry that quadrant to four counter-clockwise sectors and four
//! clockwise ones.

use crate::hdl::{Module, Signal};

/// A sector's number is `{swap, flip_y, flip_x}`. Its name is the axis that it starts on and the
/// axis that it stops short of, with y up.
#[derive(Clone, Copy)]
pub enum Sector {
    EastToNorth = 0b000,
    WestToNorth = 0b001,
    EastToSouth = 0b010,
    WestToSouth = 0b011,
    NorthToEast = 0b100,
    NorthToWest = 0b101,
    SouthToEast = 0b110,
    SouthToWest = 0b111,
}

use Sector::*;

/// Both turns start from due south.
const COUNTER_CLOCKWISE: [Sector; 4] = [SouthToEast, EastToNorth, NorthToWest, WestToSouth];
const CLOCKWISE: [Sector; 4] = [SouthToWest, WestToNorth, NorthToEast, EastToSouth];
const BY_NUMBER: [Sector; 8] = [
    EastToNorth,
    WestToNorth,
    EastToSouth,
    WestToSouth,
    NorthToEast,
    NorthToWest,
    SouthToEast,
    SouthToWest,
];

impl Sector {
    pub const BITS: usize = 3;

    fn name(self) -> String {
        self.axes([["east", "west"], ["north", "south"]]).join("_to_")
    }

    fn signal(self, m: &Module) -> Signal<'_> {
        m.parameter(&self.name().to_uppercase(), Self::BITS, self as u64)
    }

    /// Of `[[east, west], [north, south]]`, this sector's first axis and its second.
    fn axes<T: Copy>(self, compass: [[T; 2]; 2]) -> [T; 2] {
        let number = self as usize;
        let (along_x, along_y) = (compass[0][number & 1], compass[1][number >> 1 & 1]);
        if number >> 2 == 0 { [along_x, along_y] } else { [along_y, along_x] }
    }
}

/// Where a stored point lies from the broadcast point. All four are low for a vacant cell.
#[derive(Clone, Copy)]
pub struct Bearing<'m> {
    pub east: Signal<'m>,
    pub west: Signal<'m>,
    pub north: Signal<'m>,
    pub south: Signal<'m>,
}

impl<'m> Bearing<'m> {
    /// Whether the stored point comes first, by x and then y.
    pub fn is_before(self) -> Signal<'m> {
        self.west | (self.south & !self.east)
    }

    pub fn is_after(self) -> Signal<'m> {
        self.east | (self.north & !self.west)
    }

    /// A bit for each sector, high for the two that hold the stored point.
    pub fn sectors(self) -> Signal<'m> {
        self.east.module().concat(BY_NUMBER.map(|sector| {
            let [ahead, _] = sector.axes([[self.east, self.west], [self.north, self.south]]);
            let [_, behind] = sector.axes([[self.west, self.east], [self.south, self.north]]);
            (ahead & !behind).named(&sector.name())
        }))
    }
}

/// The sectors about the broadcast point that hold any stored point.
#[derive(Clone, Copy)]
pub struct Survey<'m>([Signal<'m>; 8]);

impl<'m> Survey<'m> {
    pub fn new(occupied: Signal<'m>) -> Self {
        Self(
            BY_NUMBER.map(|sector| {
                occupied.bit(sector as usize).named(&format!("any_{}", sector.name()))
            }),
        )
    }

    /// Whether any stored point comes before the broadcast point, by x and then y.
    pub fn any_before(self) -> Signal<'m> {
        self.holds(SouthToWest) | self.holds(WestToNorth)
    }

    pub fn any_after(self) -> Signal<'m> {
        self.holds(NorthToEast) | self.holds(EastToSouth)
    }

    /// Whether stored points lie both east and west of the broadcast point's column.
    pub fn is_flanked(self) -> Signal<'m> {
        (self.holds(EastToNorth) | self.holds(EastToSouth))
            & (self.holds(WestToNorth) | self.holds(WestToSouth))
    }

    /// Whether every quarter of the turn holds a point. No line then has them all on one side.
    pub fn is_surrounded(self) -> Signal<'m> {
        self.0[0].module().concat(COUNTER_CLOCKWISE.map(|sector| self.holds(sector))).all()
    }

    /// The sector of the next vertex: the first occupied one, counter-clockwise.
    pub fn ahead(self, upper: Signal<'m>) -> Signal<'m> {
        self.first_occupied("ahead", COUNTER_CLOCKWISE, upper)
    }

    /// The sector of the previous vertex: the first occupied one, clockwise.
    pub fn behind(self, upper: Signal<'m>) -> Signal<'m> {
        self.first_occupied("behind", CLOCKWISE, upper)
    }

    fn first_occupied(self, name: &str, turn: [Sector; 4], upper: Signal<'m>) -> Signal<'m> {
        let m = upper.module();
        let from = |start: usize| {
            let sector = |quarter: usize| turn[(start + quarter) % 4];
            let case = |quarter| (self.holds(sector(quarter)), sector(quarter).signal(m));
            m.first_of((0..3).map(case), sector(3).signal(m))
        };
        let from_north = from(2).named(&format!("{name}_from_north"));
        let from_south = from(0).named(&format!("{name}_from_south"));
        upper.mux(from_north, from_south).named(&format!("sector_{name}"))
    }

    fn holds(self, sector: Sector) -> Signal<'m> {
        self.0[sector as usize]
    }
}
