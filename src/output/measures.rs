//! A hull's measures for people and scripts, in the file's own units.

use std::fmt::Write;

use serde::Serialize;
use serde_json::Number;

use crate::geometry::Point;
use crate::geometry::measures::{Measures, Rectangle, in_pixels};
use crate::input::Placement;

/// The `measures` object of the JSON output.
#[derive(Clone, Debug, Serialize)]
pub struct Figures {
    pub area: f64,
    pub feret: f64,
    pub width: f64,
    /// Along `edge`, and across it.
    pub rectangle: [f64; 2],
    pub angle: f64,
    pub corners: [[f64; 2]; 4],
    pub feret_ends: [[Number; 2]; 2],
    pub edge: [[Number; 2]; 2],
    #[serde(skip)]
    decimals: usize,
}

impl Figures {
    pub fn new(measures: &Measures, hull: &[Point], placement: &Placement) -> Self {
        let length = |length| placement.restore_length(in_pixels(length));
        let Rectangle { corners, angle } = measures.rectangle(hull);
        Self {
            area: placement.restore_area(measures.area()),
            feret: length(measures.feret),
            width: length(measures.width),
            rectangle: [measures.along, measures.across].map(length),
            angle,
            corners: corners.map(|corner| placement.restore_position(corner)),
            feret_ends: measures.feret_ends.map(|end| placement.restore(end)),
            edge: measures.edge.map(|end| placement.restore(end)),
            decimals: length_decimals(placement),
        }
    }

    /// The figures in two lines of text.
    pub fn lines(&self) -> [String; 2] {
        let [from, to] = self.feret_ends.each_ref().map(|[x, y]| format!("{x},{y}"));
        let corners = self.corners.map(|corner| corner.map(|part| self.length(part)).join(","));
        [
            format!(
                "area {}, width {}, Feret diameter {} from {from} to {to}",
                rounded(self.area, 2 * self.decimals),
                self.length(self.width),
                self.length(self.feret)
            ),
            format!("{}, corners {}", self.rectangle_text(), corners.join("  ")),
        ]
    }

    /// Such as `rectangle 10 x 5 at 36.87 degrees`, the longer side first.
    pub fn rectangle_text(&self) -> String {
        let [along, across] = self.rectangle;
        let [long, short] = [along.max(across), along.min(across)].map(|side| self.length(side));
        // With three decimals, no direction on the largest grid rounds to 180.
        format!("rectangle {long} x {short} at {} degrees", rounded(self.angle, 3))
    }

    /// A length or coordinate, as fine as it is known.
    pub fn length(&self, value: f64) -> String {
        rounded(value, self.decimals)
    }
}

/// Those that show a hundredth of a pixel. Lengths are no finer than a 256th.
pub(super) fn length_decimals(placement: &Placement) -> usize {
    (2.0 - placement.restore_length(1.0).log10()).round().max(0.0) as usize
}

/// Without trailing zeros, and without a sign on zero.
pub(super) fn rounded(value: f64, decimals: usize) -> String {
    let scaled = value.abs() * 10f64.powi(decimals as i32);
    // Integers print much faster, and give the same digits unless the value is huge or near a tie.
    if !(scaled < 1e9 && (scaled.fract() - 0.5).abs() > 1e-4 && decimals <= 9) {
        let text = format!("{value:.decimals$}");
        return (text.parse().unwrap_or(value) + 0.0).to_string();
    }
    let (mut digits, mut decimals) = ((scaled + 0.5) as u32, decimals);
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    let (mut text, unit) = (String::with_capacity(12), 10u32.pow(decimals as u32));
    text += if value < 0.0 && digits > 0 { "-" } else { "" };
    _ = match decimals {
        0 => write!(text, "{digits}"),
        _ => write!(text, "{}.{:0decimals$}", digits / unit, digits % unit),
    };
    text
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn rounding_gives_the_digits_of_the_standard_library() {
        let values = (-3000..3000).flat_map(|n| [8.0, 7.0, 2000.0, 1e-7].map(|d| f64::from(n) / d));
        for (value, decimals) in values.flat_map(|value| [0, 2, 3, 6].map(|d| (value, d))) {
            let expected = format!("{value:.decimals$}").parse::<f64>().unwrap() + 0.0;
            assert_eq!(rounded(value, decimals), expected.to_string());
        }
    }
}
