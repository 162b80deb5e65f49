//! The CPU's side of `tracking.py`: a sliding window whose hull is updated only when it must be.
//! It is built for the host's instruction set, so it uses no crate.
//!
//! ```text
//! tracking_cpu STREAM QUERIES CHECKED   # both files hold pairs of little-endian u16
//! ```
//!
//! It prints the mean seconds of a step and of a query. To check them, it then prints where each of
//! the first `CHECKED` queries lies in the first window, and the vertices after as many steps.
//! A window's points must be distinct, below 16,384, and never all in line.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

const WINDOW: usize = 64;
const LANES: usize = 16;
const ROUNDS: usize = 9;

/// Short enough to run without a task switch in some round.
const BATCH: usize = 2000;

type Point = [i32; 2];

/// `a x + b y + c` is positive on the hull's side of a line.
type Line = [i32; 3];

const NO_LINE: Line = [0, 0, i32::MAX];

/// The points in a ring of slots, and the hull's edges in no order. Both lie in columns, so that
/// the compiler tests many at once. A set of slots or of edges is a bit mask.
struct Window {
    points: [[i32; WINDOW]; 2],
    oldest: usize,
    vertices: u64,
    lines: [[i32; WINDOW]; 3],
    /// The slots of each edge's tail and head.
    ends: [[u8; WINDOW]; 2],
    edges: usize,
}

fn mask(holds: impl Fn(usize) -> bool) -> u64 {
    (0..WINDOW).fold(0, |mask, index| mask | u64::from(holds(index)) << index)
}

/// The highest first.
fn members(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = mask.checked_ilog2()?;
        mask ^= 1 << member;
        Some(member as usize)
    })
}

impl Window {
    fn new(points: &[Point]) -> Self {
        let mut window = Self {
            points: [0, 1].map(|axis| std::array::from_fn(|slot| points[slot][axis])),
            oldest: 0,
            vertices: 0,
            lines: NO_LINE.map(|term| [term; WINDOW]),
            ends: [[u8::MAX; WINDOW]; 2],
            edges: 0,
        };
        let mut slots = Vec::from_iter(0..WINDOW);
        slots.sort_by_key(|&slot| points[slot]);
        window.bridge(slots[0], slots[WINDOW - 1]);
        window.bridge(slots[WINDOW - 1], slots[0]);
        window
    }

    fn point(&self, slot: usize) -> Point {
        [self.points[0][slot], self.points[1][slot]]
    }

    fn side(&self, edge: usize, [x, y]: Point) -> i32 {
        self.lines[0][edge] * x + self.lines[1][edge] * y + self.lines[2][edge]
    }

    /// Negative outside the hull, and zero on its boundary.
    fn depth(&self, point: Point) -> i32 {
        // Fixed lengths become a few vector instructions, with no loop.
        if self.edges <= LANES { self.least::<LANES>(point) } else { self.least::<WINDOW>(point) }
    }

    fn least<const EDGES: usize>(&self, point: Point) -> i32 {
        (0..EDGES).map(|edge| self.side(edge, point)).fold(i32::MAX, i32::min)
    }

    /// Quickhull on the points beyond the line from `tail` to `head`.
    fn bridge(&mut self, tail: usize, head: usize) {
        let [a, b, c] = self.line(tail, head);
        let side = |[x, y]: Point| a * x + b * y + c;
        let beyond = mask(|slot| side(self.point(slot)) < 0);
        match members(beyond).min_by_key(|&slot| (side(self.point(slot)), self.point(slot))) {
            Some(farthest) => {
                self.bridge(tail, farthest);
                self.bridge(farthest, head);
            }
            None => self.add(tail, head),
        }
    }

    fn add(&mut self, tail: usize, head: usize) {
        self.put(self.edges, self.line(tail, head), [tail as u8, head as u8]);
        self.edges += 1;
        self.vertices |= 1 << tail | 1 << head;
    }

