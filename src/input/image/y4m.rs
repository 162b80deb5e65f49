//! YUV4MPEG2 video: a line of tags, then a line and the raw planes for each frame. The `y4m` crate
//! lacks 16 bits, and cannot tell a frame that is cut short from the end of the video.

use std::io::{BufRead, Read};

use super::colour::Chroma;
use super::picture::Picture;
use super::samples::Samples;
use crate::error::{Error, Result};
use crate::input::limits::check_size;
use crate::input::source::{Stream, unreadable};
use crate::input::text::quoted;

pub const SIGNATURE: &[u8] = b"YUV4MPEG2 ";

/// How a `C` tag starts, the pixels across and down that share a colour, and the planes.
const LAYOUTS: [(&str, [usize; 2], usize); 6] = [
    ("mono", [1, 1], 1),
    ("420", [2, 2], 3),
    ("422", [2, 1], 3),
    ("411", [4, 1], 3),
    ("444alpha", [1, 1], 4),
    ("444", [1, 1], 3),
];

pub struct Video {
    stream: Stream,
    size: (u32, u32),
    shared: [usize; 2],
    planes: usize,
    bits: u32,
    full_range: bool,
}

impl Video {
    pub fn new(mut stream: Stream) -> Result<Self> {
        let header = line(&mut stream)?;
        let tag = |name: &str| header.split_whitespace().skip(1).find_map(|t| t.strip_prefix(name));
        let side = |name| tag(name)?.parse().ok();
        let (Some(width), Some(height), true) = (side("W"), side("H"), header.ends_with('\n'))
        else {
            return Err(Error::input("this Y4M video's header is damaged; make it again"));
        };
        let colours = tag("C").unwrap_or("420");
        let layout = LAYOUTS.iter().find_map(|&(name, shared, planes)| {
            let bits: u32 = match colours.strip_prefix(name)? {
                "" | "jpeg" | "mpeg2" | "paldv" => 8,
                depth => depth.trim_start_matches('p').parse().ok()?,
            };
            (8..=16).contains(&bits).then_some((shared, planes, bits))
        });
        let (shared, planes, bits) = layout.ok_or_else(|| {
            Error::input(format!(
                "this Y4M video has the colour space {}, which hullgen does not read; give ffmpeg `-pix_fmt yuv420p`",
                quoted(colours)
            ))
        })?;
        let size = check_size(width, height, planes as u64 * u64::from(bits.div_ceil(8)))?;
        Ok(Self {
            size,
            shared,
            planes,
            bits,
            full_range: tag("XCOLORRANGE=") == Some("FULL"),
            stream,
        })
    }

    /// The picture is the luma. None at the end of the video.
    pub fn frame(&mut self) -> Result<Option<Picture>> {
        match line(&mut self.stream)? {
            start if start.is_empty() => return Ok(None),
            start if start.starts_with("FRAME") && start.ends_with('\n') => {}
            _ => return Err(cut_short()),
        }
        let (width, height) = (self.size.0 as usize, self.size.1 as usize);
        let mut picture = Picture::new(self.size, 1, self.plane(width * height)?);
        picture.white = Some(f64::from((1 << self.bits) - 1));
        picture.video = true;
        if self.planes > 1 {
            let Self { shared, bits, full_range, .. } = *self;
            let count = width.div_ceil(shared[0]) * height.div_ceil(shared[1]);
            let planes = [self.plane(count)?, self.plane(count)?];
            picture.chroma = Some(Chroma { planes, shared, bits, full_range });
        }
        if self.planes > 3 {
            self.plane(width * height)?;
        }
        Ok(Some(picture))
    }

    fn plane(&mut self, samples: usize) -> Result<Samples> {
        let length = samples * self.bits.div_ceil(8) as usize;
        let mut bytes = Vec::with_capacity(length);
        (&mut self.stream).take(length as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        match self.bits {
            _ if bytes.len() < length => Err(cut_short()),
            8 => Ok(Samples::Narrow(bytes)),
            _ => Ok(Samples::Wide(
                bytes.as_chunks().0.iter().map(|&b| u16::from_le_bytes(b)).collect(),
            )),
        }
    }
}

fn line(stream: &mut Stream) -> Result<String> {
    const LONGEST: u64 = 4096;
    let mut bytes = Vec::new();
    stream.take(LONGEST).read_until(b'\n', &mut bytes).map_err(unreadable)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn cut_short() -> Error {
    Error::input("this Y4M video is damaged or cut short; copy or make it again")
}
