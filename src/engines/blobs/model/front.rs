//! From beats to runs.

use super::events::{Events, Run, Token};
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::engines::model::{Model, Queue, Sink, pass_registers};
use crate::protocols::blobs::RecordFormat;
use crate::protocols::video::{Boundary, Cursor, Place};
use crate::protocols::{Beat, Control, Controls};

pub struct Front {
    shape: Shape,
    /// When the latest beat left its register.
    left: u64,
    cursor: Cursor,
    in_run: bool,
    /// One has begun since the reset.
    has_frame: bool,
    queue: Queue,
    pairing: Pairing,
}

/// A beat that has an edge or a mark.
#[derive(Clone, Copy)]
struct Edges {
    restarts: bool,
    lanes: u32,
    column: usize,
    mark: Mark,
}

impl Front {
    pub fn new(shape: Shape) -> Self {
        let pairing =
            Pairing { shape, stepped: 0, left: [0], start: None, events: Events::new(shape) };
        let queue = Queue::new(shape.edge_queue());
        Self {
            shape,
            left: 0,
            cursor: Cursor::default(),
            in_run: false,
            has_frame: false,
            queue,
            pairing,
        }
    }

    /// None outside a frame.
    fn edges(&mut self, beat: &Beat) -> Option<Edges> {
        let Place { restarts, column, boundary, .. } =
            self.cursor.pass(self.shape.format().video, beat)?;
        let mark = match boundary {
            Boundary::None => Mark::None,
            Boundary::LineEnd => Mark::LineEnd,
            Boundary::FrameEnd => Mark::FrameEnd,
            Boundary::Broken => Mark::Broken,
        };
        let lit = beat.word();
        let before = (lit << 1 | u32::from(self.in_run && !restarts))
            & (u32::MAX >> (32 - self.shape.lanes));
        self.in_run = mark == Mark::None && lit >> (self.shape.lanes - 1) == 1;
        let lanes = if mark == Mark::Broken { 0 } else { lit ^ before };
        Some(Edges { restarts, lanes, column, mark })
    }
}

impl Model for Front {
    fn take(&mut self, beat: &Beat, offered: u64, sink: &mut dyn Sink) -> u64 {
        let mut taken = offered.max(self.left);
        if beat.user == 1 {
            let min_pixels =
                Controls::unpacked(&beat.side, RecordFormat::CONTROLS)[Control::MinPixels];
            taken = self.pairing.events.labeller.tally.begin_frame(min_pixels, taken);
        }
        if let Some(edges) = self.edges(beat) {
            self.left = self.queue.room(taken + 1);
            if edges.restarts || edges.lanes != 0 || edges.mark != Mark::None {
                self.queue.pass(self.left, |offered| self.pairing.take(edges, offered, sink));
            }
        } else if self.has_frame {
            self.pairing.events.labeller.tally.keeper.lose_start();
        }
        self.has_frame |= beat.user == 1;
        taken
    }
}

/// Pairs edges into runs, one step a cycle.
struct Pairing {
    shape: Shape,
    /// The cycle of its latest step, or on which it loaded a beat.
    stepped: u64,
    /// When the latest token left its register.
    left: [u64; 1],
    start: Option<u16>,
    events: Events,
}

impl Pairing {
    fn take(&mut self, edges: Edges, offered: u64, sink: &mut dyn Sink) -> u64 {
        let loaded = offered.max(self.stepped);
        self.stepped = loaded;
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

    /// Even a step without a token waits for room in the register.
    fn step(&mut self, token: Option<Token>, sink: &mut dyn Sink) {
        self.stepped = self.left[0].max(self.stepped + 1);
        if let Some(token) = token {
            pass_registers(&mut self.left, self.stepped, |offered| {
                self.events.take(token, offered, sink)
            });
        }
    }
}
