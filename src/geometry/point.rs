//! A pixel position and the exact orientation test.

use std::fmt;

/// A pixel position. Points order by `x`, then `y`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The column.
    pub x: u16,
    /// The row.
    pub y: u16,
}

impl Point {
    /// The point in column `x` and row `y`.
    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
    }

    /// The point as the streams carry it: `x` in the low half, `y` in the high half.
    pub fn word(self) -> u32 {
        u32::from(self.y) << 16 | u32::from(self.x)
    }

    /// This point so many `lines` further down, modulo 2^16.
    pub(crate) fn lowered(self, lines: i32) -> Self {
        Self { y: self.y.wrapping_add(lines as u16), ..self }
    }

    pub(crate) fn from_word(word: u32) -> Self {
        Self::new(word as u16, (word >> 16) as u16)
    }

    /// The vector from this point to `other`.
    pub(crate) fn to(self, other: Self) -> (i64, i64) {
        (i64::from(other.x) - i64::from(self.x), i64::from(other.y) - i64::from(self.y))
    }

    pub(crate) fn squared_distance(self, other: Self) -> i64 {
        let (dx, dy) = self.to(other);
        dx * dx + dy * dy
    }
}

impl From<(u16, u16)> for Point {
    fn from((x, y): (u16, u16)) -> Self {
        Self::new(x, y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// Twice the signed area of `a b c`: positive when `c` lies left of `a -> b`, with y up.
pub fn turn(a: Point, b: Point, c: Point) -> i64 {
    let ((bx, by), (cx, cy)) = (a.to(b), a.to(c));
    bx * cy - by * cx
}
