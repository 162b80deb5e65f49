//! From finished blobs to words.

use super::chain::{Chain, cycles};
use super::open_blob::OpenBlob;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::{Queue, Sink};
use crate::geometry::Point;
use crate::geometry::blobs::{Blob, Outline};
use crate::protocols::blobs::packet;
use crate::protocols::{Status, Word};

pub struct Report {
    outline: Outline,
    words: Queue,
    records: usize,
}

/// For each node of a chain in the order of the pour, the hull's vertices that it gives.
type Pour = Vec<Vec<Point>>;

impl Report {
    pub fn new(shape: Shape) -> Self {
        Self { outline: shape.outline, words: Queue::new(shape.word_queue()), records: 0 }
    }

    /// Sends the record of a blob whose survey is ordered on `cycle`. Returns its last cycle.
    pub fn record(&mut self, blob: &OpenBlob, cycle: u64, sink: &mut dyn Sink) -> u64 {
        let pours = match self.outline {
            Outline::Centres => centres(&blob.chains),
            Outline::Corners => blob.chains.each_ref().map(corners),
        };
        let hull = pours.iter().flatten().flatten().copied().collect();
        let (pixels, sums, bounds) = (blob.pixels, blob.sums, bounds(&blob.chains));
        let mut words = packet::record(&Blob { pixels, bounds, sums, hull }).into_iter();
        self.records += 1;

        let mut ordered = cycle + cycles(blob.chains.each_ref().map(Chain::walk));
        for word in words.by_ref().take(packet::header().end()) {
            ordered = self.send(word, ordered + 1, sink);
        }
        // From this cycle on, the register after the chains is empty.
        let mut free = 0u64;
        for (side, pour) in (0..).zip(&pours) {
            let mut visit = ordered + 1 + side;
            for vertices in pour {
                visit += free.saturating_sub(visit).max(2).next_multiple_of(2);
                free = visit + 1;
                for word in words.by_ref().take(vertices.len()) {
                    free = self.send(word, free, sink) + 1;
                }
            }
            ordered = visit + 1;
        }
        free
    }

    /// Returns the cycle on which the trailer enters the queue.
    pub fn trailer(&mut self, status: Status, cycle: u64, sink: &mut dyn Sink) -> u64 {
        let records = std::mem::take(&mut self.records);
        self.send(packet::trailer(status, records), cycle, sink)
    }

    fn send(&mut self, word: Word, cycle: u64, sink: &mut dyn Sink) -> u64 {
        let cycle = self.words.room(cycle);
        self.words.pass_registered(cycle, |offered| sink.take(word, offered));
        cycle
    }
}

fn bounds([left, right]: &[Chain; 2]) -> [Point; 2] {
    let (first, last) = (left.vertices[0], left.vertices[left.vertices.len() - 1]);
    let least_x = left.vertices.iter().fold(first.x, |x, vertex| x.min(vertex.x));
    let greatest_x = right.vertices.iter().fold(first.x, |x, vertex| x.max(vertex.x));
    [Point::new(least_x, first.y), Point::new(greatest_x, last.y)]
}

/// Up the left chain and down the right, which leaves out the ends that it shares.
fn centres([left, right]: &[Chain; 2]) -> [Pour; 2] {
    let shared = [left.vertices.first(), left.vertices.last()];
    let own = |vertex: &Point| Vec::from_iter((!shared.contains(&Some(vertex))).then_some(*vertex));
    [
        left.vertices.iter().rev().map(|&vertex| vec![vertex]).collect(),
        right.vertices.iter().map(own).collect(),
    ]
}

fn corners(chain: &Chain) -> Pour {
    let is_right = chain.outward > 0;
    let mut nodes = chain.vertices.clone();
    if !is_right {
        nodes.reverse();
    }
    let corner = |pixel: Point, is_far: bool| {
        Point::new(pixel.x + u16::from(is_right), pixel.y + u16::from(is_far == is_right))
    };
    let edges =
        nodes.windows(2).map(|edge| match (chain.outward * edge[0].to(edge[1]).0).signum() {
            1 => vec![corner(edge[1], false)],
            -1 => vec![corner(edge[0], true)],
            _ => Vec::new(),
        });
    let mut pour: Pour = [vec![corner(nodes[0], false)]].into_iter().chain(edges).collect();
    pour[nodes.len() - 1].push(corner(nodes[nodes.len() - 1], true));
    pour
}
