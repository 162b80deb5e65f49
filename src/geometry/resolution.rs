//! The size of the grid, and the widths that follow from it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Point, bits_for};
use crate::error::{Error, Result};

/// The grid: `0 <= x < width` and `0 <= y < height`, each side from 2 to 65536.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Resolution {
    width: u32,
    height: u32,
}

impl Resolution {
    pub(crate) const LONGEST_SIDE: u32 = 65536;
    pub(crate) const VGA: Self = Self { width: 640, height: 480 };

    /// A grid of `width` by `height` pixels.
    pub fn new(width: u32, height: u32) -> Result<Self> {
        let sides = 2..=Self::LONGEST_SIDE;
        if sides.contains(&width) && sides.contains(&height) {
            return Ok(Self { width, height });
        }
        Err(Error::input(format!(
            "{width}x{height} is not a supported resolution; each side must be 2 to 65536"
        )))
    }

    /// The smallest grid that holds every point.
    pub(crate) fn covering(points: impl IntoIterator<Item = Point>) -> Self {
        let smallest = Self { width: 2, height: 2 };
        points.into_iter().fold(smallest, |grid, point| Self {
            width: grid.width.max(u32::from(point.x) + 1),
            height: grid.height.max(u32::from(point.y) + 1),
        })
    }

    /// The number of columns.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(self) -> u32 {
        self.height
    }

    /// The point with the largest coordinates.
    pub(crate) fn far_corner(self) -> Point {
        Point::new((self.width - 1) as u16, (self.height - 1) as u16)
    }

    pub(crate) fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Every point, in raster order.
    pub(crate) fn points(self) -> impl Iterator<Item = Point> + Clone {
        let far = self.far_corner();
        (0..=far.y).flat_map(move |y| (0..=far.x).map(move |x| Point::new(x, y)))
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        u32::from(point.x) < self.width && u32::from(point.y) < self.height
    }

    pub(crate) fn x_bits(self) -> usize {
        bits_for(u64::from(self.width - 1))
    }

    pub(crate) fn y_bits(self) -> usize {
        bits_for(u64::from(self.height - 1))
    }

    /// The bits of `x` and of `y`.
    pub(crate) fn widths(self) -> [usize; 2] {
        [self.x_bits(), self.y_bits()]
    }

    /// `B`, the bits of the larger coordinate.
    pub(crate) fn bits(self) -> usize {
        self.x_bits().max(self.y_bits())
    }
}

impl FromStr for Resolution {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let sides = text.split_once(['x', 'X', '×']);
        match sides.map(|(width, height)| (width.trim().parse(), height.trim().parse())) {
            Some((Ok(width), Ok(height))) => Self::new(width, height),
            _ => Err(Error::input(format!(
                "{text:?} is not a resolution; write WIDTHxHEIGHT with sides of 2 to 65536, such as 640x480"
            ))),
        }
    }
}

impl TryFrom<String> for Resolution {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Resolution> for String {
    fn from(resolution: Resolution) -> Self {
        resolution.to_string()
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_follow_the_largest_coordinate() {
        for (text, x_bits, y_bits) in [("640x480", 10, 9), ("2x3", 1, 2), ("65536X1025", 16, 11)] {
            let grid: Resolution = text.parse().unwrap();
            assert_eq!((grid.x_bits(), grid.y_bits()), (x_bits, y_bits));
        }
    }

    #[test]
    fn bad_resolutions_name_the_limits() {
        for text in ["1x5", "65537x2", "640", "-4x4", "99999999999x2", ""] {
            let error = text.parse::<Resolution>().unwrap_err();
            assert!(error.to_string().contains("2 to 65536"), "{error}");
        }
    }
}
