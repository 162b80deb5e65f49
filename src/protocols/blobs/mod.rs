//! Blobs: one frame of grey video is one request, and its answer has a record for each blob.

pub mod packet;
mod reference;
mod scene;
pub mod stimulus;
#[cfg(test)]
mod tests;

use fastrand::Rng;

pub use scene::{Controls, Scene, Shading};

use super::video::{FRAMING, Frame, VideoFormat};
use super::{
    Answer, Beat, Bus, HullLayout, Lazy, Mismatch, Port, Ports, Protocol, Request, Status, hulls,
};
use crate::error::Result;
use crate::geometry::blobs::{Connectivity, Outline};
use crate::geometry::{Mask, Point, Resolution};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlobFormat {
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

impl Protocol for BlobFormat {
    fn ports(&self) -> Ports {
        let request = Bus { side: Controls::ports(), ..self.video.bus("its grey level") };
        let answer = Bus {
            data: Port::new("m_axis_tdata", 32, "a word of a blob's record, or the trailer"),
            last: Some(Port::new("m_axis_tlast", 1, "the frame's trailer")),
            user: Some(Port::new(
                "m_axis_tuser",
                Status::BITS,
                "the status on the trailer, else 0",
            )),
            side: Vec::new(),
        };
        Ports { request, answer }
    }

    fn description(&self) -> String {
        let Self { video, connectivity, labels, pool, .. } = self;
        let request = video.request_sentence();
        let outline = match self.outline {
            Outline::Centres => "centres",
            Outline::Corners => "squares: pixel `(x, y)` spans to `(x + 1, y + 1)`",
        };
        format!(
            "{request} `threshold`, `dark` and\n\
             `min_pixels` are sampled with its first beat. A pixel is foreground if it is at least `threshold`;\n\
             with `dark` high, if it is below.\n{FRAMING}\n\n\
             A blob is a set of foreground pixels with {connectivity}-connectivity, and its hull is that of their {outline}.\n\
             A frame gets one packet: a record for each blob of at least `min_pixels` pixels, in the order that\n\
             they end, and then a trailer. A point is 32 bits: `x` in `[15:0]`, `y` in `[31:16]`.\n\n{}\n\n\
             The status is `overflow` if more than {labels} blobs are open at once, or if their chains need more than\n\
             {pool} vertices. After a fault, records may be missing, but every record sent is whole and right.\n\
             The next frame is unharmed.",
            packet::TABLE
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

    fn resolution(&self) -> Option<Resolution> {
        Some(self.video.resolution)
    }

    fn frame_beats(&self) -> Option<usize> {
        self.video.frame_beats()
    }

    fn blob_format(&self) -> Option<BlobFormat> {
        Some(*self)
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        Box::new(request.content::<Scene>().beats(self.video))
    }

    fn needs_successor(&self, request: &Request) -> bool {
        request.content::<Scene>().frame.needs_successor()
    }

    fn read_answer(&self, _: &Request, beats: Vec<Beat>) -> Answer {
        packet::with_roles(beats)
    }

    fn hull_layout(&self) -> Option<HullLayout> {
        let (grid, margin) = (self.video.resolution, u32::from(self.outline == Outline::Corners));
        Some(HullLayout {
            grid: Resolution::new(grid.width() + margin, grid.height() + margin).ok()?,
            measure_status: Status::Ok,
            first_end: |beats| packet::record_length(beats.first()?),
        })
    }

    fn check(&self, scenes: &[Request], answers: &[Answer], _: Option<f64>) -> Option<Mismatch> {
        scenes.iter().zip(answers).enumerate().find_map(|(request, (scene, answer))| {
            let what = reference::objection(*self, scene.content(), answer)?;
            Some(Mismatch { request, what: format!("the model {what}") })
        })
    }

    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>> {
        hulls::check_on_grid(&points, self.video.resolution)?;
        let frame = Frame::whole(Mask::from_points(self.video.resolution, points));
        Ok(vec![Request::new(Scene::flat(frame, 0))])
    }

    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::scenes(rng, self.video).into_iter().map(Request::new).collect()
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        stimulus::sample(rng, self.video).into_iter().map(Request::new).collect()
    }

    fn simpler<'a>(&'a self, request: &'a Request) -> Lazy<'a, Request> {
        let scene: &Scene = request.content();
        let min_pixels = scene.controls.min_pixels;
        let flat = |min_pixels| Scene::flat(scene.frame.clone(), min_pixels);
        let plainer = match scene.shading {
            Shading::Flat => (min_pixels > 0).then(|| flat(0)),
            _ => Some(flat(min_pixels)),
        };
        // A mask can change only if the levels follow it.
        let is_free = scene.controls.threshold > 0 && !matches!(scene.shading, Shading::Own(_));
        let thinner = scene.frame.thinned().take_while(move |_| is_free);
        let thinner = thinner.map(|frame| Scene { frame, ..scene.clone() });
        Box::new(plainer.into_iter().chain(thinner).map(Request::new))
    }
}
