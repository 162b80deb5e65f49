//! What the protocols whose answers are hulls share.

use super::{Answer, Mismatch};
use crate::error::{Error, Result};
use crate::geometry::mean_point::mean_point_hull;
use crate::geometry::{Point, Resolution, convex_hull, distance_outside, from_smallest};

/// The data sheet's paragraph on answers.
pub const DESCRIPTION: &str = "\
A point is 32 bits: `x` in `[15:0]`, `y` in `[31:16]`. Each request gets one output packet, in order.
A hull is its strict vertices, one a beat, counter-clockwise with y up (clockwise on a screen), with
`m_axis_tlast` on the last. Any other answer is one beat whose data is zero.";

/// The exact hull of `points` from its smallest vertex, or `empty`.
pub fn reference(points: &[Point]) -> Answer {
    Answer::hull(&convex_hull(points))
}

/// The first of `answers` that is not the `exact` one, wherever its hull starts.
pub fn compare(
    answers: &[Answer],
    exact: impl IntoIterator<Item = Answer>,
    error_bound: Option<f64>,
) -> Option<Mismatch> {
    let is_right = |answer: &Answer, exact: &Answer| {
        let hull = answer.vertices();
        match error_bound {
            _ if *answer != Answer::hull(&hull) || exact.vertices().is_empty() => answer == exact,
            Some(bound) => approximates(&from_smallest(&hull), &exact.vertices(), bound),
            None => from_smallest(&hull) == exact.vertices(),
        }
    };
    let mut pairs = answers.iter().zip(exact).enumerate();
    let (request, (answer, exact)) = pairs.find(|(_, (answer, exact))| !is_right(answer, exact))?;
    let what = format!("the model answers {answer}, but the reference answers {exact}");
    Some(Mismatch { request, what })
}

/// Whether `hull` is some of the `exact` vertices, in order, and none is far outside it.
fn approximates(hull: &[Point], exact: &[Point], bound: f64) -> bool {
    let kept: Vec<Point> = exact.iter().copied().filter(|vertex| hull.contains(vertex)).collect();
    from_smallest(&kept) == hull
        && exact.iter().all(|&vertex| distance_outside(vertex, hull) <= bound)
}

/// The first request on whose points the two software hulls disagree.
pub fn cross_check(mut points: impl Iterator<Item = Vec<Point>>) -> Option<Mismatch> {
    let request = points.position(|points| mean_point_hull(&points) != convex_hull(&points))?;
    let what = "the mean-point hull and the monotone chain disagree".to_owned();
    Some(Mismatch { request, what })
}

/// Refuses a user's points if one is off the grid.
pub fn check_on_grid(points: &[Point], grid: Resolution) -> Result<()> {
    let Some(point) = points.iter().find(|&&point| !grid.contains(point)) else {
        return Ok(());
    };
    let needed = Resolution::covering(points.iter().copied());
    Err(Error::input(format!(
        "the point {point} is off the {grid} grid; these points need a resolution of {needed}"
    )))
}

/// Refuses a user's `stored` points if they are too many.
pub fn check_room(stored: usize, capacity: Option<usize>) -> Result<()> {
    match capacity.filter(|&capacity| stored > capacity) {
        Some(capacity) => Err(Error::input(format!(
            "{stored} points do not fit a core that holds {capacity}; use --points {stored}, or scanline, which takes any number"
        ))),
        None => Ok(()),
    }
}
