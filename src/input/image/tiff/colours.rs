//! What a page's samples mean: its photometric interpretation.

use image::ImageFormat::Tiff;

use super::codec::Codec;
use super::page::Page;
use crate::error::Result;
use crate::input::image::colour::Chroma;
use crate::input::image::fault::unsupported;
use crate::input::image::{Picture, Samples};

pub const WHITE_IS_ZERO: u64 = 0;
pub const BLACK_IS_ZERO: u64 = 1;
pub const RGB: u64 = 2;
pub const PALETTE: u64 = 3;
pub const MASK: u64 = 4;
pub const CMYK: u64 = 5;
pub const Y_CB_CR: u64 = 6;

impl Page {
    pub fn picture(&self, mut samples: Samples) -> Result<Picture> {
        let mut no_data = self.no_data;
        match (&mut samples, &mut no_data) {
            (Samples::Real(values), Some(none)) => {
                values.iter_mut().filter(|value| *value == none).for_each(|v| *v = f64::NAN);
                // As a colour, `NaN` is black.
                *none = if self.used > 2 { 0.0 } else { *none };
            }
            (_, Some(none)) if self.colours != PALETTE => *none *= f64::from(self.stretch()),
            _ => {}
        }
        let mut picture = self.interpreted(samples)?;
        (picture.no_data, picture.lossy) = (no_data, matches!(self.codec, Codec::Jpeg(_)));
        Ok(picture)
    }

    /// What makes the highest of 1, 2 or 4 bits white.
    fn stretch(&self) -> u8 {
        if matches!(self.bits, 1 | 2 | 4) { u8::MAX / ((1 << self.bits) - 1) } else { 1 }
    }

    fn interpreted(&self, samples: Samples) -> Result<Picture> {
        let (inverted, map) = (self.colours == WHITE_IS_ZERO, &self.colour_map);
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
            Samples::Narrow(parts) if self.colours == Y_CB_CR => {
                let plane =
                    |at| Samples::Narrow(parts.iter().skip(at).step_by(3).copied().collect());
                let mut picture = Picture::new(self.size, 1, plane(0));
                let planes = [1, 2].map(plane);
                picture.chroma = Some(Chroma { planes, shared: [1, 1], bits: 8, full_range: true });
                return Ok(picture);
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
                let stretch = self.stretch();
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
