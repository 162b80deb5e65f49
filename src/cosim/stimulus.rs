//! The requests of `verify`: the protocol's random ones and those that the engine aims at its own
//! parts, or every subset of a small grid.

use std::sync::Arc;

use fastrand::Rng;

use super::Plan;
use crate::engines::Engine;
use crate::error::{Error, Result};
use crate::geometry::{Point, Resolution};
use crate::protocols::video::Video;
use crate::protocols::{Protocol, Request};

/// A grid with more pixels has too many subsets to try.
const MOST_EXHAUSTIVE_PIXELS: u32 = 24;

pub struct Stimulus {
    engine: Arc<dyn Engine>,
    protocol: Protocol,
    rng: Rng,
    turn: usize,
    /// The last subset sent, as a bit for each pixel, if they are all sent in turn.
    subset: Option<u32>,
}

impl Stimulus {
    pub fn new(engine: Arc<dyn Engine>, plan: Plan) -> Result<Self> {
        let protocol = engine.protocol();
        protocol.takes.video().map_or(Ok(()), Video::check_simulable)?;
        if plan.exhaustive {
            subset_count(&protocol)?;
        }
        let (rng, subset) = (Rng::with_seed(plan.seed), plan.exhaustive.then_some(0));
        Ok(Self { engine, protocol, rng, turn: 0, subset })
    }

    /// The requests of the next `sets` sets, to be sent back to back after a reset.
    pub fn requests(&mut self, sets: usize) -> Vec<Request> {
        (0..sets).flat_map(|_| self.next_set()).collect()
    }

    fn next_set(&mut self) -> Vec<Request> {
        let rng = &mut self.rng;
        if let (Some(subset), Some(grid)) = (&mut self.subset, self.protocol.resolution()) {
            *subset += 1;
            let mut points = subset_points(grid, *subset);
            rng.shuffle(&mut points);
            let mut requests = self.protocol.takes.hull_requests(points).unwrap_or_default();
            requests.extend(self.protocol.takes.fresh_start());
            return requests;
        }
        self.turn += 1;
        [self.engine.aimed(rng, self.turn - 1), self.protocol.takes.random(rng)].concat()
    }
}

/// A few short requests, for the testbench of a generated package.
pub fn sample(protocol: &Protocol) -> Vec<Request> {
    protocol.takes.sample(&mut Rng::with_seed(1))
}

/// The non-empty subsets of the core's grid, if it can take them all.
pub fn subset_count(protocol: &Protocol) -> Result<usize> {
    let pixels = protocol.resolution().map(|grid| grid.width().saturating_mul(grid.height()));
    match pixels.filter(|&pixels| pixels <= MOST_EXHAUSTIVE_PIXELS) {
        Some(pixels) if protocol.capacity().is_none_or(|capacity| capacity >= pixels as usize) => {
            Ok((1 << pixels) - 1)
        }
        _ => Err(Error::input(format!(
            "--exhaustive needs a grid of at most {MOST_EXHAUSTIVE_PIXELS} pixels and a core that holds them all, such as --resolution 4x4 --points 16"
        ))),
    }
}

fn subset_points(grid: Resolution, subset: u32) -> Vec<Point> {
    let pixels = (0..grid.width() * grid.height()).filter(|pixel| subset >> pixel & 1 == 1);
    pixels
        .map(|pixel| Point::new((pixel % grid.width()) as u16, (pixel / grid.width()) as u16))
        .collect()
}