    fn put(&mut self, edge: usize, line: Line, ends: [u8; 2]) {
        self.lines.iter_mut().zip(line).for_each(|(column, term)| column[edge] = term);
        self.ends.iter_mut().zip(ends).for_each(|(column, slot)| column[edge] = slot);
    }

    /// Takes a run of edges out, and gives the slots at which the gap starts and ends.
    fn cut(&mut self, edges: u64) -> [usize; 2] {
        let (mut tails, mut heads) = (0u64, 0u64);
        for edge in members(edges) {
            tails |= 1 << self.ends[0][edge];
            heads |= 1 << self.ends[1][edge];
            self.edges -= 1;
            let last = self.edges;
            let line = self.lines.each_ref().map(|column| column[last]);
            self.put(edge, line, self.ends.each_ref().map(|column| column[last]));
            self.put(last, NO_LINE, [u8::MAX; 2]);
        }
        self.vertices &= !(tails & heads);
        [tails & !heads, heads & !tails].map(|end| end.trailing_zeros() as usize)
    }

    fn store(&mut self, slot: usize, [x, y]: Point) {
        (self.points[0][slot], self.points[1][slot]) = (x, y);
    }

    /// Replaces the oldest point.
    fn step(&mut self, point: Point) {
        let slot = self.oldest;
        self.oldest = (slot + 1) % WINDOW;
        if self.vertices >> slot & 1 == 1 {
            let [tails, heads] = &self.ends;
            let touching = mask(|edge| (tails[edge] == slot as u8) | (heads[edge] == slot as u8));
            let [tail, head] = self.cut(touching);
            // A copy of the tail is beyond no edge.
            self.store(slot, self.point(tail));
            self.bridge(tail, head);
        }
        self.store(slot, point);
        if self.depth(point) < 0 {
            let [tail, head] = self.cut(mask(|edge| self.side(edge, point) <= 0));
            self.add(tail, slot);
            self.add(slot, head);
        }
    }

    fn line(&self, tail: usize, head: usize) -> Line {
        let ([x0, y0], [x1, y1]) = (self.point(tail), self.point(head));
        [y0 - y1, x1 - x0, x0 * y1 - x1 * y0]
    }
}

/// The mean seconds for an item. Each batch counts with its least time, and all others run between
/// its rounds, so the branch predictor cannot learn it.
fn seconds_each<W: FnMut(Point)>(items: &[Point], start: impl Fn() -> W) -> f64 {
    let mut least = vec![f64::INFINITY; items.len().div_ceil(BATCH)];
    for _ in 0..ROUNDS {
        let mut work = start();
        for (least, batch) in least.iter_mut().zip(items.chunks(BATCH)) {
            let begun = Instant::now();
            batch.iter().copied().for_each(&mut work);
            *least = least.min(begun.elapsed().as_secs_f64());
        }
    }
    least.iter().sum::<f64>() / items.len() as f64
}

fn read(path: &str) -> std::io::Result<Vec<Point>> {
    let point =
        |&[a, b, c, d]: &[u8; 4]| [[a, b], [c, d]].map(|side| u16::from_le_bytes(side).into());
    Ok(std::fs::read(path)?.as_chunks().0.iter().map(point).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, stream, queries, checked] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: tracking_cpu STREAM QUERIES CHECKED".into());
    };
    let (stream, queries, checked): (_, _, usize) =
        (read(stream)?, read(queries)?, checked.parse()?);
    let (first, later) = stream.split_at(WINDOW);
    let step = seconds_each(later, || {
        let mut window = Window::new(first);
        move |point| black_box(&mut window).step(point)
    });
    let mut window = Window::new(first);
    let query = seconds_each(&queries, || |point| _ = black_box(window.depth(point).signum()));
    println!("{step} {query}");

    let place =
        |&point| ["outside", "boundary", "inside"][(window.depth(point).signum() + 1) as usize];
    println!("{}", Vec::from_iter(queries[..checked].iter().map(place)).join(" "));
    later[..checked].iter().for_each(|&point| window.step(point));
    for [x, y] in members(window.vertices).map(|slot| window.point(slot)) {
        println!("{x} {y}");
    }
    Ok(())
}
