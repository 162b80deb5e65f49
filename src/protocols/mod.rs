//! What travels on a core's streams. A [`Protocol`] pairs a format of requests with a format of
//! answers. Each brings its ports, its part of the data sheet, and what `verify` needs of it.

mod answer;
pub mod blobs;
pub mod controls;
mod formats;
pub mod hulls;
pub mod measured;
pub mod operations;
mod ports;
pub mod ranks;
mod request;
pub mod schema;
pub mod sets;
pub mod simplify;
mod status;
pub mod video;

pub use answer::{Answer, Role, Word};
pub use controls::{Control, Controls};
pub use formats::{AnswerFormat, Gives, HullLayout, Lazy, RequestFormat, Stimuli, Takes};
pub use ports::{Beat, Bus, Port, Ports};
pub use request::{Mismatch, Request};
pub use status::Status;

use crate::geometry::Resolution;

/// The requests that a core takes, and the answers that it gives.
#[derive(Clone, Debug)]
pub struct Protocol {
    pub takes: Takes,
    pub gives: Gives,
    /// Whether [measures](measured) follow each hull.
    pub is_measured: bool,
}

impl Protocol {
    pub fn new(takes: Takes, gives: Gives) -> Self {
        Self { takes, gives, is_measured: false }
    }

    pub fn ports(&self) -> Ports {
        let mut answer = self.gives.bus();
        answer.data.note.extend(self.is_measured.then_some("; or a word of measures"));
        Ports { request: self.takes.bus(), answer }
    }

    /// The data sheet's paragraphs on requests and answers, in Markdown.
    pub fn description(&self) -> String {
        let paragraphs = [self.takes.description(), self.gives.description()].into_iter();
        Vec::from_iter(paragraphs.chain(self.measured().map(measured::description))).join("\n\n")
    }

    /// The statuses that a core can give, in the order of their codes.
    pub fn statuses(&self) -> Vec<Status> {
        let mut statuses = self.gives.statuses();
        statuses.extend(self.measured().map(|layout| layout.measure_status));
        statuses.sort_by_key(|status| status.code());
        statuses.dedup();
        statuses
    }

    /// What the output packet `beats` says. It may have any length, and may be wrong.
    pub fn read_answer(&self, request: &Request, beats: Vec<Beat>) -> Answer {
        let read = |beats| match self.takes.is_answered_by_status(request) {
            true => Answer::of_beats(beats, Role::Status),
            false => self.gives.read(beats),
        };
        match self.measured() {
            Some(layout) => measured::read(layout, beats, read),
            None => read(beats),
        }
    }

    /// The first of `answers` that a reference, which shares no code with any model, objects to.
    /// `requests` follow a reset.
    pub fn check(&self, requests: &[Request], answers: &[Answer]) -> Option<Mismatch> {
        if !self.is_measured {
            return self.gives.check(&self.takes, requests, answers);
        }
        let plain = Vec::from_iter(answers.iter().map(Answer::without_measures));
        self.gives.check(&self.takes, requests, &plain).or_else(|| measured::check(answers))
    }

    /// The grid, unless the requests hold no points.
    pub fn resolution(&self) -> Option<Resolution> {
        match &self.takes {
            Takes::Sets(sets) => Some(sets.resolution),
            Takes::Operations(store) => Some(store.resolution),
            Takes::Video(video) => Some(video.format.resolution),
            Takes::Values(_) => None,
        }
    }

    /// The most points that the core holds, if it stores them.
    pub fn capacity(&self) -> Option<usize> {
        match &self.takes {
            Takes::Sets(sets) => sets.capacity,
            Takes::Operations(store) => Some(store.capacity),
            Takes::Video(_) | Takes::Values(_) => None,
        }
    }

    /// The beats of a whole frame, if the requests are video.
    pub fn frame_beats(&self) -> Option<usize> {
        Some(self.takes.video()?.format.whole_frame_beats())
    }

    /// The inputs that are sampled with a frame's first beat.
    pub fn controls(&self) -> Vec<Control> {
        self.takes.video().map_or(Vec::new(), |video| video.controls.clone())
    }

    /// Whether the requests are [`operations::Operation`]s, so that a script can be played.
    pub fn takes_scripts(&self) -> bool {
        matches!(self.takes, Takes::Operations(_))
    }

    fn measured(&self) -> Option<HullLayout> {
        self.gives.hull_layout().filter(|_| self.is_measured)
    }
}
