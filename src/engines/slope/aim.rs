//! Sets whose points nearly tie in one bank. A fault in the low bits of a score or in the tie-break
//! shows on no others, and random sets seldom have them.

use fastrand::Rng;

use crate::geometry::directions::{Direction, neighbours};
use crate::geometry::{Point, Resolution};
use crate::protocols::Request;
use crate::protocols::sets::{PointSet, SetFormat};

/// How many go with each random set.
const SETS_A_TURN: usize = 8;

const PARALLELOGRAM: [(i64, i64); 4] = [(0, 0), (1, 0), (0, 1), (1, 1)];

/// The sets of this `turn`. `slope_of` gives a bank's slope from a number that counts the sets.
pub fn sets(
    rng: &mut Rng,
    format: SetFormat,
    turn: usize,
    slope_of: impl Fn(&mut Rng, usize) -> Direction,
) -> Vec<Request> {
    let set = |index| {
        let slope = slope_of(rng, turn * SETS_A_TURN + index);
        let mut points = near_ties(rng, format.resolution, slope);
        rng.shuffle(&mut points);
        points.truncate(format.capacity.unwrap_or(usize::MAX));
        PointSet::request(points)
    };
    (0..SETS_A_TURN).map(set).collect()
}

/// The slope of a chord that is as often short as long, and often along an axis.
pub fn any_slope(rng: &mut Rng, grid: Resolution) -> Direction {
    let mut length = |side: u32| rng.i64(0..i64::from(side)) >> rng.usize(..grid.bits());
    let slope = Direction::new(length(grid.width()), length(grid.height()));
    if rng.bool() { slope.mirrored() } else { slope }
}

/// A few points of the lattice that two neighbours of `slope` span, anywhere on the grid.
fn near_ties(rng: &mut Rng, grid: Resolution, slope: Direction) -> Vec<Point> {
    let pairs = neighbours(slope, grid);
    let exact = pairs.iter().find_map(|&[a, b]| {
        [[a, b], [b, a]].into_iter().find(|&[along, _]| is_parallel(along, slope))
    });
    let ([a, b], steps) = match exact {
        // Two rows of points in line, which only the tie-break parts.
        Some(sides) => {
            let apart = [1, rng.i64(1..=3)][rng.usize(..2)];
            (sides, (0..8).map(|_| (rng.i64(-3..=3), apart * rng.i64(0..=1))).collect())
        }
        None if rng.bool() => (long_and_short(rng, grid, &pairs), PARALLELOGRAM.to_vec()),
        None => {
            // The closest pairs are too long for more than two points.
            let sides = pairs[pairs.len().saturating_sub(rng.usize(1..=3))];
            let cluster = (0..8).map(|_| (rng.i64(-1..=2), rng.i64(-1..=2))).collect();
            (sides, if rng.bool() { PARALLELOGRAM.to_vec() } else { cluster })
        }
    };
    let offsets = steps.into_iter().map(|(i, j)| [i * a.run + j * b.run, i * a.rise + j * b.rise]);
    placed(rng, grid, offsets)
}

/// The nearest tie that leaves room for a short edge beside it. That edge keeps the next bank from
/// finding the same vertex, which would hide a fault.
fn long_and_short(rng: &mut Rng, grid: Resolution, pairs: &[[Direction; 2]]) -> [Direction; 2] {
    let depth = 1 + rng.usize(..pairs.len()).min(rng.usize(..pairs.len()));
    let short = pairs[depth.min(pairs.len() - 1)][rng.usize(..2)];
    let roomy = pairs.iter().flatten().filter(|&&long| (long + short).fits(grid) && long != short);
    let long = roomy.max_by_key(|long| long.run.abs() + long.rise.abs());
    [long.copied().unwrap_or(short), short]
}

fn is_parallel(a: Direction, b: Direction) -> bool {
    a.run * b.rise == a.rise * b.run
}

/// As many of `offsets` as fit the grid together, from the first, at a random place.
fn placed(rng: &mut Rng, grid: Resolution, offsets: impl Iterator<Item = [i64; 2]>) -> Vec<Point> {
    let (sides, mut kept) = ([grid.width(), grid.height()].map(i64::from), Vec::<[i64; 2]>::new());
    for offset in offsets {
        let fits =
            |other: &[i64; 2]| (0..2).all(|axis| (other[axis] - offset[axis]).abs() < sides[axis]);
        if kept.iter().all(fits) && !kept.contains(&offset) {
            kept.push(offset);
        }
    }
    let [left, top] = [0, 1].map(|axis| {
        let all = kept.iter().map(|offset| offset[axis]);
        let (least, most) = (all.clone().min().unwrap_or(0), all.max().unwrap_or(0));
        rng.i64(-least..sides[axis] - most)
    });
    kept.iter().map(|[x, y]| Point::new((left + x) as u16, (top + y) as u16)).collect()
}
