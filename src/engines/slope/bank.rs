//! What every bank is made of: a comparator tree over the lanes, and a register for the winner.

use super::beat::{Timing, points_of};
use crate::circuits::Pair;
use crate::hdl::{Part, Record, Signal, record};

/// For the summary of a module that uses [`is_above`].
pub const WHY_SUBTRACT: &str = "A comparison is the sign of a difference, which is one carry chain. \
    For the operator `>`, Yosys builds an equality test beside the chain.";

/// The levels of the comparator tree, each a cycle.
pub fn tree_depth(lanes: usize) -> usize {
    lanes.next_power_of_two().ilog2() as usize
}

record! {
    #[derive(Copy)]
    pub struct Candidate<'m> {
        /// signed
        score,
        point: Pair<'m>,
    }
}

/// How a bank chooses between two candidates.
#[derive(Clone, Copy)]
pub struct Rule {
    /// The name of a node of its comparator tree.
    pub name: &'static str,
    pub winner: &'static str,
    /// Whether the first candidate displaces the second.
    pub wins: for<'m> fn(Candidate<'m>, Candidate<'m>) -> Signal<'m>,
}

const LARGER: Rule =
    Rule { name: "larger", winner: "the larger score", wins: |a, b| is_above(a.score, b.score) };
const SMALLER: Rule =
    Rule { name: "smaller", winner: "the smaller score", wins: |a, b| is_above(b.score, a.score) };

/// Signed `a > b`; see [`WHY_SUBTRACT`].
pub fn is_above<'m>(a: Signal<'m>, b: Signal<'m>) -> Signal<'m> {
    (b.sext(b.width() + 1) - a.sext(a.width() + 1)).msb()
}

/// The best point since the first beat, in the registers `name_point_*`.
pub fn keep<'m>(name: &str, lanes: &[Candidate<'m>], timing: Timing<'m>, rule: Rule) -> Pair<'m> {
    let m = timing.valid.module();
    let mut round = lanes.to_vec();
    for level in 1..=tree_depth(lanes.len()) {
        let (name, (pairs, bye)) = (format!("{name}{level}"), round.as_chunks::<2>());
        let winners = m.array(&name, pairs.len(), duel(rule), |member| {
            let side = |side: usize| {
                let each = |field: fn(Candidate<'m>) -> Signal<'m>| {
                    member.each(pairs.iter().map(|pair| field(pair[side])).collect())
                };
                let point = Pair { x: each(|own| own.point.x), y: each(|own| own.point.y) };
                Candidate { score: each(|own| own.score), point }
            };
            Rivals { first: side(0), second: side(1) }
        });
        let bye = bye.iter().map(|candidate| candidate.delayed(&format!("{name}_bye")));
        round = winners.records().into_iter().chain(bye).collect();
    }
    let (challenger, best) = (round[0], round[0].reg_like(name));
    let is_better = (rule.wins)(challenger, best).named(&format!("{name}_is_beaten"));
    m.when(timing.valid & (timing.first | is_better), || best.set(challenger));
    best.point
}

record! {
    struct Rivals<'m> { first: Candidate<'m>, second: Candidate<'m> }
}

fn duel<'m>(rule: Rule) -> Part<'m, Rivals<'m>, Candidate<'m>> {
    let summary = format!(
        "A node of a comparator tree: of two points, registers the one with {}.\n\n{WHY_SUBTRACT}",
        rule.winner
    );
    Part::new(rule.name, summary, move |m, Rivals { first, second }| {
        let (winner, second_wins) = (first.reg_like(""), (rule.wins)(second, first));
        m.when(second_wins.named("second_wins"), || winner.set(second))
            .otherwise(|| winner.set(first));
        winner
    })
}

record! {
    pub struct ScoredBeat<'m> {
        /// signed, one for each lane
        scores,
        /// a field for each lane
        points: Pair<'m>,
        beat: Timing<'m>,
    }
}

record! {
    pub struct Extremes<'m> {
        /// {y, x}
        top,
        bottom,
    }
}

/// A bank for scores that no two points share. It keeps both extremes.
pub fn two_sided<'m>(name: &str, lanes: usize) -> Part<'m, ScoredBeat<'m>, Extremes<'m>> {
    let tree = match tree_depth(lanes) {
        0 => String::new(),
        depth => format!(
            " A comparator tree of depth {depth} first finds those of each beat, so `beat_valid` \
             and `beat_first` come that many cycles after the points."
        ),
    };
    let summary = format!(
        "Keeps the points with the largest and the smallest score of a set. Different points never \
         have equal scores, so no tie needs breaking.{tree}\n\n{WHY_SUBTRACT}"
    );
    Part::new(name, summary, move |m, ScoredBeat { scores, points, beat }| {
        let scores = scores.fields(scores.width() / lanes).into_iter();
        let candidates = scores.zip(points_of(points, lanes));
        let lanes: Vec<_> = candidates.map(|(score, point)| Candidate { score, point }).collect();

        m.section("The largest score, which is on the top path.");
        let top = keep("largest", &lanes, beat, LARGER);

        m.section("The smallest score, which is on the bottom path.");
        let bottom = keep("smallest", &lanes, beat, SMALLER);
        Extremes { top: top.packed(), bottom: bottom.packed() }
    })
}
