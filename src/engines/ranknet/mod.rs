//! `ranknet`: the comparator matrix alone, from Pal, Datta and Pal, "A Multilayer Self-Organizing
//! Model for Convex-Hull Computation".

mod hardware;
#[cfg(test)]
mod tests;

use super::protocol::{Answer, Protocol, RankFormat, Request};
use super::{Case, Cycles, Engine, Kind, Prediction, Settings, Timing, Workload, in_range};
use crate::error::Result;
use crate::hdl::Circuit;

/// The input register, the limiters and the summers.
const LATENCY: u64 = 3;
const MOST_INPUTS: usize = 256;

pub const KIND: Kind = Kind {
    name: "ranknet",
    summary: "The comparator matrix alone: ranks a vector of values every clock",
    configure: |settings| {
        let inputs = in_range("inputs", settings.inputs.unwrap_or(8), 1..=MOST_INPUTS)?;
        let bits = in_range("bits", settings.bits.unwrap_or(8), 1..=64)?;
        Ok(Box::new(Ranknet(RankFormat { inputs, bits })))
    },
    variants: || vec![Settings::default()],
};

struct Ranknet(RankFormat);

/// The paper's equation 5: `o_i = sum over j of H(x_j, x_i)`.
fn ranks(values: &[u64]) -> Vec<u64> {
    values.iter().map(|own| values.iter().filter(|&other| other >= own).count() as u64).collect()
}

impl Engine for Ranknet {
    fn settings(&self) -> Settings {
        Settings { inputs: Some(self.0.inputs), bits: Some(self.0.bits), ..Settings::default() }
    }

    fn protocol(&self) -> Protocol {
        Protocol::Ranks(self.0)
    }

    fn check_size(&self) -> Result<()> {
        Ok(())
    }

    fn circuit(&self) -> Result<Circuit> {
        hardware::circuit(self.0)
    }

    fn predict(&self, requests: &[Request]) -> Vec<Prediction> {
        let predict = |(cycle, request): (u64, &Request)| Prediction {
            answer: Answer::Ranks(if let Request::Values(values) = request {
                ranks(values)
            } else {
                Vec::new()
            }),
            timing: Timing { first_in: cycle, last_in: cycle, last_out: cycle + LATENCY },
        };
        (0..).zip(requests).map(predict).collect()
    }

    fn estimate(&self, _: Workload, _: Case) -> Cycles {
        Cycles::streaming(1, LATENCY)
    }

    fn cycle_formulas(&self) -> Vec<String> {
        vec![format!(
            "A vector goes in every clock, and its ranks come out {LATENCY} cycles later."
        )]
    }
}
