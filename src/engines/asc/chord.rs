//! The chord between the first and the last point, which parts the lower hull from the upper.

use super::edge_test::{self, Question};
use crate::circuits::Pair;
use crate::hdl::{Part, Record, record};

/// The cycles from a request to `above`: one more than to its broadcast.
pub const DELAY: usize = edge_test::DELAY;

record! {
    /// While one of these is high, that end of the chord takes the broadcast point.
    #[derive(Copy)]
    pub struct Ends<'m> {
        west,
        east,
    }
}

record! {
    pub struct Inputs<'m> {
        /// the point of the request that enters
        arriving: Pair<'m>,
        /// the same, a cycle later
        broadcast: Pair<'m>,
        /// that end takes the broadcast point
        seeks: Ends<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Chord<'m> {
        /// the first point, by x and then y
        westmost: Pair<'m>,
        /// all points are in one column
        upright,
        /// the point belongs to the upper hull's test
        above,
        /// the point is on the chord's line
        in_line,
    }
}

pub fn part<'m>() -> Part<'m, Inputs<'m>, Chord<'m>> {
    let summary = format!(
        "The chord from the last point to the first, by x and then y. {DELAY} cycles after a point \
         arrives, it tells whether the lower or the upper hull can have that point outside. So \
         the cells need read out only one edge for each."
    );
    Part::new("chord", summary, |m, Inputs { arriving, broadcast, seeks }| {
        m.section("The ends.");
        let (westmost, eastmost) = (broadcast.reg_like("westmost"), broadcast.reg_like("eastmost"));
        m.when(seeks.west, || westmost.set(broadcast));
        m.when(seeks.east, || eastmost.set(broadcast));
        let upright = westmost.x.eq(eastmost.x);

        m.section("The side of the chord. Only an upper edge spans the first column.");
        let question = Question { tail: eastmost, head: westmost, point: arriving };
        let side = m.instance("side", edge_test::part(), question);
        let in_first_column = broadcast.x.eq(westmost.x).delayed("in_first_column");
        Chord { westmost, upright, above: side.beyond | in_first_column, in_line: side.in_line }
    })
}
