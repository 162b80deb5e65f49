//! Good and broken video frames.

use fastrand::Rng;

use super::shapes;
use crate::engines::protocol::{Flaw, Frame, VideoFormat};
use crate::geometry::Mask;
use crate::geometry::bound::large_polygon;

/// One frame, or a broken one and then a good one.
pub(super) fn frames(rng: &mut Rng, format: VideoFormat) -> Vec<Frame> {
    let broken =
        (rng.u8(..5) == 0).then(|| Frame { flaw: Some(flaw(rng, format)), ..good(rng, format) });
    broken.into_iter().chain([good(rng, format)]).collect()
}

/// An early start and one whole frame.
pub(super) fn sample(rng: &mut Rng, format: VideoFormat) -> Vec<Frame> {
    let board = format.resolution;
    let frame = Frame::whole(Mask::from_points(board, shapes::uniform(rng, board, 40)));
    vec![Frame { flaw: Some(Flaw::Cut { beats: format.line_beats() }), ..frame.clone() }, frame]
}

fn good(rng: &mut Rng, format: VideoFormat) -> Frame {
    let board = format.resolution;
    let count = rng.usize(1..=2 * board.height() as usize);
    let points = match rng.u8(..10) {
        0 => Vec::new(),
        1 => large_polygon(board),
        2..=5 => shapes::awkward(rng, board, count.min(12)),
        _ => shapes::awkward(rng, board, count),
    };
    Frame::whole(Mask::from_points(board, points))
}

fn flaw(rng: &mut Rng, format: VideoFormat) -> Flaw {
    let (line, rows) = (format.line_beats(), format.resolution.height() as usize);
    let row = [0, rows - 1, rng.usize(..rows)][rng.usize(..3)];
    match rng.u8(..3) {
        0 if line > 1 => Flaw::LineLength { row, beats: rng.usize(1..line) },
        1 => Flaw::LineLength { row, beats: line + rng.usize(1..=line) },
        _ => Flaw::Cut { beats: rng.usize(1..line * rows) },
    }
}
