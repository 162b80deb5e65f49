//! Point sets that are hard to get right.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::bound::large_polygon;
use super::{Point, Resolution};

type Vector = (i64, i64);

/// From 1 to `count` points of some awkward shape, in some order.
pub fn awkward(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let mut points = match rng.u8(..19) {
        0 => vec![anywhere(rng, grid); count],
        1 | 2 => line(rng, grid, count),
        3 => box_with_midpoints(rng, grid, count),
        4 | 5 => cluster(rng, grid, count),
        6 => ellipse(grid, count),
        7 => polygon_vertices(rng, grid, count),
        8..=10 => slivers(rng, grid, count),
        11 => return near_circle_around_seed(rng, grid, count),
        16..=18 => thinnest_parallelogram(rng, grid),
        12 => (0..count).map(|_| near_edge(rng, grid)).collect(),
        _ => uniform(rng, grid, count),
    };
    rng.shuffle(&mut points);
    points.truncate(count);
    if points.is_empty() || (points.len() < count && rng.bool()) {
        points.push(anywhere(rng, grid));
    }
    match rng.u8(..8) {
        0 => points.sort_by_key(|point| (point.y, point.x)),
        1 => points.sort_by(|a, b| b.cmp(a)),
        2 => points[0] = points[rng.usize(..points.len())],
        _ => {}
    }
    points
}

pub fn anywhere(rng: &mut Rng, grid: Resolution) -> Point {
    let corner = grid.far_corner();
    Point::new(rng.u16(..=corner.x), rng.u16(..=corner.y))
}

pub fn uniform(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    (0..count).map(|_| anywhere(rng, grid)).collect()
}

/// A point just off the grid, or with one high bit too many. The largest grid has none.
pub fn off_grid(rng: &mut Rng, grid: Resolution) -> Option<Point> {
    let Point { x, y } = anywhere(rng, grid);
    let (bit, corner) = (1 << rng.u8(..16), grid.far_corner());
    let mut candidates =
        [(x | bit, y), (x, y | bit), (corner.x.wrapping_add(1), y), (x, corner.y.wrapping_add(1))];
    rng.shuffle(&mut candidates);
    candidates.into_iter().map(Point::from).find(|&point| !grid.contains(point))
}

/// `count` points spread evenly on the ellipse that touches the grid's sides.
pub fn ellipse(grid: Resolution, count: usize) -> Vec<Point> {
    let corner = grid.far_corner();
    let scale = |side: u16, unit: f64| (f64::from(side) * (1.0 + unit) / 2.0).round() as u16;
    let angles = (0..count).map(|index| TAU * index as f64 / count as f64);
    angles
        .map(|angle| Point::new(scale(corner.x, angle.cos()), scale(corner.y, angle.sin())))
        .collect()
}

fn on_grid(grid: Resolution, (x, y): Vector) -> Option<Point> {
    Some(Point::new(x.try_into().ok()?, y.try_into().ok()?)).filter(|&point| grid.contains(point))
}

fn moved(grid: Resolution, from: Point, (dx, dy): Vector, times: i64) -> Option<Point> {
    on_grid(grid, (i64::from(from.x) + times * dx, i64::from(from.y) + times * dy))
}

/// A length that is as often short as long.
fn any_scale(rng: &mut Rng, grid: Resolution) -> i64 {
    1 << rng.usize(..grid.bits())
}

fn line(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let (start, reach) = (anywhere(rng, grid), any_scale(rng, grid));
    let step = (rng.i64(-3..=3), rng.i64(-3..=3));
    (0..count).filter_map(|_| moved(grid, start, step, rng.i64(-reach..=reach))).collect()
}

fn box_with_midpoints(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let (a, b) = if rng.bool() {
        (Point::default(), grid.far_corner())
    } else {
        (anywhere(rng, grid), anywhere(rng, grid))
    };
    let mut across = |a: u16, b: u16| [a, b, rng.u16(a.min(b)..=a.max(b))][rng.usize(..3)];
    (0..count).map(|_| Point::new(across(a.x, b.x), across(a.y, b.y))).collect()
}

