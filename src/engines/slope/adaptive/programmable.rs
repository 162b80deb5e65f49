//! A bank whose slope is a register.

use super::Adaptive;
use crate::engines::slope::bank::{Candidate, Timing, is_above, keep, tree_depth};
use crate::engines::slope::beat::{POINT_NOTE, point_bits, unpack};
use crate::error::Result;
use crate::hdl::{Circuit, Module, Signal};

/// The cycles from a beat's points to its `valid`: the products, their difference and the tree.
pub fn delay(lanes: usize) -> usize {
    2 + tree_depth(lanes)
}

pub fn circuit(Adaptive { board, lanes, .. }: Adaptive) -> Result<Circuit> {
    let m = Module::new(
        "bank",
        "Keeps the point with the largest run * y - rise * x, which is on the top path if run is \
         positive and on the bottom path if it is negative.\n\n\
         Of equal scores the largest {x, y} wins. That is an end of the edge, so always a vertex.",
    );
    let load = m.input("load", 1).note("takes the new slope");
    let new_run = m.input("new_run", board.x_bits() + 1).note("signed");
    let new_rise = m.input("new_rise", board.y_bits() + 1).note("signed");
    let points = m.input("points", lanes * point_bits(board));
    points.note(format!("{POINT_NOTE} for each lane"));
    let timing = Timing::inputs(&m, delay(lanes));

    m.section("The slope.");
    let (run, rise) = (m.reg("run", new_run.width()), m.reg("rise", new_rise.width()));
    m.when(load, || {
        run.set(new_run);
        rise.set(new_rise);
    });

    m.section("Each lane's score: the products, and then their difference.");
    let candidate = |(lane, packed)| {
        let name = |what: &str| format!("lane{lane}_{what}");
        let point = unpack(packed, board).map(|coordinate| coordinate.zext(coordinate.width() + 1));
        let run_y = run.signed_mul(point.y).delayed(&name("run_y"));
        let rise_x = rise.signed_mul(point.x).delayed(&name("rise_x"));
        Candidate {
            score: (run_y - rise_x).delayed(&name("score")),
            point: packed.delayed(&name("waiting")).delayed(&name("point")),
        }
    };
    let points = points.fields(point_bits(board));
    let candidates: Vec<_> = points.into_iter().enumerate().map(candidate).collect();

    m.section("The score and the tie-break are one comparison.");
    let best = keep("best", &candidates, timing, |a, b| is_above(rank(a), rank(b)));
    m.output("best_point", best);
    m.finish()
}

fn rank(candidate: Candidate<'_>) -> Signal<'_> {
    candidate.point.module().concat([candidate.point, candidate.score])
}
