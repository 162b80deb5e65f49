//! Turns a picture as its orientation tag asks.

use image::metadata::Orientation;

use super::colour::Chroma;
use super::decode::Frame;
use super::picture::Picture;
use super::samples::Samples;

pub fn upright(mut picture: Picture, orientation: Orientation) -> Frame {
    let (transposed, from_right, from_bottom) = match orientation {
        Orientation::NoTransforms => return picture.into(),
        Orientation::FlipHorizontal => (false, true, false),
        Orientation::Rotate180 => (false, true, true),
        Orientation::FlipVertical => (false, false, true),
        Orientation::Rotate90FlipH => (true, false, false),
        Orientation::Rotate90 => (true, false, true),
        Orientation::Rotate270FlipH => (true, true, true),
        Orientation::Rotate270 => (true, true, false),
    };
    let (columns, rows) = (picture.width as usize, picture.height as usize);
    let (width, height) = if transposed { (rows, columns) } else { (columns, rows) };
    let turned = |samples: &Samples, channels| {
        samples.gathered([height, width, channels], |[y, x, channel]| {
            let (x, y) = if transposed { (y, x) } else { (x, y) };
            let x = if from_right { columns - 1 - x } else { x };
            let y = if from_bottom { rows - 1 - y } else { y };
            (y * columns + x) * channels + channel
        })
    };
    picture.samples = turned(&picture.samples, picture.channels);
    // Only video shares colour between pixels, and it has no orientation.
    let turn = |c: Chroma| Chroma { planes: c.planes.map(|plane| turned(&plane, 1)), ..c };
    picture.chroma = picture.chroma.map(turn);
    (picture.width, picture.height) = (width as u32, height as u32);
    Frame {
        picture,
        notes: vec!["turned the image upright, as its orientation tag asks".to_owned()],
    }
}
