//! Pictures: a hull over its input, and a chart of designs. Both are SVG, or PNG drawn from it.

mod blobs;
mod canvas;
mod chart;
mod cover;
mod fonts;
mod hull;
mod labels;
mod measures;
mod photo;
mod png;
#[cfg(test)]
mod tests;
mod view;

use std::path::Path;

use crate::error::{Error, Result};

pub use blobs::BlobPlot;
pub use chart::{Chart, Mark};
pub use hull::Plot;

/// Written near the start of every picture. `--plot` replaces only a file that names hullgen.
const SIGNATURE: &str = "Drawn by hullgen";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Png,
}

impl Format {
    /// The format that a file's extension asks for.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(Self::Svg),
            Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(Self::Png),
            _ => Err(Error::input(format!(
                "cannot tell what kind of picture {} should be; end its name in .svg or .png",
                path.display()
            ))),
        }
    }

    /// `text` as this format can draw it. The viewer of an SVG has fonts of its own.
    fn drawable(self, text: &str) -> String {
        match self {
            Self::Svg => text.to_owned(),
            Self::Png => fonts::FONTS.drawable(text),
        }
    }

    fn encode(self, svg: String) -> Result<Vec<u8>> {
        match self {
            Self::Svg => Ok(svg.into_bytes()),
            Self::Png => png::from_svg(&svg),
        }
    }
}
