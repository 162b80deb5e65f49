//! TIFF. The `tiff` crate reads only the tags: its own pixel decoder misreads sparse files, panics
//! on tiled planes, and takes some LZW tiles for damaged.

mod chunks;
mod codec;
mod colours;
mod fax;
mod page;
mod pixel_size;

use std::io::Cursor;

use image::ImageFormat::Tiff;
use image::metadata::Orientation;
use tiff::tags::Tag;
use tiff::{TiffError, TiffFormatError};

use super::decode::Frame;
use super::fault::{damaged, unsupported};
use super::upright::upright;
use crate::error::{Error, Result};
use crate::input::number::as_json;
use codec::Codec;
use page::Page;

pub fn is_big(file: &[u8]) -> bool {
    file.starts_with(b"II+\0") || file.starts_with(b"MM\0+")
}

/// A file, open at one of its pages.
pub struct Pages {
    decoder: tiff::decoder::Decoder<Cursor<Vec<u8>>>,
    /// How many frames have been decoded.
    count: u64,
    /// Whether it has just that page.
    is_single: bool,
}

impl Pages {
    pub fn new(file: Vec<u8>) -> Result<Self> {
        let decoder = tiff::decoder::Decoder::new(Cursor::new(file)).map_err(unreadable)?;
        let mut pages = Self { is_single: !decoder.more_images(), decoder, count: 0 };
        // A thumbnail may come before its image, or be all that there is.
        if pages.is_auxiliary()? && !pages.turn().unwrap_or(false) {
            pages.decoder.seek_to_image(0).map_err(unreadable)?;
        }
        Ok(pages)
    }

    /// None after the last.
    pub fn frame(&mut self) -> Result<Option<Frame>> {
        let earlier = self.count;
        self.count += 1;
        if earlier > 0 && !self.is_single && !self.turn()? {
            return Ok(None);
        }
        let mut page = Page::of(self)?;
        if earlier > 0 && self.is_single && !self.move_on(&mut page, earlier) {
            return Ok(None);
        }
        let orientation = Orientation::from_exif(self.first(Tag::Orientation, 1)? as u8);
        let picture = page.picture(page.samples(self.decoder.inner().get_ref())?)?;
        let mut frame = upright(picture, orientation.unwrap_or(Orientation::NoTransforms));
        frame.notes.extend(page.no_data.filter(|value| value.is_finite()).map(|value| {
            format!(
                "its nodata tag marks {}, so no pixel of that value is foreground",
                as_json(value)
            )
        }));
        frame.notes.extend(pixel_size::note(self));
        Ok(Some(frame))
    }

    /// ImageJ writes a large stack as one page, with the other frames right behind its pixels. Moves
    /// `page` on by so many `frames`, if it has more than that.
    fn move_on(&mut self, page: &mut Page, frames: u64) -> bool {
        let text = self.decoder.get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
        let stated =
            text.lines().find_map(|line| line.strip_prefix("images=")?.parse::<u64>().ok());
        let row = (page.size.0 as usize * page.stored * page.bits).div_ceil(8);
        let length = row as u64 * u64::from(page.size.1);
        // A program that saves one frame of a stack may keep its description.
        let room = (self.decoder.inner().get_ref().len() as u64)
            .saturating_sub(page.chunks.first().map_or(0, |chunk| chunk.0));
        let is_stack = matches!(page.codec, Codec::Plain) && room >= 2 * length;
        page.chunks
            .iter_mut()
            .for_each(|(start, _)| *start = start.saturating_add(frames * length));
        is_stack && stated.is_some_and(|stated| frames < stated)
    }

    /// Goes on to the next page that is a frame, if there is one.
    fn turn(&mut self) -> Result<bool> {
        while self.decoder.more_images() {
            self.decoder.next_image().map_err(unreadable)?;
            if !self.is_auxiliary()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the page is a smaller copy of another, or its mask.
    fn is_auxiliary(&mut self) -> Result<bool> {
        Ok(self.first(Tag::NewSubfileType, 0)? & 0b101 != 0)
    }

    fn list(&mut self, tag: Tag) -> Result<Vec<u64>> {
        let tag = Tag::from_u16_exhaustive(tag.to_u16());
        Ok(self.decoder.find_tag_unsigned_vec(tag).map_err(unreadable)?.unwrap_or_default())
    }

    fn first(&mut self, tag: Tag, default: u64) -> Result<u64> {
        Ok(self.list(tag)?.first().copied().unwrap_or(default))
    }
}

fn unreadable(cause: TiffError) -> Error {
    match cause {
        TiffError::UnsupportedError(_)
        | TiffError::FormatError(TiffFormatError::UnknownPredictor(_)) => {
            unsupported(Tiff, "an unusual layout of samples")
        }
        TiffError::FormatError(TiffFormatError::InconsistentSizesEncountered) => {
            unsupported(Tiff, "strips or tiles that do not make one flat image, as in a volume")
        }
        TiffError::LimitsExceeded => unsupported(Tiff, "millions of strips or tiles"),
        _ => damaged(Tiff),
    }
}
