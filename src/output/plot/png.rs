//! SVG to PNG.

use std::fmt::Display;

use crc::{CRC_32_ISO_HDLC, Crc};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Resolvers, Tree};

use super::SIGNATURE;
use super::fonts::FONTS;
use crate::error::{Error, Result};

/// PNG pixels to an SVG unit; enough for a dense screen.
const ZOOM: f32 = 2.0;

pub fn from_svg(svg: &str) -> Result<Vec<u8>> {
    let resolvers = Resolvers { font: &FONTS, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers).map_err(failure)?;
    let size = tree.size().to_int_size().scale_by(ZOOM);
    let mut pixmap = size
        .and_then(|size| Pixmap::new(size.width(), size.height()))
        .ok_or_else(|| failure("it has no area"))?;
    let zoom = Transform::from_scale(ZOOM, ZOOM);
    resvg::render(&tree, zoom, &mut pixmap.as_mut());
    pixmap.encode_png().map(signed).map_err(failure)
}

/// Adds a text chunk after the header chunk, which always ends at byte 33.
fn signed(mut png: Vec<u8>) -> Vec<u8> {
    const HEADER_END: usize = 33;
    let text = format!("Comment\0{SIGNATURE}");
    let chunk = [b"tEXt", text.as_bytes()].concat();
    let checksum = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&chunk);
    let framed = [&(text.len() as u32).to_be_bytes(), &chunk[..], &checksum.to_be_bytes()].concat();
    png.splice(HEADER_END..HEADER_END, framed);
    png
}

fn failure(cause: impl Display) -> Error {
    Error::input(format!("cannot draw the picture as PNG: {cause}; ask for .svg instead"))
}
