//! What a flood fill says of each answer.

use std::collections::BTreeSet;

use super::RecordFormat;
use super::demand::{self, Demand};
use super::packet::Packet;
use crate::geometry::blobs::Blob;
use crate::geometry::{Mask, Resolution, from_smallest};
use crate::protocols::video::{Flaw, Scene};
use crate::protocols::{Answer, Control, Status};

/// A core may push a line's two ends before it has freed the vertices that they hide.
const SPARE_VERTICES: usize = 2;

/// Judges the frames that follow a reset, in turn.
pub struct Reference {
    format: RecordFormat,
    /// On a belt: the foreground of each frame so far.
    belt: Vec<Mask>,
    /// How many of those came before the end of the latest fault.
    lost: usize,
}

/// What one frame must be answered with, unless it overflows or breaks.
struct Due {
    /// The frame's foreground. On a belt it lies below that of the two frames before it: once as
    /// far as they count, and once with what a core may still hold of them after a fault.
    windows: Vec<Mask>,
    /// The line of the window on which the frame starts.
    top: u16,
    blobs: Vec<Blob>,
    status: Status,
}

impl Reference {
    pub fn new(format: RecordFormat) -> Self {
        Self { format, belt: Vec::new(), lost: 0 }
    }

    /// What is wrong with `answer`, in words that follow "the model". `mask` is the scene's foreground.
    pub fn objection(&mut self, scene: &Scene, mask: Mask, answer: &Answer) -> Option<String> {
        let Some(Packet { blobs, status }) = Packet::read(answer) else {
            return Some(format!("answers {answer}, which is not whole records and their trailer"));
        };
        let format = self.format;
        let Due { windows, top, blobs: found, status: due } = if format.is_continuous {
            self.due_on_belt(mask)
        } else {
            Due {
                blobs: format.search().blobs(&mask).collect(),
                windows: vec![mask],
                top: 0,
                status: Status::Ok,
            }
        };
        if status == Status::Overflow || scene.flaw.is_some() {
            self.lost = self.belt.len();
        }
        let due = if scene.is_broken() { Status::Malformed } else { due };
        let fits = |used: Demand| {
            used.labels <= format.labels && used.vertices + SPARE_VERTICES <= format.pool
        };
        if status == Status::Overflow && due != Status::Malformed {
            let peaks = |window| demand::peaks(window, format.connectivity).skip(top.into());
            if windows.iter().flat_map(peaks).all(fits) {
                return Some("answers overflow, but the labels and the pool suffice".to_owned());
            }
        } else if status != due {
            return Some(format!("answers {status}, but the reference answers {due}"));
        }
        // In a packet of a belt, the frame's own lines follow those of one frame.
        let open_from = self.broken_line(scene.flaw).map(|line| line + usize::from(top / 2));
        let mut unsent: BTreeSet<_> = (found.into_iter())
            .filter(|blob| blob.pixels >= u64::from(scene.controls[Control::MinPixels]))
            .filter(|blob| open_from.is_none_or(|line| usize::from(blob.bounds[1].y) < line))
            .collect();
        let mut sent =
            blobs.into_iter().map(|blob| Blob { hull: from_smallest(&blob.hull), ..blob });
        if let Some(wrong) = sent.find(|blob| !unsent.remove(blob)) {
            return Some(format!("sends {wrong}, which the flood fill does not find"));
        }
        let missed = unsent.first().filter(|_| matches!(status, Status::Ok | Status::TooTall))?;
        Some(format!("misses {missed}, which the flood fill finds"))
    }

    /// Whatever reaches from this frame to above the two before it is too tall, so those suffice.
    fn due_on_belt(&mut self, mask: Mask) -> Due {
        let grid = self.format.video.resolution;
        let (height, frames) = (grid.height() as u16, self.belt.len() + 1 - self.lost);
        self.belt.push(mask);
        let tall = Resolution::new(grid.width(), 3 * grid.height()).expect("a slice is short");
        let windows = [self.lost, 0].map(|from| {
            let latest = self.belt[from..].iter().rev().zip([2 * height, height, 0]);
            Mask::from_points(
                tall,
                latest.flat_map(|(mask, top)| mask.points().map(move |at| at.lowered(top.into()))),
            )
        });
        let lost_line = (self.lost > 0 && frames <= 3).then(|| (3 - frames as u16) * height);
        let (mut blobs, mut status) = (Vec::new(), Status::Ok);
        for blob in self.format.search().blobs(&windows[0]) {
            let [first, last] = blob.bounds.map(|corner| corner.y);
            if last - first >= height {
                status = if last >= 2 * height { Status::TooTall } else { status };
            } else if (2 * height..3 * height).contains(&(last + 1)) && lost_line != Some(first) {
                blobs.push(blob.lowered(-i32::from(height)));
            }
        }
        Due { windows: windows.into(), top: 2 * height, blobs, status }
    }

    /// The last line of which a core sees anything, if the frame breaks.
    fn broken_line(&self, flaw: Option<Flaw>) -> Option<usize> {
        match flaw? {
            Flaw::LineLength { row, .. } => Some(row),
            Flaw::Cut { beats } | Flaw::Abandoned { beats } => {
                Some((beats - 1) / self.format.video.line_beats())
            }
            Flaw::ExtraLines { .. } => None,
        }
    }
}
