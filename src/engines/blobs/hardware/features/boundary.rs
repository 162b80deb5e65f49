//! Perimeter and holes, from each run's length and its contacts with the line above.

use super::{Features, STAGES, Work, later};
use crate::engines::blobs::hardware::command::Span;
use crate::engines::blobs::hardware::events::Contact;
use crate::hdl::{Module, Signal};

/// What `work` adds to these sums, five cycles after it. `length` is one cycle after it.
pub fn changes<'m>(
    m: &'m Module,
    work: Work<'m>,
    length: Signal<'m>,
    like: Features<'m>,
) -> Features<'m> {
    let Contact { is_tied, passed, grazes } = work.contact;
    let takes_run = work.action.takes_run;
    let loops = like.loops.zip(is_tied).map(|(like, is_tied)| {
        m.section("Each contact adds a loop, and each run takes one away.");
        later("loops", is_tied.zext(2) - takes_run.zext(2), STAGES)
            .sext(like.width().max(2))
            .low(like.width())
    });
    let pairs = passed
        .zip(is_tied)
        .map(|(passed, is_tied)| pairs(m, work, length, passed, is_tied, grazes));
    let [straight, diagonal] = [(0, like.straight), (1, like.diagonal)].map(|(kind, like)| {
        pairs.zip(like).map(|(pairs, like)| {
            pairs[kind].sext(pairs[kind].width().max(like.width())).low(like.width())
        })
    });
    Features { moments: None, straight, diagonal, loops }
}

/// The signed changes to half the straight pairs, and to the diagonal ones.
fn pairs<'m>(
    m: &'m Module,
    Work { run, action, .. }: Work<'m>,
    length: Signal<'m>,
    passed: Span<'m>,
    is_tied: Signal<'m>,
    grazes: Option<Signal<'m>>,
) -> [Signal<'m>; 2] {
    m.section(
        "Alone, a run of n pixels has 2 n + 2 straight pairs and 4 n diagonal ones. A contact along \
         v columns covers 2 v of the first and 4 v - 4 of the second, and 2 more at each end where \
         one of its runs juts out. A contact at a corner covers only 2 diagonal pairs.",
    );
    let bits = length.width() + 4;
    let from = run.first.gt(passed.first).mux(run.first, passed.first).delayed("shared_first");
    let to = run.last.lt(passed.last).mux(run.last, passed.last).delayed("shared_last");
    let juts = run.first.ne(passed.first).zext(2) + run.last.ne(passed.last).zext(2);
    let (is_tied, has_run) = (later("is_tied", is_tied, 2), later("has_run", action.takes_run, 2));
    let shared = (to.zext(bits) - from.zext(bits) + 1).delayed("shared");
    let own = length.delayed("own_length").zext(bits);
    let exposed = (own.gated(has_run) - shared.gated(is_tied)).delayed("exposed");
    let at_ends =
        shared.any().mux(m.constant(3, 2) - later("juts", juts, 2).zext(3), m.constant(3, 0b111));
    let at_ends = at_ends.gated(is_tied).delayed("at_ends");
    let straight = later("straight", exposed + has_run.delayed("had_run").zext(bits), 2);
    let diagonal =
        (exposed.scaled(2).low(bits) + at_ends.scaled(1).sext(bits)).delayed("uncovered");

    let grazed = grazes.map(|grazes| {
        m.section(
            "Runs that graze each lose a pair. The group that is left loses its own a cycle early.",
        );
        let early = later("grazes", grazes, STAGES - 2);
        diagonal - (early.zext(2) + early.delayed("grazed").zext(2)).zext(bits)
    });
    [straight, grazed.unwrap_or(diagonal).delayed("diagonal")]
}
