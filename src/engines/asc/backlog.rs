//! The answers to queries, which wait here while the output stalls.

use super::locator::{Located, Place};
use crate::hdl::{Part, Record, Signal, Stream, record};

record! {
    pub struct Inputs<'m> {
        /// a query enters the core
        asked,
        located: Located<'m>,
    }
}

record! {
    pub struct Backlog<'m> {
        /// the oldest query's answer
        oldest: Stream<'m, Place<'m>>,
        /// every query has been answered
        is_empty,
        /// no further query may enter
        is_full,
    }
}

/// A backlog of up to `most` queries, including those that are still being located.
pub fn part<'m>(most: usize) -> Part<'m, Inputs<'m>, Backlog<'m>> {
    let summary = format!(
        "Holds the answers to queries while the output stalls, since the queries behind them \
         cannot stop. It lets at most {most} queries be unanswered. An answer that finds it empty \
         passes in the same cycle."
    );
    Part::new("backlog", summary, move |m, Inputs { asked, located }| {
        let Located { is_asked: arrives, place } = located;
        m.section("Two counts, each as the position of one bit.");
        let unanswered = m.reg_reset("unanswered", most + 1, 1);
        let waiting = m.reg_reset("waiting", most + 1, 1).note("the answers that are held");

        m.section("Answers shift in from below, so the count of those held points at the oldest.");
        let oldest = place.map_named("", |name, newest| {
            let held = m.reg(&format!("held_{name}"), most);
            let all = m.concat([newest, held]).named(&format!("all_{name}"));
            m.when(arrives, || held.set(all.low(most)));
            (all & waiting).any()
        });
        let oldest = Stream::new("leaving", arrives | !waiting.bit(0), oldest);
        let leaves = oldest.moves().named("leaves");
        count(unanswered, asked, leaves);
        count(waiting, arrives, leaves);
        Backlog { oldest, is_empty: unanswered.bit(0), is_full: unanswered.msb() }
    })
}

/// Moves the one bit of `position`.
fn count<'m>(position: Signal<'m>, up: Signal<'m>, down: Signal<'m>) {
    let width = position.width();
    let (higher, lower) = (position.low(width - 1).scaled(1), position.slice(1..width).zext(width));
    position.module().when(up ^ down, || position.set(up.mux(higher, lower)));
}
