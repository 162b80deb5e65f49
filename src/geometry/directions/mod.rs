//! The edge directions that a grid allows, and the slopes that separate them.
//!
//! Everything here rests on the Stern-Brocot tree. Its nodes are [`Wedge`]s, and `docs/proofs.md`
//! shows that the turn at any hull vertex spans a whole leaf of the part that fits the grid.

mod count;
mod turn;

use std::ops::Add;

pub use count::fewest_exact_slope_count;
pub use turn::{even_bank_count, smallest_turn_degrees};

use super::{Point, Resolution};

/// The slope `rise / run`, as a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Direction {
    pub run: i64,
    pub rise: i64,
}

impl Direction {
    pub const fn new(run: i64, rise: i64) -> Self {
        Self { run, rise }
    }

    pub fn between(from: Point, to: Point) -> Self {
        let (run, rise) = from.to(to);
        Self { run, rise }
    }

    /// `y - mx`, times the run. It grows toward the left of the direction.
    pub fn score(self, point: Point) -> i64 {
        self.run * i64::from(point.y) - self.rise * i64::from(point.x)
    }

    /// The angle from the x axis.
    pub fn degrees(self) -> f64 {
        (self.rise as f64).atan2(self.run as f64).to_degrees()
    }

    /// The opposite slope.
    pub fn mirrored(self) -> Self {
        Self::new(self.run, -self.rise)
    }

    /// Whether two points of the grid can differ by this vector.
    pub fn fits(self, grid: Resolution) -> bool {
        self.run.abs() < i64::from(grid.width()) && self.rise.abs() < i64::from(grid.height())
    }

    fn steps(self) -> i64 {
        self.run.abs() + self.rise.abs()
    }
}

impl Add for Direction {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.run + other.run, self.rise + other.rise)
    }
}

/// Two directions of the first quadrant whose cross product is 1. A vertex can turn from one to
/// the other if their sum fits the grid.
#[derive(Clone, Copy, Debug)]
struct Wedge {
    flat: Direction,
    steep: Direction,
}

impl Wedge {
    const QUADRANT: Self = Self { flat: Direction::new(1, 0), steep: Direction::new(0, 1) };

    fn mediant(self) -> Direction {
        self.flat + self.steep
    }

    /// The two children, flatter first.
    fn halves(self) -> [Self; 2] {
        [Self { steep: self.mediant(), ..self }, Self { flat: self.mediant(), ..self }]
    }

    /// The mediants of the two children, shorter first.
    fn inner_directions(self) -> [Direction; 2] {
        let [a, b] = self.halves().map(Self::mediant);
        if a.steps() <= b.steps() { [a, b] } else { [b, a] }
    }

    /// Visits this wedge, then those inside it for as long as `enter` says so, flatter first.
    fn descend(self, mut enter: impl FnMut(Self) -> bool) {
        let mut waiting = vec![self];
        while let Some(wedge) = waiting.pop() {
            if enter(wedge) {
                let [flatter, steeper] = wedge.halves();
                waiting.push(steeper);
                waiting.push(flatter);
            }
        }
    }
}

/// The fewest slopes whose extreme points are all the vertices of every hull on the grid, in
/// rising order. None fits the grid, so no two points share a score.
///
/// The list grows with the grid's area: ask [`fewest_exact_slope_count`] first.
pub fn fewest_exact_slopes(grid: Resolution) -> Vec<Direction> {
    let mut rising = Vec::new();
    Wedge::QUADRANT.descend(|wedge| {
        if !wedge.mediant().fits(grid) {
            return false;
        }
        let inner = wedge.inner_directions();
        let is_leaf = !inner.iter().any(|direction| direction.fits(grid));
        rising.extend(is_leaf.then_some(inner[0]));
        !is_leaf
    });
    let falling = rising.iter().rev().map(|slope| slope.mirrored());
    falling.chain(rising.iter().copied()).collect()
}

/// Pairs of directions on either side of `slope`, ever closer to it, for as long as both fit the
/// grid. Each pair spans the lattice, and the last holds the nearest ties that a bank can meet.
pub fn neighbours(slope: Direction, grid: Resolution) -> Vec<[Direction; 2]> {
    let is_falling = slope.run.signum() * slope.rise.signum() < 0;
    let narrower = |wedge: &Wedge| {
        let Direction { run, rise } = wedge.mediant();
        let is_steeper = slope.rise.abs() * run > rise * slope.run.abs();
        wedge.mediant().fits(grid).then(|| wedge.halves()[usize::from(is_steeper)])
    };
    let sides = |Wedge { flat, steep }| {
        [flat, steep].map(|side| if is_falling { side.mirrored() } else { side })
    };
    std::iter::successors(Some(Wedge::QUADRANT), narrower).map(sides).collect()
}

#[cfg(test)]
mod tests;
