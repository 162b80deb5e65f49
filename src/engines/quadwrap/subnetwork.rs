//! One of the four identical subnetworks of `quadwrap`.

use super::Quadwrap;
use crate::blocks::lineage::{Events, Lineage};
use crate::blocks::maxnet::maxnet;
use crate::blocks::{Pair, angle_layer, index_bits};
use crate::error::Result;
use crate::hdl::{Circuit, Module};

const SUMMARY: &str = "One subnetwork: a layer of angle units under a MAXNET. It wraps the arc \
    whose edges point into the first quadrant, from the lowest point to the rightmost. The other \
    arcs use the same circuit on a turned board.";

pub(super) fn circuit(quadwrap: Quadwrap) -> Result<Circuit> {
    let layer = quadwrap.angle_layer();
    let m = Module::new("subnetwork", SUMMARY);
    let index = |name: &str| m.input(name, index_bits(layer.points));
    let (store, store_first, store_index) =
        (m.input("store", 1), m.input("store_first", 1), index("store_index"));
    let point = Pair::input(&m, "point", layer.widths);
    let start = m.input("start", 1).note("all points are in");
    let stop = index("stop").note("the next subnetwork's first mother");
    let abandon = m.input("abandon", 1).note("the set is faulty");
    let next_mother = Pair::input(&m, "fetched", layer.widths)
        .note("the point that was wanted in the last cycle");

    m.section(
        "The first mother: the lowest point, and of those the leftmost, so that it is a vertex.",
    );
    let first = m.output("first", m.reg("first", stop.width()));
    let lowest = m.reg("lowest", point.packed().width());
    m.when(store & (store_first | point.packed().lt(lowest)), || {
        lowest.set(point.packed());
        first.set(store_index);
    });

    m.section("Lower layer: the angle from the mother to every point.");
    let advance = m.wire("advance", 1);
    let keys = layer.instantiate(
        &m,
        angle_layer::Commands { store, store_first, point, advance, next_mother },
    )?;

    m.section("Upper layer: the smallest angle wins.");
    let inputs =
        keys.digits.ports("digit").into_iter().chain([("restart".to_owned(), keys.restart)]);
    let winner = m
        .instance_by_name("maxnet", &maxnet(layer.points, layer.key.digits)?, inputs)
        .output("winner");
    let chosen = keys.last_digit.delayed_by("chosen", quadwrap.selection_delay());

    m.section("Each child is the next mother. If the first mother is already the stop, the subnetwork is off.");
    let Lineage { wanted, born, mother, daughter } =
        Lineage::new(&m, Events { start, first, chosen, winner });
    let arrived = (daughter.eq(stop) | abandon).named("arrived");
    advance.assign(born & !arrived);
    m.output("wants", start | chosen);
    m.output("wanted", wanted);
    m.output("born", born);
    m.output("mother", mother);
    m.output("daughter", daughter);
    m.output("finishes", born & arrived);
    m.finish()
}
