//! Palette images with their indices, which are the labels. The `image` crate hands out only colours.

use std::io::Cursor;

use image::DynamicImage;
use image::codecs::bmp::BmpDecoder;
use rustc_hash::FxHashMap;

use super::picture::Picture;
use super::samples::Samples;
use crate::input::limits;

pub fn is_in_png(file: &[u8]) -> bool {
    const COLOUR_TYPE: usize = 25;
    file.get(COLOUR_TYPE) == Some(&(png::ColorType::Indexed as u8))
}

/// The caller has checked the size.
pub fn png(file: &[u8]) -> Option<Picture> {
    let allowance = png::Limits { bytes: limits::DECODED_BYTES as usize };
    let mut reader =
        png::Decoder::new_with_limits(Cursor::new(file), allowance).read_info().ok()?;
    let mut packed = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut packed).ok()?;
    let info = reader.info();
    let alphas = info.trns.as_deref().unwrap_or_default();
    let colours = with_alpha(info.palette.as_deref()?, |at| alphas.get(at).copied().unwrap_or(255));
    let packed = &packed[..frame.buffer_size()];
    let indices = Samples::unpacked(packed, frame.width as usize, frame.bit_depth as usize);
    Some(Picture::indexed(
        (frame.width, frame.height),
        indices.map(|at| at as u8).collect(),
        &colours,
    ))
}

/// Finds the indices again from the decoded colours. Of equal colours, the first counts.
pub fn bmp(file: &[u8], decoded: DynamicImage) -> Picture {
    let indexed = || {
        let decoder = BmpDecoder::new(Cursor::new(file)).ok()?;
        let rgb = decoder.get_palette()?;
        let index_of: FxHashMap<_, _> = rgb.iter().zip(0..=u8::MAX).rev().collect();
        let pixels = decoded.as_rgb8()?.pixels();
        let indices = pixels.map(|pixel| index_of.get(&pixel.0).copied()).collect::<Option<_>>()?;
        let size = (decoded.width(), decoded.height());
        Some(grey_or_indexed(size, indices, &with_alpha(rgb.as_flattened(), |_| 255)))
    };
    indexed().unwrap_or_else(|| Picture::of(decoded))
}

pub fn with_alpha(rgb: &[u8], alpha: impl Fn(usize) -> u8) -> Vec<[u8; 4]> {
    let colours = rgb.as_chunks().0.iter().enumerate();
    colours.map(|(index, &[red, green, blue])| [red, green, blue, alpha(index)]).collect()
}

/// GIF and BMP can store grey only through a palette, whose indices then mean nothing.
pub fn grey_or_indexed(size: (u32, u32), indices: Vec<u8>, colours: &[[u8; 4]]) -> Picture {
    let grey = |&index: &u8| match colours.get(usize::from(index)) {
        Some(&[red, green, blue, 255]) if red == green && green == blue => Some(red),
        _ => None,
    };
    match indices.iter().map(grey).collect() {
        Some(levels) => Picture::new(size, 1, Samples::Narrow(levels)),
        None => Picture::indexed(size, indices, colours),
    }
}
