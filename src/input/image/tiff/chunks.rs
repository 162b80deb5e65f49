//! Puts a page's strips or tiles together.

use std::borrow::Cow;

use image::ImageFormat::Tiff;
use npyz::half::f16;

use super::codec::Codec;
use super::page::{FLOAT, Page, SIGNED, UNSIGNED};
use crate::error::Result;
use crate::input::image::Samples;
use crate::input::image::fault::damaged;

// Predictors.
const DIFFERENCES: u64 = 2;
const BYTE_PLANES: u64 = 3;

impl Page {
    /// The used samples of each pixel in turn.
    pub fn samples(&self, file: &[u8]) -> Result<Samples> {
        let blank = self.no_data.unwrap_or(0.0);
        let spare = 64 - self.bits;
        Ok(match (self.format, self.bits) {
            (UNSIGNED, ..=8) => Samples::Narrow(self.assemble(file, blank as u8, |w| w as u8)?),
            (UNSIGNED, ..=16) => Samples::Wide(self.assemble(file, blank as u16, |w| w as u16)?),
            (FLOAT, bits) => Samples::Real(self.assemble(file, blank, |word| match bits {
                16 => f16::from_bits(word as u16).into(),
                32 => f32::from_bits(word as u32).into(),
                _ => f64::from_bits(word),
            })?),
            (format, _) => {
                let mut is_exact = true;
                let values = self.assemble(file, blank, |word| {
                    let value = match format {
                        SIGNED => i128::from((word << spare).cast_signed() >> spare),
                        _ => i128::from(word),
                    };
                    is_exact &= Samples::is_exact(value) || Some(value as f64) == self.no_data;
                    value as f64
                })?;
                is_exact.then_some(Samples::Real(values)).ok_or_else(Samples::inexact)?
            }
        })
    }

    /// A chunk that a sparse file leaves out is `blank`.
    fn assemble<T: Copy>(
        &self,
        file: &[u8],
        blank: T,
        mut convert: impl FnMut(u64) -> T,
    ) -> Result<Vec<T>> {
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let (across, down) = self.chunk_size;
        let (planes, together) = if self.planar { (self.used, 1) } else { (1, self.stored) };
        let row_bytes = (across * together * self.bits).div_ceil(8);
        let places = (0..planes).flat_map(|plane| {
            let row = move |top| (0..width).step_by(across).map(move |left| (plane, top, left));
            (0..height).step_by(down).flat_map(row)
        });
        let mut samples = vec![blank; width * height * self.used];
        let mut words = Vec::new();
        for ((plane, top, left), &(start, length)) in places.zip(&self.chunks) {
            if start == 0 || length == 0 && !matches!(self.codec, Codec::Plain) {
                continue;
            }
            let rows = down.min(height - top);
            let bytes = (self.stored_bytes(file, start, length, row_bytes * rows))
                .and_then(|data| self.codec.decode(&data, across, row_bytes, rows));
            for (y, row) in (top..).zip(bytes.ok_or_else(|| damaged(Tiff))?.chunks_mut(row_bytes)) {
                self.unpack(row, across * together, together, &mut words);
                let line = &mut samples[y * width * self.used..][..width * self.used];
                let pixels = line[left * self.used..].chunks_mut(self.used);
                for (pixel, words) in pixels.zip(words.chunks(together)) {
                    pixel[plane..].iter_mut().zip(words).for_each(|(to, &w)| *to = convert(w));
                }
            }
        }
        Ok(samples)
    }

    /// Some writers misstate the length of a chunk that is not compressed, and so is `plain` long.
    fn stored_bytes<'a>(
        &self,
        file: &'a [u8],
        start: u64,
        length: u64,
        plain: usize,
    ) -> Option<Cow<'a, [u8]>> {
        let length = if matches!(self.codec, Codec::Plain) { plain } else { length as usize };
        let data = file.get(start as usize..)?.get(..length)?;
        Some(match self.lowest_bit_first {
            true => data.iter().map(|byte| byte.reverse_bits()).collect(),
            false => data.into(),
        })
    }

    /// The `count` samples of a row, of which each pixel has so many `together`, without prediction.
    fn unpack(&self, row: &mut [u8], count: usize, together: usize, words: &mut Vec<u64>) {
        let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        words.clear();
        if self.predictor == BYTE_PLANES {
            // The highest bytes of all samples come first, and each byte is a difference.
            (together..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - together]));
            words.extend((0..count).map(|at| row[at..].iter().step_by(count).fold(0, append)));
        } else if self.bits.is_multiple_of(8) {
            words.extend(row.chunks(self.bits / 8).map(|bytes| match self.big_endian {
                true => bytes.iter().fold(0, append),
                false => bytes.iter().rfold(0, append),
            }));
        } else {
            words.extend(Samples::unpacked(row, count, self.bits).map(u64::from));
        }
        if self.predictor == DIFFERENCES {
            for at in together..count {
                words[at] =
                    words[at].wrapping_add(words[at - together]) & u64::MAX >> (64 - self.bits);
            }
        }
    }
}
