//! Recognises and decodes image files, within the limits.

use std::io::Cursor;

use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use memchr::memmem;

use super::frame::{Frame, damaged, unsupported};
use super::picture::{Picture, check_size};
use super::{palette, tiff};
use crate::error::Result;
use crate::input::limits;

/// The format of an image that starts with `bytes`; none for anything else.
pub fn format_of(bytes: &[u8]) -> Option<ImageFormat> {
    let head = &bytes[..bytes.len().min(512)];
    if tiff::is_big(head) {
        return Some(ImageFormat::Tiff);
    }
    let format = image::guess_format(head).ok()?;
    // Some magic numbers are plain letters, which also start tables: "BMI,x,y" and "P1 3 4".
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

pub fn decode(mut bytes: Vec<u8>, format: ImageFormat, notes: &mut Vec<String>) -> Result<Picture> {
    let Frame { picture, orientation, more_follow } = match format {
        ImageFormat::Tiff => tiff::first_page(&mut bytes)?,
        ImageFormat::Gif => palette::gif(&bytes)?,
        _ => first_frame(&bytes, format)?,
    };
    if orientation != Orientation::NoTransforms {
        notes.push("turned the image upright, as its orientation tag asks".to_owned());
    }
    if more_follow {
        notes.push(
            "read only the first of several frames; save them as a folder of images to play them all".to_owned(),
        );
    }
    Ok(picture.upright(orientation))
}

fn first_frame(bytes: &[u8], format: ImageFormat) -> Result<Frame> {
    let unreadable = |cause| match cause {
        ImageError::Unsupported(_) => unsupported(format, "an unusual encoding"),
        _ => damaged(format),
    };
    let file = || Cursor::new(bytes);
    let mut reader = ImageReader::with_format(file(), format);
    let mut allowance = Limits::no_limits();
    allowance.max_alloc = Some(2 * limits::DECODED_BYTES);
    reader.limits(allowance);
    let mut decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    check_size(width.into(), height.into(), decoder.color_type().bytes_per_pixel().into())?;
    if format == ImageFormat::Jpeg && is_cut_short(bytes) {
        return Err(damaged(format));
    }
    let orientation = decoder.orientation().map_err(unreadable)?;
    let colours = || DynamicImage::from_decoder(decoder).map_err(unreadable);
    let mut picture = match format {
        ImageFormat::Png if palette::is_in_png(bytes) => {
            palette::png(bytes).ok_or_else(|| damaged(format))?
        }
        ImageFormat::Bmp => palette::bmp(bytes, colours()?),
        _ => Picture::of(colours()?),
    };
    picture.lossy = format == ImageFormat::Jpeg || format == ImageFormat::WebP && is_lossy(bytes);
    let more_follow = match format {
        ImageFormat::Png => PngDecoder::new(file()).and_then(|png| png.is_apng()).unwrap_or(false),
        ImageFormat::WebP => WebPDecoder::new(file()).is_ok_and(|webp| webp.has_animation()),
        _ => false,
    };
    Ok(Frame { picture, orientation, more_follow })
}

/// The name of the first chunk of pixels tells.
fn is_lossy(webp: &[u8]) -> bool {
    webp.windows(4).find(|name| matches!(*name, b"VP8 " | b"VP8L")) == Some(b"VP8 ")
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
