//! What a page's samples mean: its photometric interpretation.

use image::ImageFormat::Tiff;
use tiff::tags::Tag;

use super::{Page, is_big};
use crate::error::Result;
use crate::input::image::frame::unsupported;
use crate::input::image::{Picture, Samples};

pub const WHITE_IS_ZERO: u64 = 0;
pub const BLACK_IS_ZERO: u64 = 1;
pub const RGB: u64 = 2;
pub const PALETTE: u64 = 3;
pub const MASK: u64 = 4;
pub const CMYK: u64 = 5;
pub const Y_CB_CR: u64 = 6;

/// Makes the decoder hand out every sample unchanged, and returns the true interpretation.
pub fn pass_off_as_grey(file: &mut [u8]) -> Option<u64> {
    let big_endian = file.starts_with(b"MM");
    let integer = |offset: usize, length: usize| {
        let bytes = file.get(offset..)?.get(..length)?.iter();
        let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        Some(if big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    };
    let (word, count_bytes) = if is_big(file) { (8, 8) } else { (4, 2) };
    let directory = usize::try_from(integer(word, word)?).ok()?;
    let count = usize::try_from(integer(directory, count_bytes)?).ok()?;
    let mut entries = (directory + count_bytes..file.len()).step_by(4 + 2 * word).take(count);
    let wanted = Some(Tag::PhotometricInterpretation.to_u16().into());
    let entry = entries.find(|&entry| integer(entry, 2) == wanted)?;
    let is_long = integer(entry + 2, 2)? == 4;
    let (value, length) = (entry + 4 + word, if is_long { 4 } else { 2 });
    let colours = integer(value, length)?;
    if colours <= CMYK {
        file[if big_endian { value + length - 1 } else { value }] = BLACK_IS_ZERO as u8;
    }
    Some(colours)
}

impl Page {
    pub(super) fn picture(&self, samples: Samples, map: &[u64]) -> Result<Picture> {
        let inverted = self.colours == WHITE_IS_ZERO;
        let (channels, samples) = match samples {
            Samples::Narrow(indices) if self.colours == PALETTE => {
                let count = map.len() / 3;
                // Some writers fill the 16-bit entries with 8-bit values.
                let shift = if map.iter().all(|&part| part < 256) { 0 } else { 8 };
                let part = |plane: usize, index: usize| (map[plane * count + index] >> shift) as u8;
                let colours = (0..count).map(|i| [part(0, i), part(1, i), part(2, i), 255]);
                return Ok(Picture::indexed(self.size, indices, &colours.collect::<Vec<_>>()));
            }
            // As a palette, so that the labels keep their numbers.
            Samples::Narrow(indices) if inverted && self.bits == 8 && self.used == 1 => {
                let ramp: Vec<_> = (0..=255).rev().map(|grey| [grey, grey, grey, 255]).collect();
                return Ok(Picture::indexed(self.size, indices, &ramp));
            }
            Samples::Narrow(inks) if self.colours == CMYK => {
                (3, Samples::Narrow(printed(&inks, 255).map(|part| part as u8).collect()))
            }
            Samples::Wide(inks) if self.colours == CMYK => {
                (3, Samples::Wide(printed(&inks, 65535).map(|part| part as u16).collect()))
            }
            Samples::Real(_) if self.colours == CMYK => {
                return Err(unsupported(Tiff, "CMYK that is not of 8 or 16 bits"));
            }
            Samples::Narrow(mut levels) => {
                let stretch = u8::MAX / (u8::MAX >> (8 - self.bits));
                levels.iter_mut().for_each(|level| *level *= stretch);
                levels.iter_mut().step_by(self.used).filter(|_| inverted).for_each(|l| *l = !*l);
                (self.used, Samples::Narrow(levels))
            }
            Samples::Wide(mut levels) => {
                levels.iter_mut().step_by(self.used).filter(|_| inverted).for_each(|l| *l = !*l);
                (self.used, Samples::Wide(levels))
            }
            numbers => (self.used, numbers),
        };
        Ok(Picture::new(self.size, channels, samples))
    }
}

/// The red, green and blue that CMYK `inks` leave of `white`.
fn printed<T: Copy + Into<u32>>(inks: &[T], white: u32) -> impl Iterator<Item = u32> {
    inks.as_chunks().0.iter().flat_map(move |&[cyan, magenta, yellow, black]: &[T; 4]| {
        [cyan, magenta, yellow].map(|ink| (white - ink.into()) * (white - black.into()) / white)
    })
}
