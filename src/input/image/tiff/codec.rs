//! The compression of a strip or a tile.

use std::io::Read;

use image::ImageFormat::Tiff;
use tiff::tags::Tag;
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::Pages;
use super::fax::{self, Framing};
use crate::error::Result;
use crate::input::image::fault::unsupported;

pub enum Codec {
    Plain,
    PackBits,
    Lzw,
    Deflate,
    Fax(Framing),
    /// With the tables that all chunks share, if any.
    Jpeg(Vec<u8>),
}

impl Codec {
    pub fn of(pages: &mut Pages) -> Result<Self> {
        const GROUP_3_OPTIONS: Tag = Tag::Unknown(292);
        let refuse = |name: &str| Err(unsupported(Tiff, &format!("{name} compression")));
        Ok(match pages.first(Tag::Compression, 1)? {
            1 => Self::Plain,
            2 => Self::Fax(Framing::Aligned),
            3 if pages.first(GROUP_3_OPTIONS, 0)? & 1 == 0 => Self::Fax(Framing::Lines),
            3 => Self::Fax(Framing::TwoDimensional),
            4 => Self::Fax(Framing::Group4),
            5 => Self::Lzw,
            7 => Self::Jpeg(pages.decoder.get_tag_u8_vec(Tag::JPEGTables).unwrap_or_default()),
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            6 => return refuse("old-style JPEG"),
            33003 | 33005 | 34712 => return refuse("JPEG 2000"),
            34887 => return refuse("LERC"),
            34925 => return refuse("LZMA"),
            50000 => return refuse("Zstandard"),
            50001 => return refuse("WebP"),
            number => return Err(unsupported(Tiff, &format!("compression number {number}"))),
        })
    }

    /// Whether it can hold so many `samples` a pixel, of so many `bits`.
    pub fn takes(&self, bits: u64, samples: u64) -> bool {
        match self {
            Self::Fax(_) => bits * samples == 1,
            Self::Jpeg(_) => bits == 8,
            _ => true,
        }
    }

    /// Whether the predictor tag counts.
    pub fn is_predicted(&self) -> bool {
        matches!(self, Self::PackBits | Self::Lzw | Self::Deflate)
    }

    /// The first `rows` of a chunk that is `width` pixels and `row_bytes` wide. Whatever follows
    /// them is not looked at, as in libtiff. None if it is damaged.
    pub fn decode(
        &self,
        data: &[u8],
        width: usize,
        row_bytes: usize,
        rows: usize,
    ) -> Option<Vec<u8>> {
        let length = row_bytes * rows;
        let mut bytes = match self {
            Self::Plain => data.get(..length)?.to_vec(),
            Self::PackBits => unpacked(data, length)?,
            Self::Lzw => lzw(data, length)?,
            Self::Deflate => {
                let mut bytes = vec![0; length];
                flate2::bufread::ZlibDecoder::new(data).read_exact(&mut bytes).ok()?;
                bytes
            }
            Self::Fax(framing) => {
                let pixels = fax::decode(data, width, rows, *framing)?;
                let byte =
                    |bits: &[u8]| bits.iter().zip(0..8).map(|(bit, at)| bit << (7 - at)).sum();
                pixels.chunks(width).flat_map(|row| row.chunks(8).map(byte)).collect()
            }
            Self::Jpeg(tables) => jpeg(tables, data, width, row_bytes)?,
        };
        bytes.truncate(length);
        (bytes.len() == length).then_some(bytes)
    }
}

fn unpacked(mut data: &[u8], length: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        match usize::from(*data.split_off_first()?) {
            128 => {}
            code @ ..128 => bytes.extend(data.split_off(..=code)?),
            code => bytes.extend(std::iter::repeat_n(*data.split_off_first()?, 257 - code)),
        }
    }
    Some(bytes)
}

fn lzw(mut data: &[u8], length: usize) -> Option<Vec<u8>> {
    const LONGEST_WORD: usize = 4096;
    let configuration = match data {
        // Before TIFF 6, the codes started at the lowest bit.
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    // With room to spare, no word is split. A bad code after the last pixel does no harm.
    let (mut decoder, mut bytes, mut filled) =
        (configuration.build(), vec![0; length + LONGEST_WORD], 0);
    while filled < length {
        let step = decoder.decode_bytes(data, &mut bytes[filled..]);
        (data, filled) = (&data[step.consumed_in..], filled + step.consumed_out);
        if filled < length && !matches!(step.status, Ok(LzwStatus::Ok)) {
            return None;
        }
    }
    Some(bytes)
}

/// The components as they are stored: the page's tags say what they mean.
fn jpeg(tables: &[u8], data: &[u8], width: usize, row_bytes: usize) -> Option<Vec<u8>> {
    const LONGEST_SIDE: usize = 1 << 16;
    // The tables are a JPEG of their own, so its end marker and the chunk's start marker must go.
    let file = match tables {
        [tables @ .., _, _] => [tables, data.get(2..)?].concat(),
        _ => data.to_vec(),
    };
    let options = DecoderOptions::default().set_max_width(width).set_max_height(LONGEST_SIDE);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
    decoder.decode_headers().ok()?;
    let stored = decoder.input_colorspace()?;
    decoder.set_options(options.jpeg_set_out_colorspace(stored));
    (decoder.dimensions()?.0 * stored.num_components() == row_bytes).then_some(())?;
    decoder.decode().ok()
}
