//! Which row ends of a point set reach the chains.

use std::cmp::Reverse;

use crate::engines::scanline::sweep::Sweep;
use crate::geometry::Point;

/// Each row's end on the side where `reach` is largest, unless a row above reaches as far and the
/// circuit knows of a point below that does too.
pub fn kept_ends(
    sweep: Sweep,
    slots: &[Option<Point>],
    reach: fn(u16) -> u16,
) -> Vec<Option<Point>> {
    let mut ends: Vec<Option<Point>> = vec![None; sweep.grid.height() as usize];
    for &point in slots.iter().flatten() {
        let end = ends[usize::from(point.y)].get_or_insert(point);
        if reach(point.x) > reach(end.x) {
            *end = point;
        }
    }
    let lane_zero = slots.iter().step_by(sweep.lanes).flatten();
    let witness = lane_zero.map(|point| (reach(point.x), point.y)).max().unwrap_or_default();
    let bands = bands(sweep, slots, reach);
    let mut record = None;
    let kept = |&end: &Option<Point>| {
        let Point { x, y } = end?;
        let (own, row) = (Some(reach(x)), usize::from(y));
        let band = bands.iter().find(|&&(first_row, _)| row < first_row);
        let partner = ends.get(row + 1).filter(|_| sweep.is_split && row % 2 == 0);
        let is_flanked = (y < witness.1 && reach(x) <= witness.0)
            || band.is_some_and(|&(_, farthest)| farthest >= own)
            || partner.is_some_and(|end| end.map(|end| reach(end.x)) > own);
        let is_record = own > record;
        record = record.max(own);
        end.filter(|_| is_record || !is_flanked)
    };
    ends.iter().map(kept).collect()
}

/// Each band's first row and farthest reach. It sees one point a beat: the first of largest y.
fn bands(
    sweep: Sweep,
    slots: &[Option<Point>],
    reach: fn(u16) -> u16,
) -> Vec<(usize, Option<u16>)> {
    let band = |start: usize| {
        let first_row = start * sweep.rows_a_step();
        let beats = slots.chunks(sweep.lanes);
        let seen = beats.filter_map(|beat| beat.iter().flatten().min_by_key(|at| Reverse(at.y)));
        let inside = seen.filter(|point| usize::from(point.y) >= first_row);
        (first_row, inside.map(|point| reach(point.x)).max())
    };
    sweep.band_starts().into_iter().map(band).collect()
}
