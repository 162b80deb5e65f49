//! The numbers of an image or an array, in the narrowest of three types.

use crate::error::{Error, Result};

/// The channels of each pixel in turn, in raster order.
pub enum Samples {
    Narrow(Vec<u8>),
    Wide(Vec<u16>),
    /// Signed, deeper or floating-point numbers, whose type implies no white.
    Real(Vec<f64>),
}

impl Samples {
    /// Refuses integers so large that a double would join two labels.
    pub fn whole(values: impl IntoIterator<Item = impl Into<i128>>) -> Result<Self> {
        let exact = |value: i128| (value.abs() <= 1 << 53).then_some(value as f64);
        let values = values.into_iter().map(|value| exact(value.into())).collect::<Option<_>>();
        values.map(Self::Real).ok_or_else(|| {
            Error::input("this file has values beyond 2^53; number its labels from 1")
        })
    }

    pub fn real(values: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        Self::Real(values.into_iter().map(Into::into).collect())
    }

    /// Unpacks rows of `width` samples of 1 to 8 `bits`, each row padded to whole bytes.
    pub fn unpacked(packed: &[u8], width: usize, bits: usize) -> Vec<u8> {
        let rows = packed.chunks_exact((width * bits).div_ceil(8));
        let sample = move |row: &[u8], at: usize| row[at / 8] << (at % 8) >> (8 - bits);
        rows.flat_map(|row| (0..width).map(move |x| sample(row, x * bits))).collect()
    }

    pub fn get(&self, index: usize) -> f64 {
        match self {
            Self::Narrow(samples) => samples[index].into(),
            Self::Wide(samples) => samples[index].into(),
            Self::Real(samples) => samples[index],
        }
    }

    /// Reads `shape` (rows, columns, channels) from wherever `source` says that each sample is.
    pub fn gathered(&self, shape: [usize; 3], source: impl Fn([usize; 3]) -> usize) -> Self {
        let [rows, columns, channels] = shape;
        let pixels = (0..rows).flat_map(|y| (0..columns).map(move |x| (y, x)));
        let order = pixels.flat_map(|(y, x)| (0..channels).map(move |c| [y, x, c])).map(source);
        match self {
            Self::Narrow(samples) => Self::Narrow(order.map(|at| samples[at]).collect()),
            Self::Wide(samples) => Self::Wide(order.map(|at| samples[at]).collect()),
            Self::Real(samples) => Self::Real(order.map(|at| samples[at]).collect()),
        }
    }
}
