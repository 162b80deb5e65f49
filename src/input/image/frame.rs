//! What every decoder gives: a frame, or a refusal in plain words.

use image::ImageFormat;
use image::metadata::Orientation;

use super::picture::Picture;
use crate::error::Error;

/// The first frame of a file, as it is stored.
pub struct Frame {
    pub picture: Picture,
    pub orientation: Orientation,
    pub more_follow: bool,
}

pub fn damaged(format: ImageFormat) -> Error {
    let name = name_of(format);
    Error::input(format!("this {name} image is damaged or cut short; copy or save it again"))
}

pub fn unsupported(format: ImageFormat, feature: &str) -> Error {
    let name = name_of(format);
    Error::input(format!(
        "this {name} image has {feature}, which hullgen does not read; save it again as PNG"
    ))
}

fn name_of(format: ImageFormat) -> String {
    format!("{format:?}").to_uppercase()
}
