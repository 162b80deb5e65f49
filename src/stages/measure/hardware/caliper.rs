//! Two opposite jaws.

use super::ring::Corner;
use crate::circuits::Pair;
use crate::hdl::{Part, Record, record};

record! {
    pub struct Inputs<'m> {
        corner: Corner<'m>,
        /// the corner is one of the lap around a new hull
        seats,
        is_first,
        /// its edge points less than half a turn past the first jaw
        is_forward,
        /// the leading jaw moves on to the corner
        advances,
        /// `second_wins` is valid
        decides,
        second_wins,
    }
}

record! {
    pub struct Caliper<'m> {
        /// the corner under the first jaw
        first: Corner<'m>,
        second: Corner<'m>,
        /// the second jaw will lie flat before the first
        second_leads,
        lead: Corner<'m>,
        /// signed, from the first jaw to the second
        span: Pair<'m>,
    }
}

const SUMMARY: &str = "\
Two opposite jaws, each on a corner of the hull.

In the lap around a new hull, the first jaw settles where the edges turn forward, and the second \
where they turn back. Both take the lap's first corner, which is right if no later one is.";

pub fn part<'m>() -> Part<'m, Inputs<'m>, Caliper<'m>> {
    Part::new("measure_caliper", SUMMARY, |m, inputs: Inputs<'m>| {
        let Inputs { corner, seats, is_first, is_forward, advances, decides, second_wins } = inputs;
        let second_leads = m.reg("second_leads", 1);
        m.when(decides, || second_leads.set(second_wins));

        let turns = (is_forward ^ is_forward.delayed("was_forward")).named("turns");
        let jaw = |name, settles, leads| {
            let jaw = corner.reg_like(name);
            let is_seated = seats & (is_first | (turns & settles));
            m.when(is_seated | (advances & leads), || jaw.set(corner));
            jaw
        };
        let first = jaw("first", is_forward, !second_leads);
        let second = jaw("second", !is_forward, second_leads);
        let span = Record::delayed(second.at.minus(first.at), "span");
        Caliper { first, second, second_leads, lead: second.if_else(second_leads, first), span }
    })
}
