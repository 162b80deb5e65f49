//! Images as masks.

mod decode;
mod grey;
mod select;
mod tiff;

use image::ImageFormat;

use super::Options;
use crate::error::Result;
use crate::geometry::Mask;

pub use decode::format_of;
pub use select::{Levels, Selection};

pub fn read(
    bytes: &[u8],
    format: ImageFormat,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Mask, Selection)> {
    let picture = grey::Grey::new(decode::decode(bytes, format, notes)?);
    select::select(&picture, format == ImageFormat::Jpeg, options, notes)
}
