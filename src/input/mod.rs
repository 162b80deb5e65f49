//! Point files and images, as people save them. The content tells the format, not the name.

mod axes;
mod binary;
mod collect;
mod content;
mod folder;
mod foreign;
mod grid;
mod image;
mod json;
mod limits;
mod mesh;
mod npy;
mod number;
mod options;
mod placement;
mod points;
mod qhull;
mod script;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tsplib;
mod wkt;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Error, Result};
use crate::geometry::{Mask, Point};
use crate::protocols::operations::Operation;

use self::image::Picture;
use text::Source;

pub use self::image::{Levels, Selection};
pub use folder::expand;
pub use options::Options;
pub use placement::Placement;
pub use text::counted;

/// What a file holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// Grid points in the file's order, repeats included.
    Points(Vec<Point>),
    Mask(Mask),
}

/// A file that has been read.
#[derive(Clone, Debug)]
pub struct Input {
    /// The path as the user gave it, or "standard input".
    pub name: String,
    pub content: Content,
    pub placement: Placement,
    /// Every choice made and everything skipped while reading, without the file's name.
    pub notes: Vec<String>,
    /// How an image became a mask.
    pub selection: Option<Selection>,
}

impl Input {
    /// An 8-bit image of brightness as a camera would send it, if `keep_levels` was set.
    pub fn levels(&self) -> Option<&Levels> {
        self.selection.as_ref()?.levels.as_ref()
    }

    /// What to tell someone who looks for blobs, if the mask joins several labels.
    pub fn merged_labels_note(&self) -> Option<String> {
        let labels = self.selection.as_ref()?.labels.len();
        (labels > 1).then(|| {
            format!("its {labels} labels are one foreground, so labels that touch merge into one blob; --label picks one")
        })
    }
}

/// Reads a point file or an image; `-` is standard input.
pub fn read(path: &Path, options: &Options) -> Result<Input> {
    let name = name_of(path);
    parse(&name, read_bytes(path)?, options).map_err(|error| error.within(&name))
}

/// Reads a text file in any common encoding, with every line ending in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    let (text, _) = text::decode(read_bytes(path)?).map_err(|error| error.within(name_of(path)))?;
    Ok(text)
}

/// Reads an operation script.
pub fn read_script(path: &Path) -> Result<Vec<Operation>> {
    script::parse(&read_text(path)?).map_err(|error| error.within(name_of(path)))
}

fn parse(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Input> {
    let mut notes = Vec::new();
    let (content, placement, selection) = match decode(name, bytes, options, &mut notes)? {
        Decoded::Picture(picture) => {
            options.check_for_image()?;
            let (mask, selection) = image::select(&picture, options, &mut notes)?;
            (Content::Mask(mask), Placement::default(), Some(selection))
        }
        Decoded::Points((points, placement)) => (Content::Points(points), placement, None),
    };
    Ok(Input { name: name.to_owned(), content, placement, notes, selection })
}

enum Decoded {
    Picture(Picture),
    Points((Vec<Point>, Placement)),
}

fn decode(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Decoded> {
    if let Some(format) = image::format_of(&bytes) {
        return image::decode(bytes, format, notes).map(Decoded::Picture);
    }
    if npy::matches(&bytes) {
        let array = npy::Array::read(&bytes)?;
        drop(bytes);
        if let Some(picture) = array.picture(options)? {
            return Ok(Decoded::Picture(picture));
        }
        options.check_for_points()?;
        let parse =
            |sink: &mut dyn collect::Sink, notes: &mut _| array.points(options, sink, notes);
        return points::place(options, notes, parse).map(Decoded::Points);
    }
    let (text, legacy) = text::decode(bytes)?;
    if let Some(picture) = grid::picture(&text, options, notes)? {
        return Ok(Decoded::Picture(picture));
    }
    options.check_for_points()?;
    let xyz = Path::new(name).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xyz"));
    points::read(Source { text: &text, legacy, xyz }, options, notes).map(Decoded::Points)
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_owned() } else { path.display().to_string() }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let name = name_of(path);
    let unreadable = |cause: io::Error| Error::file("read", Path::new(&name), &cause);
    let check_size = |size| limits::check_file_size(size).map_err(|error| error.within(&name));

    let mut bytes = Vec::new();
    let source: Box<dyn Read> = if is_standard_input(path) {
        Box::new(io::stdin().lock())
    } else if path.is_dir() {
        return Err(Error::input(format!("{name} is a folder; name a file in it")));
    } else {
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        check_size(size)?;
        bytes.reserve_exact(size as usize);
        Box::new(file)
    };
    // A pipe states no size, so it is cut off just past the limit.
    let mut bounded = source.take(limits::FILE_BYTES + 1);
    bounded.read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

/// An error on a line, which counts from 1.
fn on_line(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::input(format!("line {line}: {cause}"))
}
