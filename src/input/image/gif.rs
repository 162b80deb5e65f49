//! GIF, whose frames are patches that are painted over each other. The `image` crate does that too,
//! but loses the indices, which are the labels.

use std::io::Cursor;

use gif::{DecodeOptions, Decoder, DisposalMethod};
use image::ImageFormat::Gif;

use super::fault::damaged;
use super::palette::{grey_or_indexed, with_alpha};
use super::picture::Picture;
use super::samples::Samples;
use crate::error::Result;
use crate::input::limits::check_size;

/// An index, and its colour in the frame that painted it.
type Paint = (u8, [u8; 4]);

pub struct Animation {
    decoder: Decoder<Cursor<Vec<u8>>>,
    size: (u32, u32),
    /// What the next frame is painted over; empty before the first.
    screen: Vec<Paint>,
}

impl Animation {
    pub fn new(mut file: Vec<u8>) -> Result<Self> {
        // Some writers stop at the end of the last frame's data, without the trailer.
        if file.ends_with(&[0]) {
            file.push(b';');
        }
        let mut options = DecodeOptions::new();
        options.check_frame_consistency(true);
        let decoder = options.read_info(Cursor::new(file)).map_err(|_| damaged(Gif))?;
        let size = check_size(decoder.width().into(), decoder.height().into(), 1)?;
        Ok(Self { decoder, size, screen: Vec::new() })
    }

    /// None after the last.
    pub fn frame(&mut self) -> Result<Option<Picture>> {
        let patch = match self.decoder.next_frame_info() {
            Ok(Some(patch)) => patch.clone(),
            Ok(None) if !self.screen.is_empty() => return Ok(None),
            _ => return Err(damaged(Gif)),
        };
        let mut indices = vec![0; self.decoder.buffer_size()];
        self.decoder.read_into_buffer(&mut indices).map_err(|_| damaged(Gif))?;
        let clear = patch.transparent.map(usize::from);
        let rgb = self.decoder.palette().map_err(|_| damaged(Gif))?;
        let colours = with_alpha(rgb, |index| if Some(index) == clear { 0 } else { 255 });
        let paint =
            |index: u8| (index, *colours.get(usize::from(index)).unwrap_or(&[0, 0, 0, 255]));
        let backdrop = paint(clear.or(self.decoder.bg_color()).unwrap_or(0) as u8);

        let width = self.size.0 as usize;
        self.screen.resize(width * self.size.1 as usize, backdrop);
        let mut shown = self.screen.clone();
        for (y, row) in (usize::from(patch.top)..).zip(indices.chunks(patch.width.max(1).into())) {
            for (at, &index) in (y * width + usize::from(patch.left)..).zip(row) {
                if Some(index) != patch.transparent {
                    shown[at] = paint(index);
                }
                match patch.dispose {
                    DisposalMethod::Any | DisposalMethod::Keep => self.screen[at] = shown[at],
                    DisposalMethod::Background => self.screen[at] = backdrop,
                    DisposalMethod::Previous => {}
                }
            }
        }
        Ok(Some(picture(self.size, &shown)))
    }
}

/// Of indices, unless frames with palettes of their own have given one index two colours.
fn picture(size: (u32, u32), screen: &[Paint]) -> Picture {
    let mut colours = [[0, 0, 0, 255]; 256];
    screen.iter().for_each(|&(index, colour)| colours[usize::from(index)] = colour);
    match screen.iter().all(|&(index, colour)| colours[usize::from(index)] == colour) {
        true => grey_or_indexed(size, screen.iter().map(|paint| paint.0).collect(), &colours),
        false => Picture::new(size, 4, Samples::Narrow(screen.iter().flat_map(|p| p.1).collect())),
    }
}
