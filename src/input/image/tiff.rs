//! What the TIFF decoder leaves undone: palettes, and telling that more pages follow.

use image::{DynamicImage, ImageBuffer, Luma};

use super::grey::luma;

const PHOTOMETRIC: usize = 262;
const COLOUR_MAP: usize = 320;
const GREY: u8 = 1;
const PALETTE: usize = 3;
const ENTRY_BYTES: usize = 12;

/// The first page's directory of a classic TIFF file.
pub struct Directory<'a> {
    file: &'a [u8],
    big_endian: bool,
    first_entry: usize,
    entries: usize,
}

impl<'a> Directory<'a> {
    pub fn of(file: &'a [u8]) -> Option<Self> {
        let big_endian = file.starts_with(b"MM\0*");
        if !big_endian && !file.starts_with(b"II*\0") {
            return None;
        }
        let header = Self { file, big_endian, first_entry: 0, entries: 0 };
        let start = header.integer(4, 4)?;
        Some(Self { entries: header.integer(start, 2)?, first_entry: start + 2, ..header })
    }

    pub fn has_next_page(&self) -> bool {
        let link = self.integer(self.first_entry + self.entries * ENTRY_BYTES, 4);
        link.is_some_and(|offset| offset != 0)
    }

    /// For a palette image: a copy that passes its indices off as grey, and each index's true grey.
    pub fn without_palette(&self) -> Option<(Vec<u8>, Vec<u8>)> {
        let kind = self.entry(PHOTOMETRIC)? + 8;
        let map = self.entry(COLOUR_MAP)?;
        let (colours, reds) = (self.integer(map + 4, 4)? / 3, self.integer(map + 8, 4)?);
        if self.integer(kind, 2)? != PALETTE || !matches!(colours, 2 | 256) {
            return None;
        }
        let grey = |index: usize| {
            let part = |plane: usize| self.integer(reds + 2 * (plane * colours + index), 2);
            let colour = [part(0)?, part(1)?, part(2)?];
            Some(luma(colour.map(|part| (part >> 8) as u16)) as u8)
        };
        let greys = (0..colours).map(grey).collect::<Option<_>>()?;
        let mut copy = self.file.to_vec();
        copy[kind + usize::from(self.big_endian)] = GREY;
        Some((copy, greys))
    }

    fn entry(&self, tag: usize) -> Option<usize> {
        let mut offsets = (0..self.entries).map(|index| self.first_entry + index * ENTRY_BYTES);
        offsets.find(|&offset| self.integer(offset, 2) == Some(tag))
    }

    fn integer(&self, offset: usize, length: usize) -> Option<usize> {
        let bytes = self.file.get(offset..)?.get(..length)?.iter();
        let append = |value: usize, &byte: &u8| value << 8 | usize::from(byte);
        Some(if self.big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) })
    }
}

/// Replaces indices by their `greys`. The decoder has stretched 1-bit indices to 0 and 255.
pub fn paint(indices: DynamicImage, greys: &[u8]) -> DynamicImage {
    let mut picture: ImageBuffer<Luma<u8>, _> = indices.into_luma8();
    picture.iter_mut().for_each(|index| *index = greys[usize::from(*index) % greys.len()]);
    picture.into()
}
