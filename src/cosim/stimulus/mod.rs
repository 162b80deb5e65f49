//! Seeded requests for each protocol: degenerate, extreme, random and faulty.

mod frames;
mod operations;
mod sets;
pub mod shapes;

use fastrand::Rng;

use super::verify::Plan;
use crate::engines::protocol::{Operation, Protocol, RankFormat, Request};
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution};

/// A board with more pixels has too many subsets to try.
const MOST_EXHAUSTIVE_PIXELS: u32 = 24;

pub struct Stimulus {
    protocol: Protocol,
    rng: Rng,
    /// The last subset sent, as a bit for each pixel, if they are all sent in turn.
    subset: Option<u32>,
}

impl Stimulus {
    pub fn new(protocol: Protocol, plan: Plan) -> Result<Self> {
        protocol.check_frame_size()?;
        if plan.exhaustive {
            subset_count(protocol)?;
        }
        Ok(Self { protocol, rng: Rng::with_seed(plan.seed), subset: plan.exhaustive.then_some(0) })
    }

    /// The requests of the next `sets` sets, to be sent back to back after a reset.
    pub fn requests(&mut self, sets: usize) -> Vec<Request> {
        (0..sets).flat_map(|_| self.next_set()).collect()
    }

    fn next_set(&mut self) -> Vec<Request> {
        let rng = &mut self.rng;
        if let (Some(subset), Some(board)) = (&mut self.subset, self.protocol.resolution()) {
            *subset += 1;
            let mut points = subset_points(board, *subset);
            rng.shuffle(&mut points);
            let mut requests = self.protocol.hull_requests(points).unwrap_or_default();
            requests.extend(
                matches!(self.protocol, Protocol::Operations(_))
                    .then_some(Request::Operation(Operation::Clear)),
            );
            return requests;
        }
        match self.protocol {
            Protocol::Sets(format) => vec![Request::Set(sets::set(rng, format))],
            Protocol::Video(format) => {
                frames::frames(rng, format).into_iter().map(Request::Frame).collect()
            }
            Protocol::Operations(format) => {
                operations::script(rng, format).into_iter().map(Request::Operation).collect()
            }
            Protocol::Ranks(format) => vec![Request::Values(values(rng, format))],
        }
    }
}

/// A few short requests, for the testbench of a generated package.
pub fn sample(protocol: Protocol) -> Vec<Request> {
    let rng = &mut Rng::with_seed(1);
    match protocol {
        Protocol::Sets(format) => sets::sample(rng, format).into_iter().map(Request::Set).collect(),
        Protocol::Video(format) => {
            frames::sample(rng, format).into_iter().map(Request::Frame).collect()
        }
        Protocol::Operations(format) => {
            operations::sample(rng, format).into_iter().map(Request::Operation).collect()
        }
        Protocol::Ranks(format) => (0..32).map(|_| Request::Values(values(rng, format))).collect(),
    }
}

/// The non-empty subsets of the core's board, if it can take them all.
pub fn subset_count(protocol: Protocol) -> Result<usize> {
    let pixels = protocol.resolution().map(|board| board.width().saturating_mul(board.height()));
    match pixels.filter(|&pixels| pixels <= MOST_EXHAUSTIVE_PIXELS) {
        Some(pixels) if protocol.capacity().is_none_or(|capacity| capacity >= pixels as usize) => {
            Ok((1 << pixels) - 1)
        }
        _ => Err(Error::input(format!(
            "--exhaustive needs a board of at most {MOST_EXHAUSTIVE_PIXELS} pixels and a core that holds them all, such as --resolution 4x4 --points 16"
        ))),
    }
}

fn subset_points(board: Resolution, subset: u32) -> Vec<Point> {
    let pixels = (0..board.width() * board.height()).filter(|pixel| subset >> pixel & 1 == 1);
    pixels
        .map(|pixel| Point::new((pixel % board.width()) as u16, (pixel / board.width()) as u16))
        .collect()
}

/// Values with many ties, extremes and neighbours that differ in one bit.
fn values(rng: &mut Rng, format: RankFormat) -> Vec<u64> {
    let largest = u64::MAX >> (64 - format.bits);
    let common = rng.u64(..=largest);
    let value = |_| match rng.u8(..8) {
        0 => 0,
        1 => largest,
        2 => common,
        3 | 4 => common ^ 1 << rng.usize(..format.bits),
        _ => rng.u64(..=largest),
    };
    (0..format.inputs).map(value).collect()
}
