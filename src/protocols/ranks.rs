//! Ranks: one beat of values, one beat of ranks.

use std::fmt;

use fastrand::Rng;

use super::request::spaced;
use super::simplify::replaced;
use super::{Answer, Beat, Bus, Lazy, Mismatch, Port, Ports, Protocol, Request, Role, Status};
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution, bits_for};
use crate::hdl::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RankFormat {
    pub inputs: usize,
    pub bits: usize,
}

/// A value for each input.
#[derive(Clone, Debug)]
pub struct Values(pub Vec<u64>);

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "values {}", spaced(&self.0))
    }
}

impl RankFormat {
    pub fn rank_bits(self) -> usize {
        bits_for(self.inputs as u64)
    }

    /// The width of a bus with a field of `bits` bits for each input, in whole bytes.
    pub fn bus_width(self, bits: usize) -> usize {
        (self.inputs * bits).next_multiple_of(8)
    }

    pub fn answer(self, ranks: &[u64]) -> Answer {
        Answer::of_beats(vec![self.beat(self.rank_bits(), ranks)], Role::Data)
    }

    /// The inverse of [`answer`](Self::answer).
    pub fn ranks(self, answer: &Answer) -> Vec<u64> {
        let bits = self.rank_bits();
        let fields = |beat: &Beat| {
            Vec::from_iter((0..self.inputs).map(|index| beat.data.field(index * bits, bits)))
        };
        answer.beats().flat_map(fields).collect()
    }

    fn beat(self, bits: usize, fields: &[u64]) -> Beat {
        Beat::new(Bits::from_fields(self.bus_width(bits), bits, fields.iter().copied()), true, 0)
    }

    fn bus(self, name: &'static str, bits: usize, field: &str) -> Bus {
        let note = format!("{bits} bits a {field}, first lowest");
        let data = Port::new(name, self.bus_width(bits), note);
        Bus { data, last: None, user: None, side: Vec::new() }
    }
}

/// The count of values at least as large as each, found another way than the network's.
fn by_sorting(values: &[u64]) -> Vec<u64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable();
    values
        .iter()
        .map(|value| (values.len() - sorted.partition_point(|other| other < value)) as u64)
        .collect()
}

impl Protocol for RankFormat {
    fn ports(&self) -> Ports {
        Ports {
            request: self.bus("s_axis_tdata", self.bits, "value"),
            answer: self.bus("m_axis_tdata", self.rank_bits(), "rank"),
        }
    }

    fn description(&self) -> String {
        let Self { inputs, bits } = self;
        format!(
            "One beat holds {inputs} unsigned values of {bits} bits, first lowest. Its answer is one beat of {inputs} ranks\n\
             of {} bits. The rank of a value is the count of values greater than or equal to it.",
            self.rank_bits()
        )
    }

    fn statuses(&self) -> Vec<Status> {
        Vec::new()
    }

    fn resolution(&self) -> Option<Resolution> {
        None
    }

    fn beats<'a>(&'a self, request: &'a Request) -> Lazy<'a, Beat> {
        Box::new(std::iter::once(self.beat(self.bits, &request.content::<Values>().0)))
    }

    fn read_answer(&self, _: &Request, beats: Vec<Beat>) -> Answer {
        Answer::of_beats(beats, Role::Data)
    }

    fn check(&self, requests: &[Request], answers: &[Answer], _: Option<f64>) -> Option<Mismatch> {
        requests.iter().zip(answers).enumerate().find_map(|(index, (request, answer))| {
            let exact = by_sorting(&request.content::<Values>().0);
            (*answer != self.answer(&exact)).then(|| {
                let [ranks, exact] = [self.ranks(answer), exact].map(spaced);
                let what = format!("the model answers {ranks}, but sorting gives {exact}");
                Mismatch { request: index, what }
            })
        })
    }

    fn hull_requests(&self, _: Vec<Point>) -> Result<Vec<Request>> {
        Err(Error::input(
            "ranknet ranks values and finds no hull; use `hullgen rank`, or a hull engine such as wrap",
        ))
    }

    /// Many ties, extremes and neighbours that differ in one bit.
    fn random(&self, rng: &mut Rng) -> Vec<Request> {
        let largest = u64::MAX >> (64 - self.bits);
        let common = rng.u64(..=largest);
        let value = |_| match rng.u8(..8) {
            0 => 0,
            1 => largest,
            2 => common,
            3 | 4 => common ^ 1 << rng.usize(..self.bits),
            _ => rng.u64(..=largest),
        };
        vec![Request::new(Values((0..self.inputs).map(value).collect()))]
    }

    fn sample(&self, rng: &mut Rng) -> Vec<Request> {
        (0..32).flat_map(|_| self.random(rng)).collect()
    }

    fn simpler<'a>(&'a self, request: &'a Request) -> Lazy<'a, Request> {
        let Values(values) = request.content();
        let nonzero = (0..values.len()).filter(|&index| values[index] != 0);
        Box::new(nonzero.map(|index| Request::new(Values(replaced(values, index, 0)))))
    }
}
