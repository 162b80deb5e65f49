//! One point's score for every constant slope, from shifts and adds.
//!
//! The slopes share their multiples of `x` and `y`. Each odd multiple is one adder over two
//! multiples of the stage before, which hold half of its signed binary digits each.

use std::collections::{BTreeMap, BTreeSet};

use crate::circuits::Pair;
use crate::geometry::directions::Direction;
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Part, Record, Signal, record};

/// The most banks in one `generate` loop, and on one bus of scores.
pub const RACK: usize = 1024;

/// The cycles from a point to its scores, if no run or rise is wider than `factor_bits`.
pub fn delay(factor_bits: usize) -> usize {
    let most_digits = factor_bits / 2 + 1;
    most_digits.next_power_of_two().ilog2() as usize + 1
}

/// The width of a signed score.
pub fn score_bits(grid: Resolution, slopes: &[Direction]) -> usize {
    let corner = grid.far_corner();
    let reach = |slope: &Direction| Direction::new(slope.run, -slope.rise.abs()).score(corner);
    bits_for(slopes.iter().map(reach).max().unwrap_or(0) as u64) + 1
}

record! {
    pub struct Scored<'m> {
        /// the point that the scores belong to
        point: Pair<'m>,
        /// a field for each slope, first lowest
        scores: Vec<Signal<'m>>,
    }
}

/// Its outputs have a bus of scores for each rack.
pub fn scorer<'m>(
    grid: Resolution,
    slopes: Vec<Direction>,
    delay: usize,
) -> Part<'m, Pair<'m>, Scored<'m>> {
    let summary = format!(
        "Scores one point for each of {} slopes, {delay} cycles later. For the slope rise/run the \
         score is run*y - rise*x, signed.\n\n\
         There is no multiplier. Each multiple of x or y is the sum or difference of two shifted \
         multiples from the stage before, and all slopes share them.",
        slopes.len()
    );
    Part::new("scores", summary, move |m, point: Pair<'m>| {
        let corner = grid.far_corner();
        let rises = stages(slopes.iter().map(|slope| slope.rise), delay - 1);
        let runs = stages(slopes.iter().map(|slope| slope.run), delay - 1);
        let mut xs = Multiples::of("x", point.x, corner.x);
        let mut ys = Multiples::of("y", point.y, corner.y);
        for (stage, (rises, runs)) in (1..).zip(rises.iter().zip(&runs)) {
            m.section(format!("Stage {stage} of the multiples: s{stage}_xN is N times x."));
            xs.advance(stage, rises);
            ys.advance(stage, runs);
        }

        m.section("The scores, in order of rising slope.");
        let width = score_bits(grid, &slopes);
        let score = |(bank, slope): (usize, &Direction)| {
            let note =
                format!("slope {}/{}, {:.3} degrees", slope.rise, slope.run, slope.degrees());
            let score = xs.add_to(ys.times(slope.run, width), -slope.rise);
            score.named(&format!("score_{bank}")).note(note)
        };
        let scores: Vec<_> = slopes.iter().enumerate().map(score).collect();
        let scores = scores.chunks(RACK).map(|rack| m.concat(rack.to_vec())).collect();
        Scored { point: Pair { x: xs.by_factor[&1], y: ys.by_factor[&1] }, scores }.delayed("")
    })
}

/// The odd factors that each of `count` stages must hold, for the last to give all `factors`.
fn stages(factors: impl Iterator<Item = i64>, count: usize) -> Vec<BTreeSet<i64>> {
    let last: BTreeSet<_> = factors.map(odd_part).chain([1]).collect();
    let earlier = |later: &BTreeSet<i64>| {
        let parts = later.iter().filter_map(|&factor| halves(factor)).flatten();
        Some(parts.map(odd_part).chain([1]).collect())
    };
    let mut stages: Vec<_> = std::iter::successors(Some(last), earlier).take(count).collect();
    stages.reverse();
    stages
}

fn odd_part(factor: i64) -> i64 {
    factor.abs() >> factor.trailing_zeros()
}

/// The upper and lower half of the non-adjacent form of `factor`; none for a power of two.
fn halves(factor: i64) -> Option<[i64; 2]> {
    let (mut rest, mut digits) = (factor, Vec::new());
    while rest != 0 {
        let place = 1 << rest.trailing_zeros();
        let digit = if rest & (2 * place) == 0 { place } else { -place };
        digits.push(digit);
        rest -= digit;
    }
    let lower: i64 = digits[..digits.len() / 2].iter().sum();
    (lower != 0).then_some([factor - lower, lower])
}

/// The odd multiples of one coordinate at one stage of the pipeline.
struct Multiples<'m> {
    axis: &'static str,
    largest: u64,
    by_factor: BTreeMap<i64, Signal<'m>>,
}

impl<'m> Multiples<'m> {
    fn of(axis: &'static str, coordinate: Signal<'m>, largest: u16) -> Self {
        Self { axis, largest: largest.into(), by_factor: BTreeMap::from([(1, coordinate)]) }
    }

    fn advance(&mut self, stage: usize, factors: &BTreeSet<i64>) {
        let multiple = |&factor: &i64| {
            let width = bits_for(factor as u64 * self.largest);
            let value = match halves(factor) {
                Some([upper, lower]) => self.add_to(self.times(upper, width), lower),
                None => self.times(factor, width),
            };
            (factor, value.delayed(&format!("s{stage}_{}{factor}", self.axis)))
        };
        self.by_factor = factors.iter().map(multiple).collect();
    }

    /// The low `width` bits of the coordinate times the size of `factor`.
    fn times(&self, factor: i64, width: usize) -> Signal<'m> {
        let (odd, shift) = (self.by_factor[&odd_part(factor)], factor.trailing_zeros() as usize);
        match width.saturating_sub(shift) {
            0 => odd.module().constant(width, 0),
            bits => odd.resize(bits).scaled(shift),
        }
    }

    fn add_to(&self, sum: Signal<'m>, factor: i64) -> Signal<'m> {
        let term = self.times(factor, sum.width());
        if factor < 0 { sum - term } else { sum + term }
    }
}
