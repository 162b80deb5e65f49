//! The top module with constant slopes.

use super::{Fixed, readout, scores};
use crate::circuits::intake::{AfterReset, Intake};
use crate::circuits::{AnswerWord, Answers, Pair, Requests};
use crate::engines::slope::bank::{ScoredBeat, tree_depth, two_sided};
use crate::engines::slope::beat::Beat;
use crate::hdl::{Layout, Module};

pub fn describe<'m>(fixed: Fixed, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
    let (Fixed { grid, lanes, .. }, slopes) = (fixed, fixed.slopes());
    let intake = Intake::new(requests, fixed.format(), AfterReset::Ready);
    let beat = Beat::new(m, &intake);

    m.section("Each lane scores its point for every slope.");
    let width = scores::score_bits(grid, &slopes);
    let scorer = scores::scorer(grid, slopes, fixed.score_delay());
    let scored = m.array("lane", lanes, scorer, |member| member.slice(beat.points));

    m.section("A bank for each slope keeps the points with the extreme scores.");
    let strobes = beat.strobes.after(fixed.score_delay() + tree_depth(lanes), "scored");
    let (points, by_lane) = (scored.side_by_side().point, scored.records());
    let (mut bottom_path, mut top_path) = (Vec::new(), Vec::new());
    for rack in 0..by_lane[0].scores.len() {
        let name =
            if rack == 0 { "bank".to_owned() } else { format!("bank_from_{}", top_path.len()) };
        let rows: Vec<_> = by_lane.iter().map(|lane| lane.scores[rack].fields(width)).collect();
        let (count, column) =
            (rows[0].len(), |bank: usize| m.concat(rows.iter().map(|row| row[bank])));
        let banks = m.array(&name, count, two_sided("bank", lanes), |member| ScoredBeat {
            scores: member.each((0..count).map(column).collect()),
            points,
            beat: strobes.timing(),
        });
        bottom_path.extend(banks.each(|bank| bank.bottom));
        top_path.extend(banks.each(|bank| bank.top));
    }

    m.section("By rising slope, the bottom path runs to the right and the top path runs back.");
    let faulty = intake.fault.any().named("faulty");
    let start = (strobes.end & !faulty).delayed_reset("start").note("the winners are final");
    let take = m.wire("take", 1);
    let root = readout::root(m, &[bottom_path, top_path].concat(), start, take);

    m.section("The answer: the vertices, or the set's fault.");
    let answer = AnswerWord::sender(m);
    let refusing = m.reg_reset("refusing", 1, 0);
    let (vertex, last) = (Pair::unpacked(root.point, grid.widths()), !root.more);
    take.assign(answer.room);
    m.when(answer.room & root.valid, || answer.send(AnswerWord::vertex(vertex, last)))
        .else_when(answer.room & refusing, || answer.send(AnswerWord::status(intake.fault)));
    m.when(strobes.end & faulty, || refusing.set(1)).else_when(answer.room, || refusing.set(0));
    intake.resume.assign(answer.room & (root.valid & last | refusing));
    answer.stream
}

pub fn summary(fixed: Fixed) -> String {
    let accuracy = match fixed.step {
        None => "The slopes are the fewest that find every vertex on this grid.".to_owned(),
        Some(step) => format!(
            "The slopes are {step} apart, and the first and last find the left and right edges. \
             Every point sent is a true vertex, but some vertices may be missed: a point can lie up \
             to {:.3} pixels outside the result.",
            step.error_bound(fixed.grid)
        ),
    };
    format!(
        "The convex hull of any number of points on a {} grid, by {} banks with constant slopes.\n\n\
         Send one packet of points. The answer is one packet of vertices, counter-clockwise with y \
         up. The bank of slope m keeps the points with the largest and smallest y - mx. {accuracy}",
        fixed.grid, fixed.banks,
    )
}
