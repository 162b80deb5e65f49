//! Binary files that are not read, but known: each is refused by name, with a remedy.

use memchr::memmem;

use crate::error::{Error, Result};

/// How a file starts, what else its first bytes have, and what it is.
const BINARY: [(&[u8], &[u8], &str); 15] = [
    (b"PK\x03\x04", b".npy", "a NumPy .npz archive; unzip it, and name one of its .npy files"),
    (b"PK\x03\x04", b"\0", "a workbook or zip archive; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", b"\0", "an Excel workbook; save it as CSV"),
    (b"\x1f\x8b", b"\0", "compressed; pipe it through `gzip -dc`"),
    (b"%PDF-", b"obj", "a PDF document; save the points as CSV"),
    (b"RIFF", b"\0", "a video or a sound; save its frames as PNG"),
    (b"\xff\xfe\0\0", b"", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", b"", "UTF-32 text; save it as UTF-8"),
    (b"ply", b"format binary", "a binary PLY file; save it as ASCII PLY"),
    (b"", b"\nDATA binary", "a binary PCD file; save it as ASCII PCD"),
    (b"LASF", b"\0", "a LAS point cloud; save its x and y as CSV"),
    (b"\x89HDF", b"", "an HDF5 file; save one array of it with numpy.save"),
    (b"MATLAB ", b"MAT-file", "a MATLAB file; save one matrix of it with writematrix"),
    (b"Iout", b"\0", "an ImageJ ROI; use Save As > XY Coordinates"),
    (b"\0\0\0", b"ftyp", "a video, or a HEIC, AVIF or JPEG 2000 image; save its frames as PNG"),
];

pub fn check(bytes: &[u8]) -> Result<()> {
    let head = &bytes[..bytes.len().min(1024)];
    let known = BINARY
        .iter()
        .find(|(start, mark, _)| head.starts_with(start) && memmem::find(head, mark).is_some());
    known.map_or(Ok(()), |(.., what)| Err(Error::input(format!("this file is {what}"))))
}
