//! Images one below the other, cut into the slices that a continuous core takes.

use super::blobs::{plain_scene, scene};
use crate::error::{Error, Result};
use crate::geometry::{Raster, Resolution};
use crate::input::Input;
use crate::protocols::video::{MOST_PIXELS, Scene, Video, VideoFormat};
use crate::protocols::{Control, Controls, Request};

/// The slices, and a note if the images would not all get the belt's threshold. At least one blank
/// line follows the last image, so that every blob ends.
pub fn slices(
    inputs: &[Input],
    video: &Video,
    controls: Controls,
) -> Result<(Vec<Request>, Option<String>)> {
    let grid = video.format.resolution;
    let lines: u64 = inputs.iter().map(|input| u64::from(input.grid().height())).sum();
    if lines * u64::from(grid.width()) > MOST_PIXELS {
        return Err(Error::input(format!(
            "a belt of {lines} lines of {} pixels is too large to simulate; the limit is {MOST_PIXELS} pixels. Send fewer images",
            grid.width()
        )));
    }
    let has_levels = inputs.iter().all(|input| input.levels().is_some());
    let piece = |input: &Input| {
        let resolution = Resolution::new(grid.width(), input.grid().height())?;
        let video = Video { format: VideoFormat { resolution, ..video.format }, ..video.clone() };
        let piece = if has_levels {
            scene(input, &video, controls)
        } else {
            plain_scene(input, &video, controls)
        };
        piece.map_err(|error| error.within(&input.name))
    };
    let pieces: Vec<Scene> = inputs.iter().map(piece).collect::<Result<_>>()?;
    let mut showing = inputs.iter().zip(&pieces).filter(|(input, _)| input.count() > 0);
    let (leader, controls) = showing
        .next()
        .map_or((&inputs[0], pieces[0].controls), |(input, piece)| (input, piece.controls));
    let note = showing.find(|(_, piece)| piece.controls != controls).map(|(other, _)| {
        let side = if controls[Control::Dark] == 1 { "dark" } else { "light" };
        format!(
            "a belt has one threshold, so {} gets that of {}: --threshold {} --foreground {side}",
            other.title(),
            leader.title(),
            controls[Control::Threshold]
        )
    });

    let depth = video.pixel.bytes();
    let mut bytes = Vec::from_iter(pieces.iter().flat_map(|piece| piece.pixels.bytes()).copied());
    let slice_bytes = grid.pixels() as usize * depth;
    let blank = video.blank(&controls).to_le_bytes().into_iter().take(depth).cycle();
    bytes.extend(blank.take(slice_bytes - bytes.len() % slice_bytes));
    let slices = bytes.chunks(slice_bytes).filter_map(|slice| Raster::new(grid, depth, slice));
    Ok((
        slices.map(|pixels| Request::new(Scene { controls, ..Scene::new(pixels) })).collect(),
        note,
    ))
}
