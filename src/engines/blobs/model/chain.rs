//! One side of a blob.

use crate::geometry::{Point, turn};

#[derive(Clone)]
pub struct Chain {
    /// From the root, in the blob's first line, to the top.
    pub vertices: Vec<Point>,
    /// The direction in x that leads out of the blob.
    pub outward: i64,
    pub fate: Fate,
}

/// What has become of a chain's blob. On a belt, the graver of two survives their join.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Whole,
    /// It touches this slice's first line, and what came before that may be lost.
    Cut,
    /// It has more lines than a slice, or will with one more.
    Tall,
}

/// One pass of the walker down a chain.
#[derive(Clone, Copy)]
pub struct Round {
    /// The pivot has a vertex ahead of it.
    pub has_ahead: bool,
    /// The nodes that it frees.
    pub pops: usize,
}

/// What the walker does to find a chain's new tip.
pub struct Search {
    pub rounds: Vec<Round>,
    /// The nodes of the younger chain that stay, and those that do not.
    pub kept: usize,
    pub dropped: usize,
}

impl Chain {
    pub fn pair() -> [Self; 2] {
        [-1, 1].map(|outward| Self { vertices: vec![Point::default()], outward, fate: Fate::Whole })
    }

    /// Its vertices in the pool, which are all but the top.
    pub fn nodes(&self) -> usize {
        self.vertices.len() - 1
    }

    pub fn first_line(&self) -> u16 {
        self.vertices[0].y
    }

    /// Takes it from one slice of a belt to the next, which starts so many `lines` further on.
    pub fn raise(&mut self, lines: u16) {
        self.vertices.iter_mut().for_each(|vertex| *vertex = vertex.lowered(-i32::from(lines)));
        if self.fate == Fate::Cut {
            self.fate = Fate::Tall;
        }
    }

    fn stays(&self, below: Point, vertex: Point, pivot: Point) -> bool {
        self.outward * turn(below, vertex, pivot) > 0
    }

    /// Pops what `pivot` hides, and returns how many.
    fn seek(&mut self, pivot: Point) -> usize {
        let before = self.vertices.len();
        while matches!(self.vertices[..], [.., below, top] if top.y >= pivot.y || !self.stays(below, top, pivot))
        {
            self.vertices.pop();
        }
        before - self.vertices.len()
    }

    /// Pops what `point` hides and pushes it. Returns the pops.
    pub fn extend(&mut self, point: Point) -> usize {
        let pops = self.seek(point);
        self.vertices.push(point);
        pops
    }

    /// Takes in the chain of a blob that began in a later line, and whose top lies farther out.
    pub fn graft(&mut self, younger: &Self) -> Search {
        self.vertices.pop();
        let (mut rounds, mut at) = (Vec::new(), younger.nodes());
        loop {
            let pivot = younger.vertices[at];
            let round = Round { has_ahead: at > 0, pops: self.seek(pivot) };
            rounds.push(round);
            if round.has_ahead && round.pops > 0 {
                continue;
            }
            let anchor = self.vertices[self.nodes()];
            if !round.has_ahead || !self.stays(anchor, younger.vertices[at - 1], pivot) {
                break;
            }
            at -= 1;
        }
        self.vertices.extend(&younger.vertices[at..]);
        Search { rounds, kept: younger.nodes() - at, dropped: at }
    }
}
