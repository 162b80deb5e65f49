//! What the JPEG decoder does not tell: it takes the codings that it lacks for damage, and paints
//! missing rows grey, which would pass for part of the picture.

use image::ImageFormat::Jpeg;
use memchr::memmem;

use super::fault::{damaged, unsupported};
use crate::error::Result;

pub fn check(file: &[u8]) -> Result<()> {
    let (start_of_scan, end_of_image) = (b"\xff\xda", b"\xff\xd9");
    // Stepping over the segments before the first scan also steps over any thumbnail.
    let mut rest = &file[2..];
    while let [0xff, marker, high, low, bits, ..] = *rest
        && !rest.starts_with(start_of_scan)
    {
        let length = match marker {
            0xc0..=0xc2 if bits == 12 => return Err(unsupported(Jpeg, "12-bit samples")),
            0xc3 | 0xc5..=0xc7 => return Err(unsupported(Jpeg, "lossless or hierarchical coding")),
            0xc9..=0xcf => return Err(unsupported(Jpeg, "arithmetic coding")),
            0xff => 1,
            _ => 2 + usize::from(u16::from_be_bytes([high, low])),
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    memmem::find(rest, end_of_image).map(drop).ok_or_else(|| damaged(Jpeg))
}
