//! What a flood fill says of an answer.

use std::collections::BTreeSet;

use super::RecordFormat;
use super::demand::{self, Demand};
use super::packet::Packet;
use crate::geometry::blobs::{Blob, find_blobs};
use crate::geometry::{Mask, from_smallest};
use crate::protocols::video::{Flaw, Scene};
use crate::protocols::{Answer, Control, Status};

/// A core may push a line's two ends before it has freed the vertices that they hide.
const SPARE_VERTICES: usize = 2;

/// What is wrong with `answer`, in words that follow "the model". `mask` is the scene's foreground.
pub fn objection(
    format: RecordFormat,
    scene: &Scene,
    mask: &Mask,
    answer: &Answer,
) -> Option<String> {
    let Some(Packet { blobs, status }) = Packet::read(answer) else {
        return Some(format!("answers {answer}, which is not whole records and their trailer"));
    };
    let due = if scene.is_broken() { Status::Malformed } else { Status::Ok };
    let fits = |used: Demand| {
        used.labels <= format.labels && used.vertices + SPARE_VERTICES <= format.pool
    };
    if (status, due) == (Status::Overflow, Status::Ok) {
        if demand::peaks(mask, format.connectivity).all(fits) {
            return Some("answers overflow, but the labels and the pool suffice".to_owned());
        }
    } else if status != due {
        return Some(format!("answers {status}, but the reference answers {due}"));
    }
    let open_from = broken_line(format, scene.flaw);
    let mut unsent: BTreeSet<_> = find_blobs(mask, format.connectivity, format.outline)
        .filter(|blob| blob.pixels >= u64::from(scene.controls[Control::MinPixels]))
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
fn broken_line(format: RecordFormat, flaw: Option<Flaw>) -> Option<usize> {
    match flaw? {
        Flaw::LineLength { row, .. } => Some(row),
        Flaw::Cut { beats } | Flaw::Abandoned { beats } => {
            Some((beats - 1) / format.video.line_beats())
        }
        Flaw::ExtraLines { .. } => None,
    }
}
