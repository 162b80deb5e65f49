//! What a flood fill says of an answer.

use std::collections::BTreeSet;

use super::packet::Packet;
use super::{BlobFormat, Scene, most_open_blobs};
use crate::geometry::blobs::{Blob, find_blobs};
use crate::geometry::{Mask, Point, from_smallest};
use crate::protocols::video::Flaw;
use crate::protocols::{Answer, Status};

/// What is wrong with `answer`, in words that follow "the model".
pub fn objection(format: BlobFormat, scene: &Scene, answer: &Answer) -> Option<String> {
    let Some(Packet { blobs, status }) = Packet::read(answer) else {
        return Some(format!("answers {answer}, which is not whole records and their trailer"));
    };
    let due = if scene.frame.is_broken() { Status::Malformed } else { Status::Ok };
    let may_overflow = || due == Status::Ok && !surely_fits(format, &scene.frame.mask);
    if status != due && !(status == Status::Overflow && may_overflow()) {
        return Some(format!("answers {status}, but the reference answers {due}"));
    }
    let open_from = broken_line(format, scene.frame.flaw);
    let mut unsent: BTreeSet<_> =
        find_blobs(&scene.frame.mask, format.connectivity, format.outline)
            .filter(|blob| blob.pixels >= u64::from(scene.controls.min_pixels))
            .filter(|blob| open_from.is_none_or(|line| usize::from(blob.bounds[1].y) < line))
            .collect();
    let mut sent = blobs.into_iter().map(|blob| Blob { hull: from_smallest(&blob.hull), ..blob });
    if let Some(wrong) = sent.find(|blob| !unsent.remove(blob)) {
        return Some(format!("sends {wrong}, which the flood fill does not find"));
    }
    let missed = unsent.first().filter(|_| status == Status::Ok)?;
    Some(format!("misses {missed}, which the flood fill finds"))
}

/// The last line of which a core sees anything, if the frame breaks.
fn broken_line(format: BlobFormat, flaw: Option<Flaw>) -> Option<usize> {
    match flaw? {
        Flaw::LineLength { row, .. } => Some(row),
        Flaw::Cut { beats } | Flaw::Abandoned { beats } => {
            Some((beats - 1) / format.video.line_beats())
        }
        Flaw::ExtraLines { .. } => None,
    }
}

/// An open blob has a run in one of two adjacent lines, and each run gives at most two vertices.
fn surely_fits(format: BlobFormat, mask: &Mask) -> bool {
    let mut runs = vec![0; mask.resolution().height() as usize];
    let starts_run = |at: &Point| at.x == 0 || !mask.get(Point::new(at.x - 1, at.y));
    mask.points().filter(starts_run).for_each(|start| runs[usize::from(start.y)] += 1);
    let open = runs.windows(2).map(|pair| pair[0] + pair[1]).max().unwrap_or(0);
    open.min(most_open_blobs(mask.resolution())) <= format.labels
        && 2 * runs.iter().sum::<usize>() <= format.pool
}
