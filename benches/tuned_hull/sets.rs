//! The hull of a point set. Mispredicted branches cost the most, so points are thinned out by loops
//! without any, and only those on the four staircases get a turn test.

use crate::chain::{Point, extend, x, y};

/// Loops over this many points become vector instructions.
const BLOCK: usize = 16;

/// Up to this many points are sorted by comparing every pair; more go through a table of rows.
const MOST_RANKED: usize = 160;

/// The box is found from this many points at most.
const SAMPLE: usize = 8192;

pub struct Solver {
    outside: Vec<Point>,
    /// Each row's least and greatest point.
    rows: Vec<[Point; 2]>,
    sorted: Vec<Point>,
    stairs: Vec<Point>,
    hull: Vec<Point>,
}

impl Solver {
    pub fn new(most_points: usize, height: usize) -> Self {
        let room = MOST_RANKED.max(2 * height) + 2;
        Self {
            outside: vec![0; most_points + 1],
            rows: vec![[0; 2]; height],
            sorted: vec![0; room],
            stairs: vec![0; room],
            hull: Vec::new(),
        }
    }

    /// `with_box` first drops the points that lie between the four diagonal extremes.
    pub fn hull(&mut self, points: &[Point], with_box: bool) -> &[Point] {
        let points = if with_box { outside_box(points, &mut self.outside) } else { points };
        let sorted = if points.len() <= MOST_RANKED {
            by_rank(points, &mut self.sorted)
        } else {
            row_ends(points, &mut self.rows, &mut self.sorted)
        };
        self.hull.clear();
        side(sorted.iter().copied(), x, &mut self.stairs, &mut self.hull);
        side(sorted.iter().copied().rev(), |point| -x(point), &mut self.stairs, &mut self.hull);
        &self.hull
    }
}

fn outside_box<'a>(points: &[Point], outside: &'a mut [Point]) -> &'a [Point] {
    // A key is a diagonal's score above the point's x, so its maximum gives the whole point.
    let mut keys = [i32::MIN; 4];
    for &point in &points[..points.len().min(SAMPLE)] {
        let (sum, difference) = ((x(point) + y(point)) << 12, (x(point) - y(point)) << 12);
        for (key, score) in keys.iter_mut().zip([sum, -sum, difference, -difference]) {
            *key = (*key).max(score | x(point));
        }
    }
    let [a, b, c, d] = keys.map(|key| (key >> 12, key & 0xfff));
    let (left, right) = (b.1.max(d.1), a.1.min(c.1));
    let (top, bottom) = ((-b.0 - b.1).max(c.1 - c.0), (a.0 - a.1).min(d.1 + d.0));
    let is_outside =
        |at: Point| (x(at) <= left) | (x(at) >= right) | (y(at) <= top) | (y(at) >= bottom);

    let (blocks, rest) = points.as_chunks::<64>();
    let mut count = 0;
    for block in blocks {
        let mut marks = marks(block, is_outside);
        while marks != 0 {
            outside[count] = block[marks.trailing_zeros() as usize];
            count += 1;
            marks &= marks - 1;
        }
    }
    for &point in rest {
        outside[count] = point;
        count += usize::from(is_outside(point));
    }
    &outside[..count]
}

/// A bit for each point that passes `test`. Inlined, it is not vectorized.
#[inline(never)]
fn marks(block: &[Point; 64], test: impl Fn(Point) -> bool) -> u64 {
    let half = |points: &[Point]| {
        (points.iter().zip(0..32)).fold(0, |marks, (&at, bit)| marks | u32::from(test(at)) << bit)
    };
    u64::from(half(&block[..32])) | u64::from(half(&block[32..])) << 32
}

/// Equal points share a rank and leave gaps, which then repeat the point before them.
fn by_rank<'a>(points: &[Point], sorted: &'a mut [Point]) -> &'a [Point] {
    let sorted = &mut sorted[..points.len()];
    sorted.fill(0);
    let mut place = |block: &[Point; BLOCK]| {
        block.iter().zip(ranks(block, points)).for_each(|(&at, rank)| sorted[rank as usize] = at);
    };
    let (blocks, rest) = points.as_chunks();
    blocks.iter().for_each(&mut place);
    if let Some(&filler) = rest.first() {
        place(&std::array::from_fn(|index| rest.get(index).copied().unwrap_or(filler)));
    }
    let mut before = 0;
    for point in sorted.iter_mut() {
        before = before.max(*point);
        *point = before;
    }
    sorted
}

#[inline(never)]
fn ranks(block: &[Point; BLOCK], points: &[Point]) -> [u32; BLOCK] {
    let mut ranks = [0; BLOCK];
    for &other in points {
        // Hiding the point keeps the compiler from vectorizing the wrong loop.
        let other = std::hint::black_box(other);
        ranks.iter_mut().zip(block).for_each(|(rank, &own)| *rank += u32::from(other < own));
    }
    ranks
}

fn row_ends<'a>(points: &[Point], rows: &mut [[Point; 2]], sorted: &'a mut [Point]) -> &'a [Point] {
    rows.fill([Point::MAX, 0]);
    for &point in points {
        let [least, greatest] = &mut rows[y(point) as usize];
        (*least, *greatest) = (point.min(*least), point.max(*greatest));
    }
    let mut count = 0;
    for ends in rows {
        sorted[count..count + 2].copy_from_slice(ends);
        count += 2 * usize::from(ends[0] <= ends[1]);
    }
    &sorted[..count]
}

/// Adds the side where `reach` is largest to `hull`, without its last vertex.
fn side(
    sorted: impl DoubleEndedIterator<Item = Point> + Clone,
    reach: impl Fn(Point) -> i32 + Copy,
    stairs: &mut [Point],
    hull: &mut Vec<Point>,
) {
    let floor = hull.len();
    records(sorted.clone(), reach, stairs).iter().for_each(|&at| extend::<1>(hull, floor, at));
    records(sorted.rev(), reach, stairs).iter().rev().for_each(|&at| extend::<1>(hull, floor, at));
    hull.pop();
}

/// The points that reach farther than all before them.
fn records(
    points: impl Iterator<Item = Point>,
    reach: impl Fn(Point) -> i32,
    found: &mut [Point],
) -> &[Point] {
    let (mut count, mut farthest) = (0, i32::MIN);
    for point in points {
        found[count] = point;
        count += usize::from(reach(point) > farthest);
        farthest = farthest.max(reach(point));
    }
    &found[..count]
}
