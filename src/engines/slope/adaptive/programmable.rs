//! A bank whose slope is a register.

use crate::circuits::Pair;
use crate::engines::slope::bank::{Candidate, Rule, WHY_SUBTRACT, is_above, keep, tree_depth};
use crate::engines::slope::beat::{Timing, left_to_right};
use crate::hdl::{Part, Record, Signal, record};

/// The cycles from a beat's points to its `valid`: the products, their difference and the tree.
pub fn delay(lanes: usize) -> usize {
    2 + tree_depth(lanes)
}

const FARTHER: Rule = Rule {
    name: "farther",
    winner: "the larger {score, x, y}",
    wins: |a, b| is_above(rank(a), rank(b)),
};

fn rank(Candidate { score, point }: Candidate<'_>) -> Signal<'_> {
    score.module().concat([left_to_right(point), score])
}

record! {
    #[derive(Copy)]
    pub struct Slope<'m> {
        /// signed, like the rise
        run,
        rise,
    }
}

record! {
    pub struct Inputs<'m> {
        /// takes the new slope
        load,
        new: Slope<'m>,
        /// a field for each lane
        points: Pair<'m>,
        beat: Timing<'m>,
    }
}

record! {
    pub struct Outputs<'m> {
        /// {y, x}
        winner,
    }
}

pub fn bank<'m>(lanes: usize) -> Part<'m, Inputs<'m>, Outputs<'m>> {
    let summary = format!(
        "Keeps the point with the largest run * y - rise * x, which is on the top path if run is \
         positive and on the bottom path if it is negative. `beat_valid` and `beat_first` come {} \
         cycles after the points.\n\n\
         Of equal scores the largest {{x, y}} wins. That is an end of the edge, so always a \
         vertex.\n\n{WHY_SUBTRACT}",
        delay(lanes)
    );
    Part::new("bank", summary, move |m, Inputs { load, new, points, beat }| {
        m.section("The slope.");
        let slope = new.reg_like("");
        m.when(load, || slope.set(new));

        m.section("Each lane scores its point.");
        let scored = m
            .array("lane", lanes, scorer(), |member| Unscored { slope, new: member.slice(points) });

        m.section("The score and the tie-break are one comparison.");
        Outputs { winner: keep("best", &scored.records(), beat, FARTHER).packed() }
    })
}

record! {
    struct Unscored<'m> { slope: Slope<'m>, new: Pair<'m> }
}

fn scorer<'m>() -> Part<'m, Unscored<'m>, Candidate<'m>> {
    let summary = "A point and its score, run * y - rise * x, 2 cycles later.";
    Part::new("scorer", summary, |m, Unscored { slope, new }| {
        m.section("The products.");
        let signed = new.map_signals(|coordinate| coordinate.zext(coordinate.width() + 1));
        let run_y = slope.run.signed_mul(signed.y).delayed("run_y");
        let rise_x = slope.rise.signed_mul(signed.x).delayed("rise_x");
        let point = new.delayed("waiting");

        m.section("Their difference.");
        Candidate { score: run_y - rise_x, point }.delayed("")
    })
}
