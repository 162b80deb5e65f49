//! Recognises and decodes image files, within the limits.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use memchr::memmem;

use super::tiff::{self, Directory};
use crate::error::{Error, Result};
use crate::geometry::Resolution;
use crate::input::limits;

/// The format of an image that starts with `bytes`; none for anything else.
pub fn format_of(bytes: &[u8]) -> Option<ImageFormat> {
    let head = &bytes[..bytes.len().min(512)];
    let format = image::guess_format(head).ok()?;
    // Two magic numbers are plain letters, which also start tables: "BMI,x,y" and "P1 3 4".
    let is_image = match format {
        ImageFormat::Bmp => head.contains(&0),
        ImageFormat::Pnm => {
            let mut words = head[2..].split(u8::is_ascii_whitespace);
            let spaced = words.next().is_some_and(<[u8]>::is_empty);
            let label = words.filter(|word| !word.is_empty()).nth(2);
            spaced && !matches!(label, Some([b'P', b'0'..=b'9', ..]))
        }
        _ => format.reading_enabled(),
    };
    is_image.then_some(format)
}

pub fn decode(bytes: &[u8], format: ImageFormat, notes: &mut Vec<String>) -> Result<DynamicImage> {
    let directory = Directory::of(bytes);
    let picture = match directory.as_ref().and_then(Directory::without_palette) {
        Some((indexed, greys)) => tiff::paint(first_frame(&indexed, format, notes)?, &greys),
        None => first_frame(bytes, format, notes)?,
    };
    let animated = || PngDecoder::new(Cursor::new(bytes)).and_then(|png| png.is_apng());
    if directory.is_some_and(|first| first.has_next_page()) || animated().unwrap_or(false) {
        notes.push(
            "read only the first of several frames; save them as a folder of images to play them all".to_owned(),
        );
    }
    Ok(picture)
}

fn first_frame(bytes: &[u8], format: ImageFormat, notes: &mut Vec<String>) -> Result<DynamicImage> {
    let unreadable = |cause: ImageError| {
        let cause = cause.to_string().replace(char::is_control, " ");
        Error::input(format!("cannot decode this image ({}); save it again as PNG", cause.trim()))
    };
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut allowance = Limits::no_limits();
    allowance.max_alloc = Some(2 * limits::DECODED_BYTES);
    reader.limits(allowance);
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    check_size(decoder.dimensions(), decoder.total_bytes())?;
    if format == ImageFormat::Jpeg && is_cut_short(bytes) {
        return Err(Error::input("this JPEG image is cut short; copy or save it again"));
    }
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut picture = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    if orientation != Orientation::NoTransforms {
        picture.apply_orientation(orientation);
        notes.push("turned the image upright, as its orientation tag asks".to_owned());
    }
    Ok(picture)
}

fn check_size((width, height): (u32, u32), decoded_bytes: u64) -> Result<()> {
    let pixels = u64::from(width) * u64::from(height);
    if (1..=limits::PIXELS).contains(&pixels)
        && width.max(height) <= Resolution::LONGEST_SIDE
        && decoded_bytes <= limits::DECODED_BYTES
    {
        return Ok(());
    }
    Err(Error::input(format!(
        "a {width}x{height} image is outside the limits of 1 to {} pixels a side, {} pixels in all and 1 GiB decoded; crop or shrink it",
        Resolution::LONGEST_SIDE,
        limits::PIXELS
    )))
}

/// The JPEG decoder paints missing rows grey, which would pass for part of the picture.
fn is_cut_short(jpeg: &[u8]) -> bool {
    let (start_of_scan, end_of_image) = (b"\xff\xda", b"\xff\xd9");
    // Stepping over the segments before the first scan also steps over any thumbnail.
    let mut rest = &jpeg[2..];
    while let [0xff, marker, high, low, ..] = *rest
        && !rest.starts_with(start_of_scan)
    {
        let length = match marker {
            0xff => 1,
            _ => 2 + usize::from(u16::from_be_bytes([high, low])),
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    memmem::find(rest, end_of_image).is_none()
}
