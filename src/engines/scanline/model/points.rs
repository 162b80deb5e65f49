//! One point set.

use super::back_end::{BackEnd, Ends};
use crate::engines::protocol::{Answer, Status};
use crate::engines::scanline::Scanline;
use crate::engines::scanline::hardware::{SWEEP_START, row_delay};
use crate::geometry::Point;

/// The answer to `points`, and its latency.
pub fn answer(engine: Scanline, points: &[Point]) -> (Answer, u64) {
    let fault = engine.set_format().fault(points).filter(|&fault| fault != Status::Empty);
    let points = if fault.is_some() { &[] } else { points };
    let right = candidates(engine, points, |x| x);
    let left = candidates(engine, points, |x| !x);

    let mut back_end = BackEnd::new(engine);
    let mut read = SWEEP_START - 1;
    for (y, (&left, &right)) in left.iter().zip(&right).enumerate() {
        read = back_end.next_room(read + 1);
        let ends = Ends { left, right };
        if ends.any() || y + 1 == engine.board.height() as usize {
            back_end.row(read + row_delay(engine.lanes), ends);
        }
    }
    back_end.close(fault)
}

/// Each row's end on the side where `reach` is largest, unless both a row above and the witness
/// below reach as far.
fn candidates(engine: Scanline, points: &[Point], reach: fn(u16) -> u16) -> Vec<Option<Point>> {
    let mut ends: Vec<Option<Point>> = vec![None; engine.board.height() as usize];
    for &point in points {
        let end = ends[usize::from(point.y)].get_or_insert(point);
        if reach(point.x) > reach(end.x) {
            *end = point;
        }
    }
    let lane_zero = points.iter().step_by(engine.lanes);
    let witness = lane_zero.map(|point| (reach(point.x), point.y)).max().unwrap_or_default();
    let mut record = None;
    for end in &mut ends {
        let Some(Point { x, y }) = *end else { continue };
        if Some(reach(x)) > record {
            record = Some(reach(x));
        } else if y < witness.1 && reach(x) <= witness.0 {
            *end = None;
        }
    }
    ends
}
