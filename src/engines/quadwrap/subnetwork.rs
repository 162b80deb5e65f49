//! One of the four identical subnetworks of `quadwrap`.

use super::Quadwrap;
use crate::circuits::lineage::{Events, Lineage};
use crate::circuits::maxnet::{Largest, maxnet};
use crate::circuits::{Pair, angle_layer};
use crate::hdl::{Module, Part, Record, Signal, record};

const SUMMARY: &str = "One subnetwork: a layer of angle units under a MAXNET. It wraps the arc \
    whose edges point into the first quadrant, from the lowest point to the rightmost. The other \
    arcs use the same circuit on a turned grid.";

record! {
    pub struct Inputs<'m> {
        store,
        store_first,
        store_index,
        point: Pair<'m>,
        /// all points are in
        start,
        /// the next subnetwork's first mother
        stop,
        /// the set is faulty
        abandon,
        /// the point that was wanted in the last cycle
        fetched: Pair<'m>,
        /// the top layer listens to this subnetwork
        turn: Option<Signal<'m>>,
    }
}

record! {
    /// All numbers are those of points.
    pub struct Progress<'m> {
        first,
        /// asks for the coordinates of `wanted`
        wants,
        wanted,
        born,
        mother,
        daughter,
        /// the daughter is the stop
        finishes,
    }
}

pub(super) fn part<'m>(quadwrap: Quadwrap) -> Part<'m, Inputs<'m>, Progress<'m>> {
    Part::new("subnetwork", SUMMARY, move |m, inputs| describe(m, quadwrap, inputs))
}

fn describe<'m>(m: &'m Module, quadwrap: Quadwrap, inputs: Inputs<'m>) -> Progress<'m> {
    let Inputs { store, store_first, store_index, point, start, stop, abandon, fetched, turn } =
        inputs;
    m.section(
        "The first mother: the lowest point, and of those the leftmost, so that it is a vertex.",
    );
    let first = m.reg("first", stop.width());
    let lowest = m.reg("lowest", point.packed().width());
    m.when(store & (store_first | point.packed().lt(lowest)), || {
        lowest.set(point.packed());
        first.set(store_index);
    });

    m.section("Lower layer: the angle from the mother to every point.");
    let advance = m.wire("advance", 1);
    let commands =
        angle_layer::Commands { store, store_first, point, advance, next_mother: fetched };
    let angles = m.instance("angles", quadwrap.angle_layer().part(), commands);

    m.section("Upper layer: the smallest angle wins.");
    let network = maxnet(quadwrap.processors.points, quadwrap.early_exit);
    let Largest { winner, is_sole, .. } = m.instance("maxnet", network, angles.key.clone());
    let chosen = angles.chosen(quadwrap.selection_delay(), is_sole, turn);

    m.section("Each child is the next mother. If the first mother is already the stop, the subnetwork is off.");
    let Lineage { wanted, born, mother, daughter } =
        Lineage::new(m, Events { start, first, chosen, winner });
    let arrived = (daughter.eq(stop) | abandon).named("arrived");
    advance.assign(born & !arrived);
    Progress {
        first,
        wants: turn.unwrap_or_else(|| start | chosen),
        wanted,
        born,
        mother,
        daughter,
        finishes: born & arrived,
    }
}
