//! An input as a scene for the `blobs` engine, and its blobs in software.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::geometry::blobs::{Blob, Connectivity, Outline, find_blobs};
use crate::geometry::{Mask, Resolution};
use crate::input::{Content, Input, Levels};
use crate::protocols::blobs::{Controls, Scene, Shading};
use crate::protocols::hulls::check_on_grid;
use crate::protocols::video::Frame;

/// Points far apart would need a mask larger than that of any image that is read.
const MOST_PIXELS: u64 = 1 << 28;

/// `input` in the top left corner of `grid`, in its own levels if it has kept them.
pub fn scene(input: &Input, grid: Resolution, min_pixels: u32) -> Result<Scene> {
    let frame = Frame::whole(mask_on(input, grid)?.into_owned());
    // With a threshold of zero, no level is background to pad with.
    let Some(levels) = input.levels().filter(|levels| levels.threshold > 0) else {
        return Ok(Scene::flat(frame, min_pixels));
    };
    let controls = Controls { threshold: levels.threshold, dark: levels.dark, min_pixels };
    let shading = Shading::Own(padded(levels, input.grid(), grid).into());
    Ok(Scene { frame, controls, shading })
}

/// The blobs of `input` that have at least `min_pixels`, in the order that a scan meets them.
pub fn blobs_of(
    input: &Input,
    connectivity: Connectivity,
    outline: Outline,
    min_pixels: u32,
) -> Result<Vec<Blob>> {
    let grid = input.grid();
    if u64::from(grid.width()) * u64::from(grid.height()) > MOST_PIXELS {
        return Err(Error::input(format!(
            "its points span {grid} pixels, and the limit for blobs is {MOST_PIXELS}; bring them closer with --scale"
        )));
    }
    if outline == Outline::Corners && grid.width().max(grid.height()) == Resolution::LONGEST_SIDE {
        return Err(Error::input(format!(
            "at {grid}, the last pixel's corner does not fit 16 bits; crop the image, or use --outline centres"
        )));
    }
    let blobs = find_blobs(&*mask_on(input, grid)?, connectivity, outline);
    Ok(blobs.filter(|blob| blob.pixels >= u64::from(min_pixels)).collect())
}

fn mask_on(input: &Input, grid: Resolution) -> Result<Cow<'_, Mask>> {
    check_on_grid(&input.candidates(), grid)?;
    Ok(match &input.content {
        Content::Mask(mask) if mask.resolution() == grid => Cow::Borrowed(mask),
        Content::Mask(mask) => Cow::Owned(Mask::from_points(grid, mask.points())),
        Content::Points(points) => Cow::Owned(Mask::from_points(grid, points.iter().copied())),
    })
}

/// The levels of an image of `size`, cut to `grid` or filled up with background.
fn padded(levels: &Levels, size: Resolution, grid: Resolution) -> Vec<u8> {
    let background = if levels.dark { u8::MAX } else { 0 };
    let (own_width, width) = (size.width() as usize, grid.width() as usize);
    let mut pixels = vec![background; width * grid.height() as usize];
    let shared = width.min(own_width);
    for (line, own) in pixels.chunks_mut(width).zip(levels.pixels.chunks(own_width)) {
        line[..shared].copy_from_slice(&own[..shared]);
    }
    pixels
}
