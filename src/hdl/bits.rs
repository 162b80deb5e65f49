//! A value of any width.

use std::fmt;

use smallvec::{SmallVec, smallvec};

/// An unsigned value with a fixed width.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bits {
    width: usize,
    /// Lowest first; bits past the width are zero.
    words: SmallVec<[u64; 2]>,
}

/// A word with its `width` lowest bits set.
pub(super) fn low_mask(width: usize) -> u64 {
    if width >= 64 { u64::MAX } else { (1 << width) - 1 }
}

impl Bits {
    pub fn zero(width: usize) -> Self {
        let words = smallvec![0; width.div_ceil(64)];
        Self { width, words }
    }

    pub fn ones(width: usize) -> Self {
        Self::from_words(width, std::iter::repeat(u64::MAX))
    }

    /// The lowest `width` bits of `value`.
    pub fn new(width: usize, value: u64) -> Self {
        Self::from_words(width, [value])
    }

    /// The lowest `width` bits of `words`, which come lowest first.
    pub fn from_words(width: usize, words: impl IntoIterator<Item = u64>) -> Self {
        let mut bits = Self::zero(width);
        for (index, (own, word)) in bits.words.iter_mut().zip(words).enumerate() {
            *own = word & low_mask(width - 64 * index);
        }
        bits
    }

    /// `fields` of `field_width` bits each, first lowest, padded with zeros to `width`.
    pub fn from_fields(
        width: usize,
        field_width: usize,
        fields: impl IntoIterator<Item = u64>,
    ) -> Self {
        let mut bits = Self::zero(width);
        for (index, field) in fields.into_iter().enumerate() {
            bits.set_field(index * field_width, field_width, field);
        }
        bits
    }

    /// Reads hexadecimal digits as a simulator prints them; `None` if any is unknown.
    pub fn from_hex(width: usize, digits: &str) -> Option<Self> {
        let words = digits
            .as_bytes()
            .rchunks(16)
            .map(|chunk| u64::from_str_radix(str::from_utf8(chunk).ok()?, 16).ok());
        Some(Self::from_words(width, words.collect::<Option<Vec<_>>>()?))
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn is_zero(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn is_ones(&self) -> bool {
        *self == Self::ones(self.width)
    }

    /// The `width` bits from bit `low` up, at most 64 of them.
    pub fn field(&self, low: usize, width: usize) -> u64 {
        let word = |index: usize| u128::from(self.words.get(index).copied().unwrap_or(0));
        ((word(low / 64 + 1) << 64 | word(low / 64)) >> (low % 64)) as u64 & low_mask(width)
    }

    /// Replaces the `width` bits from bit `low` up, at most 64 of them.
    pub fn set_field(&mut self, low: usize, width: usize, value: u64) {
        let mask = u128::from(low_mask(width)) << (low % 64);
        let value = u128::from(value) << (low % 64) & mask;
        for (word, shift) in self.words[low / 64..].iter_mut().zip([0, 64]) {
            *word = *word & !((mask >> shift) as u64) | (value >> shift) as u64;
        }
    }

    pub fn slice(&self, low: usize, width: usize) -> Self {
        Self::from_words(width, (low..).step_by(64).map(|low| self.field(low, 64)))
    }
}

/// Every digit of the width, leading zeros too.
impl fmt::LowerHex for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, word) in self.words.iter().enumerate().rev() {
            let digits = (self.width - 64 * index).min(64).div_ceil(4);
            write!(f, "{word:0digits$x}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_cross_word_boundaries() {
        let bits = Bits::from_fields(100, 24, [0xabcdef, 1, 0x123456, 0xffffff]);
        assert_eq!(bits.field(48, 24), 0x123456);
        assert_eq!(format!("{bits:x}"), "0ffffff123456000001abcdef");
        assert_eq!(Bits::from_hex(100, &format!("{bits:x}")), Some(bits));
        assert_eq!(Bits::from_hex(8, "x1"), None);
    }
}
