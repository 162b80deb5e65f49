//! The top module with constant slopes.

use super::{Fixed, readout, scores};
use crate::circuits::intake::{AfterReset, Intake};
use crate::circuits::{AnswerWord, Answers, Requests};
use crate::engines::slope::bank::{Timing, tree_depth, two_sided};
use crate::engines::slope::beat::{Beat, point_bits, unpack};
use crate::hdl::{Feed, Module};

/// The most banks in one `generate` loop.
const RACK: usize = 1024;

pub fn describe<'m>(fixed: Fixed, m: &'m Module, requests: Requests<'m>) -> Answers<'m> {
    let (Fixed { board, lanes, .. }, slopes) = (fixed, fixed.slopes());
    let intake = Intake::new(requests, fixed.format(), AfterReset::Ready);
    let beat = Beat::new(m, &intake);

    m.section("Each lane scores its point for every slope.");
    let scores = scores::circuit(board, &slopes, fixed.score_delay()).unwrap();
    let scored = match beat.points[..] {
        [point] => m.instance_by_name("lane", &scores, [("point", point)]),
        _ => m.array_by_name("lane", &scores, lanes, [("point", Feed::Each(beat.points))]),
    };

    m.section("A bank for each slope keeps the points with the extreme scores.");
    let strobes = beat.strobes.after(fixed.score_delay() + tree_depth(lanes), "scored");
    let points = scored.output("scored_point").named("scored_points");
    let bank =
        two_sided("bank", lanes, scores::score_bits(board, &slopes), point_bits(board)).unwrap();
    let (mut bottom_path, mut top_path) = (Vec::new(), Vec::new());
    for start in (0..slopes.len()).step_by(RACK) {
        let members = start..slopes.len().min(start + RACK);
        let name = if start == 0 { "bank".to_owned() } else { format!("bank_from_{start}") };
        let own_scores = members.clone().map(|index| scored.output(&scores::port(index)));
        let inputs =
            [("scores", Feed::Each(own_scores.collect())), ("points", Feed::Shared(points))];
        let timing = Timing::ports(strobes).map(|(port, signal)| (port, Feed::Shared(signal)));
        let rack = m.array_by_name(&name, &bank, members.len(), inputs.into_iter().chain(timing));
        bottom_path.extend(rack.outputs("bottom_point"));
        top_path.extend(rack.outputs("top_point"));
    }

    m.section("By rising slope, the bottom path runs to the right and the top path runs back.");
    let faulty = intake.fault.any().named("faulty");
    let start = (strobes.end & !faulty).delayed_reset("start").note("the winners are final");
    let take = m.wire("take", 1);
    let root = readout::instantiate(m, &[bottom_path, top_path].concat(), start, take).unwrap();

    m.section("The answer: the vertices, or the set's fault.");
    let answer = AnswerWord::sender(m);
    let refusing = m.reg_reset("refusing", 1, 0);
    take.assign(answer.room);
    m.when(answer.room & root.valid, || {
        answer.send(AnswerWord::vertex(unpack(root.vertex, board), root.last))
    })
    .else_when(answer.room & refusing, || answer.send(AnswerWord::status(intake.fault)));
    m.when(strobes.end & faulty, || refusing.set(1)).else_when(answer.room, || refusing.set(0));
    intake.resume.assign(answer.room & (root.valid & root.last | refusing));
    answer.stream
}

pub fn summary(fixed: Fixed) -> String {
    let accuracy = match fixed.step {
        None => "The slopes are the fewest that find every vertex on this board.".to_owned(),
        Some(step) => format!(
            "The slopes are {step} apart, and the first and last find the left and right edges. \
             Every point sent is a true vertex, but some vertices may be missed: a point can lie up \
             to {:.3} pixels outside the result.",
            step.error_bound(fixed.board)
        ),
    };
    format!(
        "The convex hull of any number of points on a {} board, by {} banks with constant slopes.\n\n\
         Send one packet of points. The answer is one packet of vertices, counter-clockwise with y \
         up. The bank of slope m keeps the points with the largest and smallest y - mx. {accuracy}",
        fixed.board, fixed.banks,
    )
}
