//! Binary files that are not read. Their first bytes refuse them, by name if they are known.

use memchr::memmem;

use super::on_line;
use super::source::Source;
use super::text::line_at;
use crate::error::{Error, Result};

pub const UNKNOWN: &str = "binary data; expected text, a NumPy array, Y4M video, or a PNG, PBM/PGM, BMP, TIFF, GIF, WebP or JPEG image";
const VIDEO: &str = "a video";

/// How a file starts, what else its first bytes have, and what it is.
const BINARY: [(&[u8], &[u8], &str); 25] = [
    (b"PK\x03\x04", b".npy", "a NumPy .npz archive; unzip it, and name one of its .npy files"),
    (b"PK\x03\x04", b"\0", "a workbook or zip archive; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", b"\0", "an Excel workbook; save it as CSV"),
    (b"\x1f\x8b", b"\0", "compressed; pipe it through `gzip -dc`"),
    (b"%PDF-", b"obj", "a PDF document; save the points as CSV"),
    (b"RIFF", b"AVI ", VIDEO),
    (b"\x1a\x45\xdf\xa3", b"", VIDEO),
    (b"\0\0\x01\xba", b"", VIDEO),
    (b"FLV\x01", b"", VIDEO),
    (b"\x30\x26\xb2\x75", b"", VIDEO),
    (b"\xff\xfe\0\0", b"", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", b"", "UTF-32 text; save it as UTF-8"),
    (b"ply", b"format binary", "a binary PLY file; save it as ASCII PLY"),
    (b"", b"\nDATA binary", "a binary PCD file; save it as ASCII PCD"),
    (b"LASF", b"\0", "a LAS point cloud; save its x and y as CSV"),
    (b"\x89HDF", b"", "an HDF5 file; save one array of it with numpy.save"),
    (b"MATLAB ", b"MAT-file", "a MATLAB file; save one matrix of it with writematrix"),
    (b"Iout", b"\0", "an ImageJ ROI; use Save As > XY Coordinates"),
    (b"\0\0\0", b"ftyphei", "a HEIC image; save it as PNG"),
    (b"\0\0\0", b"ftypmif1", "a HEIC or AVIF image; save it as PNG"),
    (b"\0\0\0", b"ftypavif", "an AVIF image; save it as PNG"),
    (b"\0\0\0", b"ftypjp", "a JPEG 2000 image; save it as PNG"),
    (b"\0\0\0", b"ftypjxl", "a JPEG XL image; save it as PNG"),
    (b"\0\0\0", b"ftyp", VIDEO),
    (b"\0\0\0", b"mdat", VIDEO),
];

pub fn check_known(source: &Source) -> Result<()> {
    let head = &source.head[..source.head.len().min(1024)];
    let known = BINARY
        .iter()
        .find(|(start, mark, _)| head.starts_with(start) && memmem::find(head, mark).is_some());
    match known.map(|&(.., what)| what).or(is_transport_stream(head).then_some(VIDEO)) {
        None => Ok(()),
        Some(VIDEO) => Err(Error::input(format!(
            "this file is a video; decode it with `ffmpeg -v error -i {} -pix_fmt yuv420p -f yuv4mpegpipe - | hullgen blobs -`",
            for_ffmpeg(&source.name)
        ))),
        Some(what) => Err(Error::input(format!("this file is {what}"))),
    }
}

/// MPEG-TS has packets of 188 bytes that start with `G`. A camcorder puts four bytes before each.
fn is_transport_stream(head: &[u8]) -> bool {
    let has_packets =
        |lead: usize| (0..4).all(|n| head.get(lead + n * (188 + lead)) == Some(&b'G'));
    head.contains(&0) && (has_packets(0) || has_packets(4))
}

/// Refuses a file whose `head` is not text of a byte a character.
pub fn check_unknown(head: &[u8]) -> Result<()> {
    const LONG_LINE: usize = 4096;
    let count = |test: fn(&u8) -> bool| head.iter().filter(|byte| test(byte)).count();
    let lacks = |bytes: &[u8]| !head.iter().any(|byte| bytes.contains(byte));
    let controls = count(|byte| matches!(byte, 1..=8 | 14..=25 | 28..=31));
    // Raw pixels need not have a control character, but they have no lines or separators.
    let is_raw = head.len() >= LONG_LINE
        && lacks(b"\n\r\"")
        && (lacks(b" \t,;([") || 2 * count(|byte| !byte.is_ascii()) > head.len());
    let zero_line = memchr::memchr(0, head).map(|offset| line_at(head, offset));
    if is_raw || controls > 2 && 32 * controls > head.len() || zero_line == Some(1) {
        return Err(Error::input(UNKNOWN));
    }
    zero_line.map_or(Ok(()), |line| Err(on_line(line, UNKNOWN)))
}

/// A file's name as one word of a shell, which ffmpeg does not take for a protocol.
fn for_ffmpeg(name: &str) -> String {
    let prefix = if name.contains(':') { "file:" } else { "" };
    match shlex::try_quote(name) {
        Ok(word) if name != "standard input" && !name.contains(char::is_control) => {
            format!("{prefix}{word}")
        }
        _ => "FILE".to_owned(),
    }
}
