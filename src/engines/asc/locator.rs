//! Where a point lies: a pipeline that takes a point in every cycle, and never stalls.

use super::edge_test::{self, Question};
use super::sector::Survey;
use super::{Asc, chord};
use crate::circuits::Pair;
use crate::hdl::{Part, Record, Signal, record};

record! {
    pub struct Inputs<'m> {
        /// a query of a point on the grid enters
        asked,
        /// the broadcast point, a cycle later
        point: Pair<'m>,
        /// from the chord
        on_chord,
        /// the cells' survey about the point
        occupied,
        /// the point is stored
        matched,
        /// the upper hull is one edge
        flat_top,
        /// the edge that spans the point, a cycle after the survey
        tail: Pair<'m>,
        head: Pair<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Place<'m> {
        outside,
        /// unless it is outside, it is on the boundary
        on_edge,
    }
}

record! {
    pub struct Located<'m> {
        /// a query asked for this place
        is_asked,
        place: Place<'m>,
    }
}

/// The cycles from a request to its place, when the survey takes `round_trip`.
pub fn delay(round_trip: usize) -> usize {
    round_trip + 1 + edge_test::DELAY + 1
}

pub fn part<'m>(asc: Asc) -> Part<'m, Inputs<'m>, Located<'m>> {
    let (trip, delay) = (asc.round_trip(), asc.locating());
    let summary = format!(
        "Where a point lies, {delay} cycles after its request. It gathers what the chord, the \
         cells' survey and the edge test say of one point as each arrives, and takes a new point in \
         every cycle."
    );
    Part::new("locator", summary, move |m, inputs| {
        let Inputs { asked, point, on_chord, occupied, matched, flat_top, tail, head } = inputs;
        m.section("The queries on their way. Bit 0 entered one cycle ago.");
        let queries = m.reg_reset("queries", delay, 0);
        queries.set(m.concat([asked, queries.low(delay - 1)]));

        m.section(
            "What no edge shows. The first and last column are boundary as far as their points \
             reach. A point on the chord meets the lower edge, but the chord may be the upper hull.",
        );
        let survey = Survey::new(occupied);
        let past_ends = (!matched & !(survey.any_before() & survey.any_after())).named("past_ends");
        let on_top = (later("chords", on_chord, trip - chord::DELAY) & flat_top).named("on_top");
        let surveyed = Place { outside: past_ends, on_edge: !survey.is_flanked() | on_top };
        let surveyed = later("surveys", surveyed, delay - trip).named("surveyed");

        m.section("The test against the edge.");
        let point = later("points", point, trip).named("tested");
        let side = m.instance("edge_test", edge_test::part(), Question { tail, head, point });
        let side = side.delayed("side");
        let place = Place {
            outside: surveyed.outside | side.beyond,
            on_edge: surveyed.on_edge | side.in_line,
        };
        Located { is_asked: queries.msb(), place }
    })
}

/// `value` after `cycles` cycles in the shift register `name`.
fn later<'m, R: Record<'m>>(name: &str, value: R, cycles: usize) -> R {
    let newest: Signal<'m> = value.clone().packed();
    let (m, waiting) = (newest.module(), newest.width() * (cycles - 1));
    let line = m.reg(name, waiting + newest.width());
    line.set(if waiting == 0 { newest } else { m.concat([newest, line.low(waiting)]) });
    value.unpacked_like(line.slice(waiting..line.width()))
}
