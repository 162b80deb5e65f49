//! From beats to runs.

use super::keeper::Run;
use super::labeller::{Labeller, Token};
use super::queue::Queue;
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::Sink;
use crate::protocols::Beat;
use crate::protocols::blobs::Controls;

pub struct Front {
    shape: Shape,
    /// When the latest beat left each of the two stages.
    left: [u64; 2],
    /// The column in beats and the line of the next beat, inside a frame.
    next: Option<(usize, u16)>,
    /// Those of the latest frame.
    controls: Controls,
    in_run: bool,
    queue: Queue,
    pairing: Pairing,
}

/// A beat that has an edge or a mark.
#[derive(Clone, Copy)]
struct Edges {
    restarts: bool,
    lanes: u8,
    column: usize,
    mark: Mark,
}

impl Front {
    pub fn new(shape: Shape) -> Self {
        let pairing = Pairing { shape, free: 0, start: None, labeller: Labeller::new(shape) };
        let queue = Queue::new(shape.edge_queue());
        Self {
            shape,
            left: [0; 2],
            next: None,
            controls: Controls::default(),
            in_run: false,
            queue,
            pairing,
        }
    }

    /// Returns the cycle on which `beat` is taken.
    pub fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        let taken = offered.max(self.left[0]);
        self.left[0] = self.left[1].max(taken + 1);
        if beat.user == 1 {
            self.controls = Controls::of(beat);
            let min_pixels = self.controls.min_pixels;
            self.left[0] = self.pairing.labeller.keeper.begin_frame(min_pixels, self.left[0]);
        }
        if let Some(edges) = self.edges(beat) {
            self.left[1] = self.queue.room(self.left[0] + 1);
            if edges.restarts || edges.lanes != 0 || edges.mark != Mark::None {
                self.queue.pass(self.left[1], |offered| self.pairing.take(edges, offered, sink));
            }
        }
        taken
    }

    /// None outside a frame.
    fn edges(&mut self, beat: &Beat) -> Option<Edges> {
        let restarts = beat.user == 1 && self.next.is_some();
        let (column, y) = if beat.user == 1 { (0, 0) } else { self.next? };
        let mark;
        (mark, self.next) = match (beat.last, column + 1 == self.shape.line_beats()) {
            (false, false) => (Mark::None, Some((column + 1, y))),
            (true, true) if y == self.shape.grid.far_corner().y => (Mark::FrameEnd, None),
            (true, true) => (Mark::LineEnd, Some((0, y + 1))),
            _ => (Mark::Broken, None),
        };
        let is_lit = |lane: usize| self.controls.is_foreground(beat.data.field(8 * lane, 8) as u8);
        let lit: u8 = (0..self.shape.lanes).map(|lane| u8::from(is_lit(lane)) << lane).sum();
        let before =
            (lit << 1 | u8::from(self.in_run && !restarts)) & (u8::MAX >> (8 - self.shape.lanes));
        self.in_run = mark == Mark::None && lit >> (self.shape.lanes - 1) == 1;
        let lanes = if mark == Mark::Broken { 0 } else { lit ^ before };
        Some(Edges { restarts, lanes, column, mark })
    }
}

/// Pairs edges into runs, one step a cycle.
struct Pairing {
    shape: Shape,
    /// The cycle of its next step.
    free: u64,
    start: Option<u16>,
    labeller: Labeller,
}

impl Pairing {
    fn take(&mut self, edges: Edges, offered: u64, sink: &mut dyn Sink) -> u64 {
        let loaded = offered.max(self.free);
        self.free = loaded + 1;
        if edges.restarts {
            self.start = None;
            self.step(Some(Token::Mark(Mark::Broken)), sink);
        }
        for lane in (0..self.shape.lanes).filter(|lane| edges.lanes >> lane & 1 == 1) {
            self.edge((edges.column * self.shape.lanes + lane) as u16, sink);
        }
        if edges.mark != Mark::None {
            if self.start.is_some() && edges.mark != Mark::Broken {
                self.edge(self.shape.grid.width() as u16, sink);
            }
            self.start = None;
            self.step(Some(Token::Mark(edges.mark)), sink);
        }
        loaded
    }

    fn edge(&mut self, x: u16, sink: &mut dyn Sink) {
        let run = self.start.map(|start| Token::Run(Run { start, end: x }));
        self.start = run.is_none().then_some(x);
        self.step(run, sink);
    }

    /// Even a step without a token waits for room in the ring.
    fn step(&mut self, token: Option<Token>, sink: &mut dyn Sink) {
        let cycle = self.labeller.room(self.free);
        self.free = cycle + 1;
        if let Some(token) = token {
            self.labeller.take(token, cycle, sink);
        }
    }
}
