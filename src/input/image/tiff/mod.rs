//! TIFF. The decoder is asked only for raw samples; it refuses or misreads too many kinds otherwise.

mod colours;
mod fax;

use std::io::Cursor;

use image::ImageFormat::Tiff;
use image::metadata::Orientation;
use tiff::TiffError;
use tiff::decoder::{DecodingResult, Limits};
use tiff::tags::Tag;

use super::frame::{Frame, damaged, unsupported};
use super::picture::check_size;
use super::samples::Samples;
use crate::error::{Error, Result};
use crate::input::limits;
use colours::{BLACK_IS_ZERO, CMYK, MASK, PALETTE, RGB, WHITE_IS_ZERO, Y_CB_CR, pass_off_as_grey};
use fax::Framing;

type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a mut [u8]>>;

// Compressions.
const HUFFMAN: u64 = 2;
const GROUP_3: u64 = 3;
const JPEG: u64 = 7;
/// None, Group 4, LZW, Deflate under both its numbers, and PackBits.
const LOSSLESS: [u64; 6] = [1, 4, 5, 8, 32946, 32773];

const GROUP_3_OPTIONS: Tag = Tag::Unknown(292);

pub fn is_big(file: &[u8]) -> bool {
    file.starts_with(b"II+\0") || file.starts_with(b"MM\0+")
}

/// Overwrites parts of `file`.
pub fn first_page(file: &mut [u8]) -> Result<Frame> {
    let colours = pass_off_as_grey(file).ok_or_else(|| damaged(Tiff))?;
    let mut allowance = Limits::default();
    allowance.decoding_buffer_size = limits::DECODED_BYTES as usize;
    allowance.intermediate_buffer_size = limits::DECODED_BYTES as usize;
    let mut decoder = Decoder::new(Cursor::new(file)).map_err(unreadable)?.with_limits(allowance);
    let page = Page::of(&mut decoder, colours)?;
    let map = list(&mut decoder, Tag::ColorMap)?;
    let orientation = first(&mut decoder, Tag::Orientation, 1)?;
    let samples = page.samples(&mut decoder)?;
    let mut picture = page.picture(samples, &map)?;
    picture.lossy = page.compression == JPEG;
    Ok(Frame {
        picture,
        orientation: Orientation::from_exif(orientation as u8).unwrap_or(Orientation::NoTransforms),
        more_follow: decoder.more_images(),
    })
}

fn unreadable(cause: TiffError) -> Error {
    match cause {
        TiffError::UnsupportedError(_) => unsupported(Tiff, "an unusual layout of samples"),
        _ => damaged(Tiff),
    }
}

fn list(decoder: &mut Decoder, tag: Tag) -> Result<Vec<u64>> {
    let tag = Tag::from_u16_exhaustive(tag.to_u16());
    Ok(decoder.find_tag_unsigned_vec(tag).map_err(unreadable)?.unwrap_or_default())
}

fn first(decoder: &mut Decoder, tag: Tag, default: u64) -> Result<u64> {
    Ok(list(decoder, tag)?.first().copied().unwrap_or(default))
}

struct Page {
    size: (u32, u32),
    colours: u64,
    compression: u64,
    bits: usize,
    /// Samples in a pixel, and how many of them, from the first, are colour or alpha.
    stored: usize,
    used: usize,
    planar: bool,
}

