//! The top module of `wrap`.

use super::{Wrap, farthest};
use crate::blocks::intake::{AfterReset, Intake};
use crate::blocks::lineage::{Events, Lineage};
use crate::blocks::ranknet::{SELECTION_DELAY, winner_selection};
use crate::blocks::{Pair, angle_layer, link_layer};
use crate::engines::Engine;
use crate::engines::network::Network;
use crate::error::Result;
use crate::hdl::{Circuit, Module};

pub(super) fn circuit(wrap: Wrap) -> Result<Circuit> {
    let Network { board, points, key } = wrap.0;
    let summary = format!(
        "The convex hull of up to {points} points on a {board} board, by gift wrapping.\n\n\
         Send one packet of points. The answer is one packet of vertices, counter-clockwise with y \
         up. From each vertex, the mother, the bottom layer computes the angle to every point, the \
         middle layer picks the smallest turn, and the top layer links the mother to that daughter.\n\n{}",
        wrap.cycle_formulas().join(" ")
    );
    let m = Module::new("top", summary);
    let intake = Intake::new(&m, wrap.0.format(), AfterReset::Ready)?;

    m.section("Bottom layer: the angle from the mother to every point.");
    let advance = m.wire("advance", 1);
    let next_mother = Pair::wire(&m, "next_mother", board.widths());
    let commands = angle_layer::Commands {
        store: intake.valid,
        store_first: intake.first,
        point: intake.lanes[0].point,
        advance,
        next_mother,
    };
    let keys = wrap.angle_layer().instantiate(&m, commands)?;

    m.section("The first mother. The seed is the set's first point.");
    let inputs = [
        ("valid", intake.valid.delayed_reset("offset_valid")),
        ("first", intake.first.delayed("offset_first")),
        ("last", intake.last.delayed("offset_last")),
        ("offset_x", keys.step.x),
        ("offset_y", keys.step.y),
    ];
    let farthest = m.instance_by_name("farthest", &farthest::circuit(board, points)?, inputs);
    let (start, first) = (farthest.output("found"), farthest.output("index"));

    m.section("Middle layer: the smallest turn wins.");
    let inputs =
        keys.digits.ports("digit").into_iter().chain([("restart".to_owned(), keys.restart)]);
    let winner = m
        .instance_by_name("ranknet", &winner_selection(points, key.digits)?, inputs)
        .output("winner");
    let chosen = keys.last_digit.delayed_by("chosen", SELECTION_DELAY);

    m.section("Each daughter is the next mother, until the first mother is born again.");
    let Lineage { wanted, born, mother, daughter } =
        Lineage::new(&m, Events { start, first, chosen, winner });
    let setting_out =
        (start & !farthest.output("alone") & !intake.fault.any()).delayed("setting_out");
    let closed = (daughter.eq(first) & !setting_out).named("closed");
    advance.assign(born & !closed);

    m.section("Top layer: the links from mother to daughter.");
    let commands =
        link_layer::Commands { wanted, link: born, mother, daughter, report: born & closed, first };
    next_mother.assign(link_layer::instantiate(&m, board, points, &intake, commands)?);
    m.finish()
}
