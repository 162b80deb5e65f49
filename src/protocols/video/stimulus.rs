//! Good and broken video frames.

use fastrand::Rng;

use super::{Flaw, Scene, VideoFormat};
use crate::geometry::bound::{collapsing_chain, large_polygon, lopsided_polygon};
use crate::geometry::{Mask, Point, Resolution, shapes};

/// 3840x2160 at one pixel a beat just fits. A longer frame makes `generate` and the testbench slow.
const MOST_SAMPLE_BEATS: usize = 1 << 23;

/// A good frame, now and then after some flawed ones. `draw` makes their pictures.
pub fn frames(
    rng: &mut Rng,
    format: VideoFormat,
    draw: fn(&mut Rng, Resolution) -> Mask,
) -> Vec<Scene> {
    let flaws = match rng.u8(..16) {
        0..=3 => vec![flaw(rng, format)],
        // Only a run of very short frames can fill the queue of a wide core.
        4 => (0..rng.usize(2..40)).map(|_| early_stop(rng, format, 2)).collect(),
        _ => Vec::new(),
    };
    let picture = Scene::of_mask(&draw(rng, format.resolution));
    let flawed = flaws.into_iter().map(|flaw| Scene { flaw: Some(flaw), ..picture.clone() });
    flawed.chain([Scene::of_mask(&draw(rng, format.resolution))]).collect()
}

/// An early start, then one whole frame, or a short line if a whole frame is too long.
pub fn sample(rng: &mut Rng, format: VideoFormat) -> Vec<Scene> {
    let (grid, line) = (format.resolution, format.line_beats());
    let (shown, flaw) = match Resolution::new(grid.width(), 3) {
        Ok(top) if format.whole_frame_beats() > MOST_SAMPLE_BEATS => {
            (top, Some(Flaw::Abandoned { beats: 2 * line + 1 }))
        }
        _ => (grid, None),
    };
    let frame = Scene::of_mask(&Mask::from_points(shown, shapes::uniform(rng, shown, 40)));
    vec![Scene { flaw: Some(Flaw::Cut { beats: line }), ..frame.clone() }, Scene { flaw, ..frame }]
}

/// Frames with one hull. Any byte but zero is foreground, so each bit gets its turn.
pub fn outlines(rng: &mut Rng, format: VideoFormat) -> Vec<Scene> {
    let level = |at: Point, lit| lit << (at.x.wrapping_add(at.y) % 8);
    frames(rng, format, outline).iter().map(|scene| scene.mapped(1, level)).collect()
}

/// A few pixels whose hull is hard to get right.
pub fn outline(rng: &mut Rng, grid: Resolution) -> Mask {
    let count = rng.usize(1..=2 * grid.height() as usize);
    let points = match rng.u8(..14) {
        0 => Vec::new(),
        1 => large_polygon(grid),
        2 => lopsided_polygon(grid),
        3 => collapsing_chain(grid),
        4..=7 => shapes::awkward(rng, grid, count.min(12)),
        8 | 9 => at_top_and_bottom(rng, grid),
        _ => shapes::awkward(rng, grid, count),
    };
    let (mirrored, last_x) = (rng.bool(), grid.far_corner().x);
    let place =
        |point: Point| Point { x: if mirrored { last_x - point.x } else { point.x }, ..point };
    Mask::from_points(grid, points.into_iter().map(place))
}

/// A few pixels in the first and last lines, so that turns are tested on the tallest edges.
fn at_top_and_bottom(rng: &mut Rng, grid: Resolution) -> Vec<Point> {
    let last = grid.far_corner().y;
    let rows = [0, 1, last - 1, last].into_iter();
    rows.flat_map(|y| {
        let count = rng.usize(..3);
        shapes::uniform(rng, grid, count).into_iter().map(move |point| Point { y, ..point })
    })
    .collect()
}

fn flaw(rng: &mut Rng, format: VideoFormat) -> Flaw {
    let (line, rows) = (format.line_beats(), format.resolution.height() as usize);
    let row = [0, rows - 1, rng.usize(..rows)][rng.usize(..3)];
    match rng.u8(..6) {
        0 if line > 1 => Flaw::LineLength { row, beats: rng.usize(1..line) },
        1 => Flaw::LineLength { row, beats: line + rng.usize(1..=2 * line) },
        2 => Flaw::ExtraLines { lines: rng.usize(1..=rows.min(8)) },
        3 => Flaw::Cut { beats: line * rng.usize(1..rows) },
        _ => early_stop(rng, format, format.whole_frame_beats() - 1),
    }
}

/// A frame that stops after at most `most` beats.
fn early_stop(rng: &mut Rng, format: VideoFormat, most: usize) -> Flaw {
    let beats = rng.usize(1..=most.min(format.whole_frame_beats() - 1));
    if rng.bool() && !beats.is_multiple_of(format.line_beats()) {
        Flaw::Abandoned { beats }
    } else {
        Flaw::Cut { beats }
    }
}
