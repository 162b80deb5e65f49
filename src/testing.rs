//! Property-test settings and strategies that the unit tests share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::geometry::{Point, Resolution};

/// The same `cases` cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x6875_6c6c),
        failure_persistence: None,
        max_shrink_iters: 256,
        ..Config::default()
    }
}

/// Tiny boards, where most points are collinear or repeated, and large ones, where widths matter.
pub fn resolutions() -> impl Strategy<Value = Resolution> {
    let side = || prop_oneof![4 => 2..9u32, 2 => 2..2000u32, 1 => Just(1024), 1 => Just(65536)];
    (side(), side()).prop_map(|(width, height)| Resolution::new(width, height).unwrap())
}

/// Points on the board, often at or next to its edges.
pub fn points_on(board: Resolution) -> impl Strategy<Value = Point> {
    let coordinate = |last: u16| prop_oneof![3 => 0..=last, 1 => 0..=1u16, 1 => last - 1..=last];
    let corner = board.far_corner();
    (coordinate(corner.x), coordinate(corner.y)).prop_map(Point::from)
}

/// A board with 1 to `most` points on it.
pub fn point_sets(most: usize) -> impl Strategy<Value = (Resolution, Vec<Point>)> {
    resolutions().prop_flat_map(move |board| {
        (Just(board), prop::collection::vec(points_on(board), 1..=most))
    })
}
