//! What the tags say of one page.

use image::ImageFormat::Tiff;
use tiff::tags::{ByteOrder, Tag};

use super::codec::Codec;
use super::colours::{BLACK_IS_ZERO, CMYK, MASK, PALETTE, RGB, WHITE_IS_ZERO, Y_CB_CR};
use super::{Pages, unreadable};
use crate::error::{Error, Result};
use crate::input::image::fault::unsupported;
use crate::input::limits::check_size;

// Sample formats.
pub const UNSIGNED: u64 = 1;
pub const SIGNED: u64 = 2;
pub const FLOAT: u64 = 3;

pub struct Page {
    pub size: (u32, u32),
    /// The photometric interpretation.
    pub colours: u64,
    pub colour_map: Vec<u64>,
    pub no_data: Option<f64>,
    pub format: u64,
    pub bits: usize,
    pub big_endian: bool,
    /// Samples in a pixel, and how many of them, from the first, are colour or alpha.
    pub stored: usize,
    pub used: usize,
    /// Whether each chunk holds one sample of its pixels, or all of them.
    pub planar: bool,
    pub codec: Codec,
    pub lowest_bit_first: bool,
    pub predictor: u64,
    /// The pixels across and down a chunk, which is a strip or a tile.
    pub chunk_size: (usize, usize),
    /// Where each chunk starts in the file, and its length there.
    pub chunks: Vec<(u64, u64)>,
}

impl Page {
    pub fn of(pages: &mut Pages) -> Result<Self> {
        let (width, height) = pages.decoder.dimensions().map_err(unreadable)?;
        let codec = Codec::of(pages)?;
        let mut tag = |tag, default| pages.first(tag, default);
        let (bits, stored) = (tag(Tag::BitsPerSample, 1)?, tag(Tag::SamplesPerPixel, 1)?);
        let (colours, format) =
            (tag(Tag::PhotometricInterpretation, 1)?, tag(Tag::SampleFormat, 1)?);
        let (planar, predictor) = (tag(Tag::PlanarConfiguration, 1)? == 2, tag(Tag::Predictor, 1)?);
        let is_jpeg = matches!(codec, Codec::Jpeg(_));
        let lowest_bit_first = tag(Tag::FillOrder, 1)? == 2 && !is_jpeg;
        let is_subsampled = tag(Tag::ChromaSubsampling, 2)? > 1 && (planar || !is_jpeg);
        // Some writers do not say that the one spare sample is alpha.
        let spare = matches!((colours, stored), (BLACK_IS_ZERO, 2) | (RGB, 4));
        let alpha = u64::from(matches!(tag(Tag::ExtraSamples, spare.into())?, 1 | 2));
        let refuse = |feature: &str| Err(unsupported(Tiff, feature));
        let used = match (colours, stored.saturating_sub(alpha)) {
            (WHITE_IS_ZERO | BLACK_IS_ZERO | MASK, 1) => 1 + alpha,
            (PALETTE, 1) => 1,
            (Y_CB_CR, 3) if is_subsampled => return refuse("subsampled colour"),
            (Y_CB_CR, 3) if (format, bits) == (UNSIGNED, 8) => 3,
            (RGB, 3..) => 3 + alpha,
            (CMYK, 4) if alpha == 0 => 4,
            (BLACK_IS_ZERO | WHITE_IS_ZERO | CMYK, _) => {
                return Err(Error::input(format!(
                    "this TIFF image has {stored} channels that are not marked as RGB; save one of them, or save it as RGB"
                )));
            }
            _ => return refuse("colours other than grey, RGB, CMYK or a palette"),
        };
        let sample_bytes = match (format, bits) {
            _ if !codec.takes(bits, stored) => return refuse(&format!("{bits}-bit samples")),
            (UNSIGNED, 1..=16) => bits.div_ceil(8),
            (UNSIGNED | SIGNED, 8 | 16 | 32 | 64) | (FLOAT, 16 | 32 | 64) => 8,
            (UNSIGNED..=FLOAT, _) => return refuse(&format!("{bits}-bit samples")),
            _ => return refuse("complex or untyped samples"),
        };
        let predictor = if codec.is_predicted() { predictor } else { 1 };
        if predictor > 1 && !bits.is_multiple_of(8) {
            return refuse(&format!("a predictor on {bits}-bit samples"));
        }
        let size = check_size(width.into(), height.into(), stored * sample_bytes)?;
        let (across, down) = pages.decoder.chunk_dimensions();
        let down = if pages.list(Tag::TileOffsets)?.is_empty() { down.min(height) } else { down };
        check_size(across.into(), down.into(), stored * bits.div_ceil(8))?;
        let mut either = |a, b| Ok::<_, Error>([pages.list(a)?, pages.list(b)?].concat());
        let starts = either(Tag::StripOffsets, Tag::TileOffsets)?;
        let lengths = either(Tag::StripByteCounts, Tag::TileByteCounts)?;
        Ok(Self {
            size,
            colours,
            colour_map: pages.list(Tag::ColorMap)?,
            no_data: no_data(pages, (format, bits) == (FLOAT, 32)),
            format,
            bits: bits as usize,
            big_endian: pages.decoder.byte_order() == ByteOrder::BigEndian,
            stored: stored as usize,
            used: used as usize,
            planar,
            codec,
            lowest_bit_first,
            predictor,
            chunk_size: (across as usize, down as usize),
            chunks: starts.into_iter().zip(lengths).collect(),
        })
    }
}

/// GDAL's tag is text, which need not name a 32-bit float exactly.
fn no_data(pages: &mut Pages, is_single: bool) -> Option<f64> {
    let text = pages.decoder.get_tag_ascii_string(Tag::GdalNodata).ok()?;
    Some(match text.trim().parse::<f64>().ok()? {
        value if is_single && value.abs() > 3.4028e38 => f64::from(f32::MAX).copysign(value),
        value if is_single => f64::from(value as f32),
        value => value,
    })
}
