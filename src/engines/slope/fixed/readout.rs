//! Sends the banks' winners in order, one a clock, without the repeats.
//!
//! Each winner that differs from its neighbour's is offered to a tree of registers. A node refills
//! in the cycle that it is emptied, so it is full for as long as anything is left below it.

use crate::engines::slope::beat::POINT_NOTE;
use crate::error::Result;
use crate::hdl::{Circuit, Feed, Instance, Module, Signal};

/// The children of a node.
const FAN_IN: usize = 8;

/// The root of the tree.
pub struct Readout<'m> {
    pub valid: Signal<'m>,
    pub vertex: Signal<'m>,
    pub last: Signal<'m>,
}

/// The cycles from `start` until the root holds the first of `winners` winners.
pub fn delay(winners: u64) -> usize {
    let levels = (winners - 1).ilog(FAN_IN as u64) as usize + 1;
    1 + levels.max(2)
}

/// `winners` is a closed loop. They must hold from `start` until the last vertex is taken.
pub fn instantiate<'m>(
    m: &'m Module,
    winners: &[Signal<'m>],
    start: Signal<'m>,
    take: Signal<'m>,
) -> Result<Readout<'m>> {
    let bits = winners[0].width();
    let merge = merge(bits)?;

    m.section("Neighbouring banks drop repeats. The last winner is the neighbour of the first.");
    let groups: Vec<_> = winners.chunks(FAN_IN).collect();
    // Only a lone point is both extremes of one bank, and it has no neighbour that differs.
    let alone = winners[0].eq(winners[winners.len() / 2]).named("alone").note("a single point");
    let padded = |group: &&[Signal<'m>]| {
        m.concat((0..FAN_IN).map(|index| group[index.min(group.len() - 1)]))
    };
    let before =
        |group: usize| winners[(group * FAN_IN).checked_sub(1).unwrap_or(winners.len() - 1)];
    let mut taken = m.wire("group_take", groups.len());
    let inputs = [
        ("start", Feed::Shared(start)),
        ("force_first", Feed::Sliced(alone.zext(groups.len()).named("group_force_first"))),
        ("neighbour", Feed::Each((0..groups.len()).map(before).collect())),
        ("winners", Feed::Each(groups.iter().map(padded).collect())),
        ("take", Feed::Sliced(taken)),
    ];
    let mut level = m.array_by_name("group", &group(bits, &merge)?, groups.len(), inputs);

    let mut height = 1;
    while taken.width() > FAN_IN {
        let (name, count) = (format!("merge{height}"), taken.width().div_ceil(FAN_IN));
        m.section(format!("Level {height} of the tree that puts the vertices in order."));
        let takes = m.wire(&format!("{name}_take"), count);
        let offered = level.output("valid").zext(count * FAN_IN).named(&format!("{name}_offered"));
        let inputs = [
            ("offered", Feed::Sliced(offered)),
            ("points", Feed::Each(siblings(m, level))),
            ("take", Feed::Sliced(takes)),
        ];
        level = m.array_by_name(&name, &merge, count, inputs);
        taken.assign(level.output("taken").low(taken.width()));
        (taken, height) = (takes, height + 1);
    }

    m.section("The root of the tree that puts the vertices in order.");
    let offered = level.output("valid").zext(FAN_IN);
    let inputs = [("offered", offered), ("points", siblings(m, level)[0]), ("take", take)];
    let root = m.instance_by_name("root", &merge, inputs);
    taken.assign(root.output("taken").low(taken.width()));
    Ok(Readout {
        valid: root.output("valid"),
        vertex: root.output("point"),
        last: !root.output("more"),
    })
}

/// The points of one level's nodes, joined for each parent.
fn siblings<'m>(m: &'m Module, level: Instance<'m>) -> Vec<Signal<'m>> {
    let join = |points: &[Signal<'m>]| m.concat(points.to_vec()).zext(FAN_IN * points[0].width());
    level.outputs("point").chunks(FAN_IN).map(join).collect()
}

fn group(bits: usize, merge: &Circuit) -> Result<Circuit> {
    let m = Module::new(
        "group",
        format!(
            "Of {FAN_IN} consecutive winners, sends in order those that differ from the one before."
        ),
    );
    let start = m.input("start", 1).note("the winners are final");
    let force_first = m.input("force_first", 1).note("send the first winner even if it repeats");
    let neighbour = m.input("neighbour", bits).note("the winner before the first");
    let winners = m.input("winners", FAN_IN * bits).note(format!("{POINT_NOTE}, first lowest"));
    let take = m.input("take", 1).note(TAKE_NOTE);

    let own = winners.fields(bits);
    let before = std::iter::once(neighbour).chain(own.iter().copied());
    let differs = m.concat(own.iter().zip(before).map(|(own, before)| own.ne(before)));
    let fresh = (differs.named("differs") | force_first.zext(FAN_IN)).named("fresh");
    let unsent = m.reg_reset("unsent", FAN_IN, 0);
    let node = m.instance_by_name(
        "node",
        merge,
        [("offered", unsent), ("points", winners), ("take", take)],
    );
    unsent.set(start.mux(fresh, unsent & !node.output("taken")));
    m.output("valid", node.output("valid"));
    m.output("point", node.output("point"));
    m.finish()
}

const TAKE_NOTE: &str = "the parent takes the point";

fn merge(bits: usize) -> Result<Circuit> {
    let m = Module::new(
        "merge",
        "A register that refills from the first child with a point to offer, whenever it is empty \
         or its own point is taken.",
    );
    let offered = m.input("offered", FAN_IN).note("the children that have a point");
    let points = m.input("points", FAN_IN * bits).note("theirs, first lowest");
    let take = m.input("take", 1).note(TAKE_NOTE);
    let valid = m.output("valid", m.reg_reset("valid", 1, 0));
    let point = m.output("point", m.reg("point", bits));

    let is_first = |child| match child {
        0 => offered.bit(0),
        _ => offered.bit(child) & !offered.low(child).any(),
    };
    let chosen = m.concat((0..FAN_IN).map(is_first)).named("chosen");
    let refill = (!valid | take).named("refill");
    m.output("taken", chosen.gated(refill)).note("the child whose point is taken");
    let more = m.output("more", offered.any()).note("another point follows this one");
    m.when(refill, || {
        valid.set(more);
        point.set(first_offered(offered, &points.fields(bits)));
    });
    m.finish()
}

/// A tree of two-way choices, which maps to fewer LUTs than an OR of gated points.
fn first_offered<'m>(offered: Signal<'m>, points: &[Signal<'m>]) -> Signal<'m> {
    let half = points.len() / 2;
    if half == 0 {
        return points[0];
    }
    let (lower, upper) = (offered.low(half), offered.slice(half..points.len()));
    lower.any().mux(first_offered(lower, &points[..half]), first_offered(upper, &points[half..]))
}
