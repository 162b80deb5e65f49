//! One side of a blob, and the steps that its circuit takes. A step is two cycles.

use crate::geometry::{Point, turn};

/// The steps of a push that pops nothing: four to fill the turn test, and the push itself.
const PUSH_STEPS: u64 = 5;

/// The cycles from an order until both chains are free. The right chain steps a cycle after the left.
pub fn cycles([left, right]: [u64; 2]) -> u64 {
    (2 * left).max(2 * right + 1)
}

#[derive(Clone)]
pub struct Chain {
    /// From the first line down.
    pub vertices: Vec<Point>,
    /// The direction in x that leads out of the blob.
    pub outward: i64,
}

impl Chain {
    pub fn pair() -> [Self; 2] {
        [-1, 1].map(|outward| Self { vertices: Vec::new(), outward })
    }

    /// Pops what `point` hides and pushes it. Returns the steps.
    pub fn extend(&mut self, point: Point) -> u64 {
        let before = self.vertices.len() as u64;
        while matches!(self.vertices[..], [.., below, top] if self.outward * turn(below, top, point) <= 0)
        {
            self.vertices.pop();
        }
        let pops = before - self.vertices.len() as u64;
        self.vertices.push(point);
        if before == 0 { 1 } else { PUSH_STEPS + pops }
    }

    /// The steps to visit every vertex.
    pub fn walk(&self) -> u64 {
        1 + self.vertices.len() as u64
    }

    /// Merges in the outer chain of a younger blob. Returns the steps.
    pub fn zip(&mut self, mut younger: Self) -> u64 {
        // A vertex takes a step to choose and one to move, and a change of chain takes another.
        let (mut moved, mut steps, mut was_older) = (Vec::new(), 1, false);
        while let (Some(own), Some(other)) = (self.vertices.last(), younger.vertices.last()) {
            let is_older = own.y >= other.y;
            moved.extend(if is_older { self.vertices.pop() } else { younger.vertices.pop() });
            steps += 2 + u64::from(is_older != was_older);
            was_older = is_older;
        }
        self.vertices.append(&mut younger.vertices);
        steps + moved.into_iter().rev().map(|point| self.extend(point)).sum::<u64>()
    }
}
