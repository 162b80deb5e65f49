//! What a board says that it holds.

use crate::design::Design;
use crate::design::VERSION;
use crate::engines::{Kind, Settings};
use crate::error::{Error, Result};

/// The wire format's version. In every version it is the first byte of the identity.
pub const FORMAT: u8 = 1;

pub struct Identity {
    /// The release of hullgen that built the bitstream.
    pub version: String,
    pub design: Design,
}

impl Identity {
    /// The format, then text such as `0.1.0 wrap --resolution 640x480 --points 32 --digits 1`.
    pub fn encode(design: &Design) -> Vec<u8> {
        [FORMAT].into_iter().chain(format!("{VERSION} {design}").bytes()).collect()
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let remedy = "build the bitstream again with this hullgen";
        let (&format, text) = bytes.split_first().unwrap_or((&0, &[]));
        if format != FORMAT {
            return Err(Error::tool(format!(
                "the board speaks link format {format}, and this hullgen speaks {FORMAT}; {remedy}"
            )));
        }
        let text = String::from_utf8_lossy(text);
        Self::parse(&text).ok_or_else(|| {
            Error::tool(format!(
                "the board holds {text:?}, which hullgen {VERSION} does not know; {remedy}"
            ))
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let (version, design) = text.split_once(' ')?;
        let (engine, flags) = design.split_once(' ')?;
        let settings = Settings::from_flags(flags).ok()?;
        let design =
            Design::new(Kind::named(engine).ok()?, &settings, &Settings::default()).ok()?;
        // A flag that was ignored, or a default that was filled in, would make this another design.
        let is_exact = text == format!("{version} {design}");
        let is_printable = version.bytes().all(|letter| letter.is_ascii_graphic());
        (is_exact && is_printable).then(|| Self { version: version.to_owned(), design })
    }
}
