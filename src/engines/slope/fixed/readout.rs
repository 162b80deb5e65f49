//! Sends the banks' winners in order, one a clock, without the repeats.
//!
//! Each winner that differs from its neighbour's is offered to a tree of registers. A node refills
//! in the cycle that it is emptied, so it is full for as long as anything is left below it.

use crate::engines::slope::beat::lowest_of;
use crate::hdl::{Module, Part, Record, Signal, record};

/// The children of a node.
const FAN_IN: usize = 8;

/// The cycles from `start` until the root holds the first of `winners` winners.
pub fn delay(winners: u64) -> usize {
    let levels = (winners - 1).ilog(FAN_IN as u64) as usize + 1;
    1 + levels.max(2)
}

record! {
    pub struct Children<'m> {
        /// the children that have a point
        offered,
        /// theirs, as {y, x}, first lowest
        points,
        /// the parent takes the point
        take,
    }
}

record! {
    pub struct Node<'m> {
        valid,
        point,
        /// the children whose points are taken
        taken,
        /// another point follows this one
        more,
    }
}

record! {
    struct Winners<'m> {
        /// the winners are final
        start,
        /// send the first winner even if it repeats
        force_first,
        /// the winner before the first
        neighbour,
        /// {y, x}, first lowest
        winners,
        /// the parent takes the point
        take,
    }
}

record! {
    struct Offer<'m> { valid, point }
}

/// The root of the tree over `winners`, which are a closed loop of packed points. They must hold
/// from `start` until the last vertex is taken.
pub fn root<'m>(
    m: &'m Module,
    winners: &[Signal<'m>],
    start: Signal<'m>,
    take: Signal<'m>,
) -> Node<'m> {
    m.section("Neighbouring banks drop repeats. The last winner is the neighbour of the first.");
    let count = winners.len().div_ceil(FAN_IN);
    // Only a lone point is both extremes of one bank, and it has no neighbour that differs.
    let alone = winners[0].eq(winners[winners.len() / 2]).named("alone").note("a single point");
    let padded =
        |group: &[Signal<'m>]| m.concat((0..FAN_IN).map(|index| group[index.min(group.len() - 1)]));
    let before = |group: usize| winners[(group * FAN_IN + winners.len() - 1) % winners.len()];
    let taken = m.wire("group_taken", count);
    let groups = m.array("group", count, group(), |member| Winners {
        start,
        force_first: member.slice(alone.zext(count).named("group_force_first")),
        neighbour: member.each((0..count).map(before).collect()),
        winners: member.each(winners.chunks(FAN_IN).map(padded).collect()),
        take: member.slice(taken),
    });

    m.section("A tree puts the groups' vertices in order.");
    let Offer { valid: offered, point: points } = groups.side_by_side();
    let root = m.instance("root", tree(), Children { offered, points, take });
    taken.assign(root.taken);
    root
}

fn group<'m>() -> Part<'m, Winners<'m>, Offer<'m>> {
    let summary = format!(
        "Of {FAN_IN} consecutive winners, sends in order those that differ from the one before."
    );
    Part::new("group", summary, |m, Winners { start, force_first, neighbour, winners, take }| {
        let own = winners.fields(neighbour.width());
        let before = std::iter::once(neighbour).chain(own.iter().copied());
        let differs = m.concat(own.iter().zip(before).map(|(own, before)| own.ne(before)));
        let fresh = (differs.named("differs") | force_first.zext(FAN_IN)).named("fresh");
        let unsent = m.reg_reset("unsent", FAN_IN, 0);
        let node = m.instance("node", merge(), Children { offered: unsent, points: winners, take });
        unsent.set(start.mux(fresh, unsent & !node.taken));
        Offer { valid: node.valid, point: node.point }
    })
}

/// A [`merge`] of any number of children.
fn tree<'m>() -> Part<'m, Children<'m>, Node<'m>> {
    let summary = format!(
        "Sends its children's points in order, one a clock, through levels of nodes with {FAN_IN} \
         children each. The last node of a level is padded with children that offer nothing."
    );
    Part::new("tree", summary, |m, Children { mut offered, mut points, take }| {
        let bits = points.width() / offered.width();
        let leaves_taken = offered.wire_like("taken");
        let (mut taken, mut height) = (leaves_taken, 1);
        while offered.width() > FAN_IN {
            m.section(format!("Level {height}."));
            let (name, count) = (format!("level{height}"), offered.width().div_ceil(FAN_IN));
            let children = Children {
                offered: offered.zext(count * FAN_IN).named(&format!("{name}_offered")),
                points: points.zext(count * FAN_IN * bits).named(&format!("{name}_points")),
                take: m.wire(&format!("{name}_take"), count),
            };
            let level = m.array(&name, count, merge(), |member| member.slice(children.clone()));
            let level = level.side_by_side();
            taken.assign(level.taken.low(taken.width()));
            (offered, points, taken) = (level.valid, level.point, children.take);
            height += 1;
        }

        m.section("The root.");
        let (offered, points) = (offered.zext(FAN_IN), points.zext(FAN_IN * bits));
        let root = m.instance("root", merge(), Children { offered, points, take });
        taken.assign(root.taken.low(taken.width()));
        Node { taken: leaves_taken, ..root }
    })
}

fn merge<'m>() -> Part<'m, Children<'m>, Node<'m>> {
    let summary = "A register that refills from the first child with a point to offer, whenever it \
        is empty or its own point is taken.";
    Part::new("merge", summary, |m, Children { offered, points, take }| {
        let points = points.fields(points.width() / FAN_IN);
        let (valid, point) = (m.reg_reset("valid", 1, 0), points[0].reg_like("point"));
        let chosen = lowest_of(offered).named("chosen");
        let (refill, more) = ((!valid | take).named("refill"), offered.any().named("more"));
        let taken = chosen.gated(refill).named("taken");

        m.section("A tree of two-way choices maps to fewer LUTs than an OR of gated points.");
        let first = first_offered(offered, &points, 0);
        m.when(refill, || {
            valid.set(more);
            point.set(first);
        });
        Node { valid, point, taken, more }
    })
}

/// The first on offer of `points`, which belong to the children from `start` on.
fn first_offered<'m>(offered: Signal<'m>, points: &[Signal<'m>], start: usize) -> Signal<'m> {
    if let [only] = points {
        return *only;
    }
    let (lower, upper) = points.split_at(points.len() / 2);
    let middle = start + lower.len();
    let choice = (offered.slice(start..middle).any())
        .mux(first_offered(offered, lower, start), first_offered(offered, upper, middle));
    choice.named(&format!("first_of_{start}_to_{}", start + points.len() - 1))
}
