//! What every bank is made of: a comparator tree over the lanes, and a register for the winner.

use super::beat::{POINT_NOTE, Strobes};
use crate::error::Result;
use crate::hdl::{Circuit, Module, Signal};

/// The levels of the comparator tree, each a cycle.
pub fn tree_depth(lanes: usize) -> usize {
    lanes.next_power_of_two().ilog2() as usize
}

/// A packed point and its signed score.
#[derive(Clone, Copy)]
pub struct Candidate<'m> {
    pub score: Signal<'m>,
    pub point: Signal<'m>,
}

impl<'m> Candidate<'m> {
    fn register(self, name: &str) -> Self {
        let m = self.point.module();
        Self {
            score: m.reg(&format!("{name}_score"), self.score.width()),
            point: m.reg(&format!("{name}_point"), self.point.width()),
        }
    }

    fn set(self, value: Self) {
        self.score.set(value.score);
        self.point.set(value.point);
    }
}

/// Whether the first candidate displaces the second.
pub type Rule = for<'m> fn(Candidate<'m>, Candidate<'m>) -> Signal<'m>;

/// Signed `a > b` as the sign of a difference: one carry chain. Yosys builds an equality test
/// beside the chain for the operator.
pub fn is_above<'m>(a: Signal<'m>, b: Signal<'m>) -> Signal<'m> {
    (b.sext(b.width() + 1) - a.sext(a.width() + 1)).msb()
}

/// The inputs that say when the tree's root holds a beat.
#[derive(Clone, Copy)]
pub struct Timing<'m> {
    valid: Signal<'m>,
    first: Signal<'m>,
}

impl<'m> Timing<'m> {
    /// Declares the ports, which come `lag` cycles after the points.
    pub fn inputs(m: &'m Module, lag: usize) -> Self {
        let when = match lag {
            0 => "the points are a beat of the set".to_owned(),
            1 => "a beat came in 1 cycle ago".to_owned(),
            _ => format!("a beat came in {lag} cycles ago"),
        };
        Self {
            valid: m.input("valid", 1).note(when),
            first: m.input("first", 1).note("with valid: forget the earlier beats"),
        }
    }

    pub fn ports(strobes: Strobes<'m>) -> [(&'static str, Signal<'m>); 2] {
        [("valid", strobes.valid), ("first", strobes.first)]
    }
}

/// The best point since the first beat, in the register `name_point`.
pub fn keep<'m>(name: &str, lanes: &[Candidate<'m>], timing: Timing<'m>, wins: Rule) -> Signal<'m> {
    let m = timing.valid.module();
    let mut round = lanes.to_vec();
    for level in 1..=tree_depth(lanes.len()) {
        let winner = |(index, pair): (usize, &[Candidate<'m>])| {
            let name = format!("{name}_level{level}_{index}");
            let node = pair[0].register(&name);
            match *pair {
                [lower, upper] => {
                    m.when(wins(upper, lower), || node.set(upper)).otherwise(|| node.set(lower));
                }
                _ => node.set(pair[0]),
            }
            node
        };
        round = round.chunks(2).enumerate().map(winner).collect();
    }
    let (challenger, best) = (round[0], round[0].register(name));
    let is_better = wins(challenger, best).named(&format!("{name}_is_beaten"));
    m.when(timing.valid & (timing.first | is_better), || best.set(challenger));
    best.point
}

/// A bank for scores that no two points share. It keeps both extremes.
pub fn two_sided(
    name: &str,
    lanes: usize,
    score_bits: usize,
    point_bits: usize,
) -> Result<Circuit> {
    let depth = tree_depth(lanes);
    let tree = match depth {
        0 => String::new(),
        _ => format!(" A comparator tree of depth {depth} first finds those of each beat."),
    };
    let m = Module::new(
        name,
        format!(
            "Keeps the points with the largest and the smallest score of a set. Different points \
             never have equal scores, so no tie needs breaking.{tree}"
        ),
    );
    let scores = m.input("scores", lanes * score_bits).note("signed, one for each lane");
    let points = m.input("points", lanes * point_bits).note(format!("{POINT_NOTE} for each lane"));
    let timing = Timing::inputs(&m, depth);
    let candidates = scores.fields(score_bits).into_iter().zip(points.fields(point_bits));
    let candidates: Vec<_> = candidates.map(|(score, point)| Candidate { score, point }).collect();

    m.section("The largest score, which is on the top path.");
    m.output("top_point", keep("top", &candidates, timing, |a, b| is_above(a.score, b.score)));

    m.section("The smallest score, which is on the bottom path.");
    let bottom = keep("bottom", &candidates, timing, |a, b| is_above(b.score, a.score));
    m.output("bottom_point", bottom);
    m.finish()
}
