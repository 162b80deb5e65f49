//! Any protocol of hulls, with the ten words of measures after each hull.

use std::sync::Arc;

use fastrand::Rng;

use super::blobs::BlobFormat;
use super::{
    Answer, Beat, HullLayout, Lazy, Mismatch, Ports, Protocol, Request, Role, Status, Word,
};
use crate::error::Result;
use crate::geometry::measures::Measures;
use crate::geometry::{Mask, Point, Resolution};

const WORD_TABLE: &str = "\
A length is `floor(256 * pixels)`, exactly. A single vertex has all lengths 0, and is its own edge.

| Word | Contents |
| --- | --- |
| 0, 1 | twice the area, low word first |
| 2 | the Feret diameter: the greatest distance between two vertices |
| 3, 4 | those two vertices |
| 5 | the width: the least distance between parallel lines that enclose the hull |
| 6, 7 | the sides of the enclosing rectangle of least area: along the edge below, and across it |
| 8, 9 | the hull edge on which that rectangle lies: a vertex, and the next |";

impl Answer {
    /// The measures of each of its hulls; none without `--measure`.
    pub fn measures(&self) -> Vec<Measures> {
        let words = self.words.iter().filter(|word| word.role == Role::Measure);
        let data: Vec<_> = words.map(|word| word.beat.data.field(0, 32) as u32).collect();
        data.as_chunks().0.iter().copied().map(Measures::from_words).collect()
    }

    /// The packet as it would be without `--measure`.
    pub fn without_measures(&self) -> Self {
        Self::packet(self.words.iter().filter(|word| word.role != Role::Measure).cloned())
    }
}

#[derive(Debug)]
pub struct Measured {
    pub inner: Arc<dyn Protocol>,
    pub layout: HullLayout,
}

impl Measured {
    /// What brute force finds wrong with the measures in `answer`.
    fn objection(&self, answer: &Answer) -> Option<String> {
        let mut parts =
            answer.words.split_inclusive(|word| word.role == Role::LastVertex).peekable();
        while let Some(part) = parts.next().filter(|part| part.last().is_some_and(closes_hull)) {
            let hull: Vec<_> = part.iter().filter_map(Word::vertex).collect();
            let following = Answer { words: parts.peek().map_or(Vec::new(), |next| next.to_vec()) };
            let wrong = match following.measures()[..] {
                [measures] => measures.first_wrong(&hull),
                _ => Some("number of measures"),
            };
            if let Some(wrong) = wrong {
                return Some(format!("the model answers {answer}, which has the wrong {wrong}"));
            }
        }
        None
    }
}

fn closes_hull(word: &Word) -> bool {
    word.role == Role::LastVertex
}

#[warn(clippy::missing_trait_methods, reason = "a default would hide the inner protocol's own")]
impl Protocol for Measured {
    fn ports(&self) -> Ports {
        let mut ports = self.inner.ports();
        ports.answer.data.note += "; or a word of measures";
        ports
    }

    fn description(&self) -> String {
        let marks = match self.layout.measure_status {
            Status::Measure => {
                " Their `m_axis_tuser` is 7, and `m_axis_tlast`\nmoves to the last of them."
            }
            _ => "",
        };
        let inner = self.inner.description();
        format!("{inner}\n\nTen words of measures follow a hull's vertices.{marks}\n{WORD_TABLE}")
    }

    fn statuses(&self) -> Vec<Status> {
        let mut statuses = [self.inner.statuses(), vec![self.layout.measure_status]].concat();
        statuses.sort_by_key(|status| status.code());
        statuses.dedup();
        statuses
    }

    fn meaning(&self, status: Status) -> &'static str {
        self.inner.meaning(status)
    }

    fn read_answer(&self, request: &Request, beats: Vec<Beat>) -> Answer {
        let (mut is_measure, mut start) = (vec![false; beats.len()], 0);
        while let Some(length) = beats.get(start..).and_then(self.layout.first_end) {
            is_measure
                .iter_mut()
                .skip(start + length)
                .take(Measures::WORDS)
                .for_each(|is| *is = true);
            start += length + Measures::WORDS;
        }
        let plain = beats.iter().zip(&is_measure).filter(|(_, is)| !**is);
        let plain = self.inner.read_answer(request, plain.map(|(beat, _)| beat.clone()).collect());
        let mut roles = plain.words.into_iter().map(|word| word.role);
        let word = |(beat, is_measure)| {
            let role = if is_measure { Role::Measure } else { roles.next().unwrap_or(Role::Data) };
            Word { beat, role }
        };
        Answer { words: beats.into_iter().zip(is_measure).map(word).collect() }
    }

    fn check(
        &self,
        requests: &[Request],
        answers: &[Answer],
        error_bound: Option<f64>,
    ) -> Option<Mismatch> {
        let plain: Vec<_> = answers.iter().map(Answer::without_measures).collect();
        self.inner.check(requests, &plain, error_bound).or_else(|| {
            let mismatch =
                |(request, answer)| Some(Mismatch { request, what: self.objection(answer)? });
            answers.iter().enumerate().find_map(mismatch)
        })
    }

    // Requests are those of the inner protocol.

    fn resolution(&self) -> Option<Resolution> {
        self.inner.resolution()
    }

    fn capacity(&self) -> Option<usize> {
        self.inner.capacity()
    }

    fn load(&self, points: &[Point]) -> usize {
        self.inner.load(points)
    }

    fn frame_beats(&self) -> Option<usize> {
        self.inner.frame_beats()
    }

    fn blob_format(&self) -> Option<BlobFormat> {
        self.inner.blob_format()
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        self.inner.beats(request)
    }

    fn plain_beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        self.inner.plain_beats(request)
    }

    fn needs_successor(&self, request: &Request) -> bool {
        self.inner.needs_successor(request)
    }

    fn hull_layout(&self) -> Option<HullLayout> {
        Some(self.layout)
    }

    fn cross_check(&self, requests: &[Request]) -> Option<Mismatch> {
        self.inner.cross_check(requests)
    }

    fn hull_requests(&self, points: Vec<Point>) -> Result<Vec<Request>> {
        self.inner.hull_requests(points)
    }

    fn mask_requests(&self, mask: &Mask) -> Result<Vec<Request>> {
        self.inner.mask_requests(mask)
    }

    fn fresh_start(&self) -> Option<Request> {
        self.inner.fresh_start()
    }

    fn takes_scripts(&self) -> bool {
        self.inner.takes_scripts()
    }

    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        self.inner.random(rng)
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        self.inner.sample(rng)
    }

    fn simpler<'a>(&'a self, request: &'a Request) -> Lazy<'a, Request> {
        self.inner.simpler(request)
    }

    fn check_simulable(&self) -> Result<()> {
        self.inner.check_simulable()
    }
}