impl Page {
    fn of(decoder: &mut Decoder, colours: u64) -> Result<Self> {
        let (width, height) = decoder.dimensions().map_err(unreadable)?;
        let mut tag = |tag, default| first(decoder, tag, default);
        let (bits, stored) = (tag(Tag::BitsPerSample, 1)?, tag(Tag::SamplesPerPixel, 1)?);
        let (compression, format) = (tag(Tag::Compression, 1)?, tag(Tag::SampleFormat, 1)?);
        // Some writers do not say that the one spare sample is alpha.
        let spare = matches!((colours, stored), (BLACK_IS_ZERO, 2) | (RGB, 4));
        let alpha = u64::from(matches!(tag(Tag::ExtraSamples, spare.into())?, 1 | 2));
        let refuse = |feature: String| Err(unsupported(Tiff, &feature));
        let used = match (colours, stored.saturating_sub(alpha)) {
            (WHITE_IS_ZERO | BLACK_IS_ZERO | MASK, 1) => 1 + alpha,
            (PALETTE, 1) | (Y_CB_CR, 3) => 1,
            (RGB, 3..) => 3 + alpha,
            (CMYK, 4) if alpha == 0 => 4,
            (BLACK_IS_ZERO | WHITE_IS_ZERO | CMYK, _) => {
                return refuse(format!("{stored} channels"));
            }
            _ => return refuse("colours other than grey, RGB, CMYK or a palette".to_owned()),
        };
        let sample_bytes = match (format, bits) {
            (1, 1 | 2 | 4 | 8 | 16) => bits.div_ceil(8),
            (1..=3, 8 | 16 | 32 | 64) => 8,
            (1..=3, _) => return refuse(format!("{bits}-bit samples")),
            _ => return refuse("complex or untyped samples".to_owned()),
        };
        if !LOSSLESS.contains(&compression) && ![HUFFMAN, GROUP_3, JPEG].contains(&compression) {
            return refuse(match compression {
                6 => "old-style JPEG compression".to_owned(),
                33003 | 33005 | 34712 => "JPEG 2000 compression".to_owned(),
                34925 => "LZMA compression".to_owned(),
                50000 => "Zstandard compression".to_owned(),
                number => format!("compression number {number}"),
            });
        }
        let size = check_size(width.into(), height.into(), stored * sample_bytes)?;
        let planar = tag(Tag::PlanarConfiguration, 1)? == 2;
        let [bits, stored, used] = [bits, stored, used].map(|number| number as usize);
        Ok(Self { size, colours, compression, bits, stored, used, planar })
    }

    /// No tag can be read after this.
    fn samples(&self, decoder: &mut Decoder) -> Result<Samples> {
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let starts = list(decoder, Tag::StripOffsets)?;
        let lengths = list(decoder, Tag::StripByteCounts)?;
        let framing = match self.compression {
            HUFFMAN => Some(Framing::Aligned),
            GROUP_3 if first(decoder, GROUP_3_OPTIONS, 0)? & 1 == 0 => Some(Framing::Lines),
            GROUP_3 => Some(Framing::TwoDimensional),
            _ => None,
        };
        if first(decoder, Tag::FillOrder, 1)? == 2 && self.compression != JPEG {
            decoder.inner().get_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        if let Some(framing) = framing {
            if starts.is_empty() || self.bits * self.stored != 1 {
                return Err(unsupported(Tiff, "Group 3 compression of tiles or of grey"));
            }
            let rows = decoder.chunk_dimensions().1 as usize;
            let file = decoder.inner().get_ref();
            let strips = starts.iter().zip(lengths).zip((0..height).step_by(rows));
            let strips = strips.map(|((&start, length), top)| {
                let strip = file.get(start as usize..)?.get(..length as usize)?;
                fax::decode(strip, width, rows.min(height - top), framing)
            });
            let strips = strips.collect::<Option<Vec<_>>>().ok_or_else(|| damaged(Tiff))?;
            return Ok(Samples::Narrow(strips.concat()));
        }

        let mut raw = DecodingResult::U8(Vec::new());
        decoder.read_image_to_buffer(&mut raw).map_err(unreadable)?;
        let samples = match raw {
            DecodingResult::U8(packed) if self.bits < 8 => {
                let in_a_row = if self.planar { width } else { width * self.stored };
                Samples::Narrow(Samples::unpacked(&packed, in_a_row, self.bits))
            }
            DecodingResult::U8(values) => Samples::Narrow(values),
            DecodingResult::U16(values) => Samples::Wide(values),
            DecodingResult::U32(values) => Samples::whole(values)?,
            DecodingResult::U64(values) => Samples::whole(values)?,
            DecodingResult::I8(values) => Samples::whole(values)?,
            DecodingResult::I16(values) => Samples::whole(values)?,
            DecodingResult::I32(values) => Samples::whole(values)?,
            DecodingResult::I64(values) => Samples::whole(values)?,
            DecodingResult::F16(values) => Samples::real(values),
            DecodingResult::F32(values) => Samples::real(values),
            DecodingResult::F64(values) => Samples::Real(values),
        };
        if self.stored == 1 || self.stored == self.used && !self.planar {
            return Ok(samples);
        }
        Ok(samples.gathered([height, width, self.used], |[y, x, channel]| match self.planar {
            true => (channel * height + y) * width + x,
            false => (y * width + x) * self.stored + channel,
        }))
    }
}