/// A small lattice, where most points are in line or repeated.
fn cluster(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let (centre, pitch) = (
        if rng.bool() { anywhere(rng, grid) } else { near_edge(rng, grid) },
        any_scale(rng, grid) / 4 + 1,
    );
    (0..2 * count)
        .filter_map(|_| moved(grid, centre, (rng.i64(-2..=2), rng.i64(-2..=2)), pitch))
        .collect()
}

fn near_edge(rng: &mut Rng, grid: Resolution) -> Point {
    let corner = grid.far_corner();
    let mut coordinate = |last: u16| {
        [rng.u16(..=last.min(2)), last - rng.u16(..=last.min(2)), rng.u16(..=last)][rng.usize(..3)]
    };
    Point::new(coordinate(corner.x), coordinate(corner.y))
}

/// A run of neighbours on a polygon with nearly the most vertices that the grid allows.
fn polygon_vertices(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let polygon = large_polygon(grid);
    polygon
        .iter()
        .cycle()
        .skip(rng.usize(..polygon.len()))
        .take(count.min(polygon.len()))
        .copied()
        .collect()
}

/// A long segment, and the lattice points that are on it or as near to it as any can be.
fn slivers(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let (a, b) = (near_edge(rng, grid), near_edge(rng, grid));
    let (dx, dy) = a.to(b);
    let (divisor, u, v) = extended_gcd(dx, dy);
    let step = (dx / divisor.max(1), dy / divisor.max(1));
    // `step` and `beside` span a parallelogram of area one.
    let beside = (-v, u);
    let mut points = vec![a, b];
    while points.len() < count.min(6) && rng.u8(..16) > 0 {
        let (along, across) = (rng.i64(-1..=1), rng.i64(-2..=2));
        points.extend(moved(
            grid,
            [a, b][rng.usize(..2)],
            (along * step.0 + across * beside.0, along * step.1 + across * beside.1),
            1,
        ));
    }
    points
}

/// A long diagonal and the nearest lattice point on each side of it. No vertex can turn less.
fn thinnest_parallelogram(rng: &mut Rng, grid: Resolution) -> Vec<Point> {
    let (a, mut b) = (near_edge(rng, grid), anywhere(rng, grid));
    for candidate in [near_edge(rng, grid), near_edge(rng, grid)] {
        if extended_gcd(a.to(candidate).0, a.to(candidate).1).0 == 1
            && a.squared_distance(candidate) > a.squared_distance(b)
        {
            b = candidate;
        }
    }
    let (_, u, v) = extended_gcd(a.to(b).0, a.to(b).1);
    // Of the two opposite vectors beside the diagonal, the one that points along it.
    let forward = if u * a.to(b).1 - v * a.to(b).0 >= 0 { 1 } else { -1 };
    let sides = [(a, forward), (b, -forward)].map(|(end, sign)| moved(grid, end, (-v, u), sign));
    [a, b].into_iter().chain(sides.into_iter().flatten()).collect()
}

/// `(g, u, v)` with `a u + b v = g`, the greatest common divisor.
fn extended_gcd(a: i64, b: i64) -> (i64, i64, i64) {
    if b == 0 {
        return (a.abs(), a.signum(), 0);
    }
    let (divisor, u, v) = extended_gcd(b, a % b);
    (divisor, v, u - a / b * v)
}

/// A first point, and others at the same or nearly the same distance from it.
fn near_circle_around_seed(rng: &mut Rng, grid: Resolution, count: usize) -> Vec<Point> {
    let seed = if rng.bool() { anywhere(rng, grid) } else { near_edge(rng, grid) };
    let squared_radius = seed.squared_distance(anywhere(rng, grid)) >> (2 * rng.u8(..3));
    let around = (0..4 * count).filter_map(|_| {
        let dx = rng.i64(..).rem_euclid(squared_radius.isqrt() + 1);
        let dy = (squared_radius - dx * dx).isqrt() + rng.i64(0..=1);
        let (dx, dy) = if rng.bool() { (dx, dy) } else { (dy, -dx) };
        moved(grid, seed, (dx, dy), if rng.bool() { 1 } else { -1 })
    });
    [seed].into_iter().chain(around).take(count).collect()
}
