//! A picture of any depth as a camera of 8 bits would send it.

use super::histogram::Histogram;
use super::picture::Picture;

impl Picture {
    /// The levels that should become 0 and 255.
    pub(super) fn byte_range(&self) -> (f64, f64) {
        if let Some(white) = self.white.filter(|&white| self.video || white <= 255.0) {
            return (0.0, white);
        }
        // A camera of 12 bits saves 16, and may have a few hot pixels.
        let histogram = Histogram::of(self);
        let (low, high) = histogram.range([histogram.pixels().div_ceil(10_000); 2]);
        let high = match self.coloured {
            true => (0..self.area()).flat_map(|at| self.colour(at)).fold(0.0, f64::max),
            false => high,
        };
        match self.whole && low >= 0.0 {
            true => (0.0, (high + 1.0).log2().ceil().exp2().max(256.0) - 1.0),
            false if low < high => (low, high),
            false => (low, low + 1.0),
        }
    }

    pub(super) fn grey(&self, range: (f64, f64)) -> Vec<u8> {
        match self.grey_bytes() {
            Some(bytes) if range == (0.0, 255.0) => bytes.to_vec(),
            _ => self.positions().map(|(x, y)| scaled(self.pixel(x, y).level, range)).collect(),
        }
    }

    pub(super) fn rgb(&self, range: (f64, f64)) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(3 * self.area());
        self.positions().enumerate().for_each(|(at, position)| {
            let colour = self.colour(at);
            bytes.extend(match &self.chroma {
                Some(chroma) => chroma.rgb(colour[0], position, self.width).map(rounded),
                None => colour.map(|part| scaled(part, range)),
            });
        });
        bytes
    }
}

fn scaled(level: f64, (low, high): (f64, f64)) -> u8 {
    rounded((level - low) * 255.0 / (high - low))
}

/// The cast clamps, and makes `NaN` zero.
fn rounded(level: f64) -> u8 {
    (level + 0.5) as u8
}
