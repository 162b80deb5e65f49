//! Records: the answer to a frame of video has one for each blob.

mod demand;
pub mod packet;
mod reference;
pub mod stimulus;
#[cfg(test)]
mod tests;

use super::schema::Schema;
use super::video::{Pixel, Video, VideoFormat};
use super::{
    Answer, AnswerFormat, Beat, Bus, Control, Gives, HullLayout, Mismatch, Protocol, Request,
    Status, Takes,
};
use crate::geometry::Resolution;
use crate::geometry::blobs::{Blob, Connectivity, Outline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordFormat {
    pub video: VideoFormat,
    pub connectivity: Connectivity,
    pub outline: Outline,
    /// The blobs that may be open at once.
    pub labels: usize,
    /// The vertices that their chains may hold.
    pub pool: usize,
}

/// No frame has more open blobs. Each owns a run of this line before some column, or a run of the
/// line above from that column on.
pub fn most_open_blobs(grid: Resolution) -> usize {
    grid.width() as usize / 2 + 1
}

impl RecordFormat {
    /// Those that the engine itself reads.
    pub const CONTROLS: &[Control] = &[Control::MinPixels];

    /// That of the engine alone, which takes a bit for each pixel.
    pub fn protocol(self) -> Protocol {
        let video = Video::new(self.video, Pixel::BIT, stimulus::scenes, stimulus::sample);
        Protocol::new(
            Takes::Video(Video { controls: Self::CONTROLS.into(), ..video }),
            Gives::Records(self),
        )
    }
}

impl AnswerFormat for RecordFormat {
    fn bus(&self) -> Bus {
        let data = "a word of a blob's record, or the trailer";
        Bus::of_words(data, "the frame's trailer", "the status on the trailer, else 0")
    }

    fn description(&self) -> String {
        let Self { connectivity, labels, pool, .. } = self;
        let outline = match self.outline {
            Outline::Centres => "centres",
            Outline::Corners => "squares: pixel `(x, y)` spans to `(x + 1, y + 1)`",
        };
        format!(
            "A blob is a set of foreground pixels with {connectivity}-connectivity, and its hull is that of their {outline}.\n\
             A frame gets one packet: a record for each blob of at least `min_pixels` pixels, in the order that\n\
             they end, and then a trailer. A point is 32 bits: `x` in `[15:0]`, `y` in `[31:16]`.\n\n{}\n\n\
             The status is `overflow` if more than {labels} blobs are open at once, or if their chains need more than\n\
             {pool} vertices. After a fault, records may be missing, but every record sent is whole and right.\n\
             The next frame is unharmed.",
            packet::table()
        )
    }

    fn statuses(&self) -> Vec<Status> {
        vec![Status::Ok, Status::Overflow, Status::Malformed]
    }

    fn meaning(&self, status: Status) -> &'static str {
        match status {
            Status::Ok => "a word of a record, or the trailer of a good frame",
            Status::Overflow => "the labels or the pool ran out, so records are missing",
            Status::Malformed => "a line or the frame had the wrong length",
            other => other.meaning(),
        }
    }

    fn read(&self, beats: Vec<Beat>) -> Answer {
        packet::with_roles(beats)
    }

    fn header(&self) -> Option<Schema<Blob>> {
        Some(packet::header())
    }

    fn blobs(&self, answer: &Answer) -> Vec<Blob> {
        packet::records(&answer.without_measures())
    }

    fn hull_layout(&self) -> Option<HullLayout> {
        let (grid, margin) = (self.video.resolution, u32::from(self.outline == Outline::Corners));
        Some(HullLayout {
            grid: Resolution::new(grid.width() + margin, grid.height() + margin).ok()?,
            measure_status: Status::Ok,
            first_end: |beats| packet::record_length(beats.first()?),
        })
    }

    fn check(&self, takes: &Takes, scenes: &[Request], answers: &[Answer]) -> Option<Mismatch> {
        let video = takes.video().expect("only video is answered with records");
        scenes.iter().zip(answers).enumerate().find_map(|(request, (scene, answer))| {
            let scene = scene.content();
            let what = reference::objection(*self, scene, &video.foreground(scene), answer)?;
            Some(Mismatch { request, what: format!("the model {what}") })
        })
    }
}
