//! One side of the blob in hand: a linked stack of vertices in the pool.

use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Module, Part, Record, record, states};

const SUMMARY: &str = "\
One monotone chain of the blob in hand, as a linked stack whose top is its latest vertex. A \
greater x is farther out.

It takes a step on every other cycle. The node that one step asks for is there at the next.

To extend the chain, it reads ahead of the turn test, pops while that says so, and pushes. To zip \
two chains, it moves their nodes to a third list, greatest y first, until one chain is used up. It \
then extends what is left by each node of that list.";

record! {
    #[derive(Copy)]
    pub struct Node<'m>(shape: Shape) {
        point: Pair<'m> = shape.grid.widths(),
        /// the next node
        below = shape.pool_bits(),
        /// there is none
        is_root = 1,
    }
}

record! {
    #[derive(Copy)]
    pub struct Verdict<'m>(shape: Shape) {
        /// the node is hidden
        pops = 1,
        below = shape.pool_bits(),
    }
}

record! {
    /// Pulses for a chain that is not busy.
    #[derive(Copy)]
    pub struct Orders<'m> {
        /// start a chain with `end`
        plants,
        /// add `end`
        extends,
        /// take `stored` as the chain, or as the younger
        adopts,
        /// with a join: take `stored` as the older blob's
        adopts_older,
        /// join: keep the outer vertices of both
        zips,
        /// free the chain or, as a join, the younger blob's
        drops,
        /// show each node
        surveys,
        /// show and free each node, as `has_room` allows
        pours,
    }
}

record! {
    pub struct Inputs<'m> {
        /// this is the chain's cycle
        has_turn,
        /// a survey reverses the chain
        reverses,
        order: Orders<'m>,
        end: Pair<'m>,
        stored,
        has_room,
        /// from the pool
        node: Node<'m>,
        verdict: Verdict<'m>,
        spare,
    }
}

record! {
    /// What a step does, if this is the chain's cycle.
    #[derive(Copy)]
    pub struct Action<'m> {
        /// the node to read
        read_at,
        /// write `point` to the spare node, on top of `link`
        pushes,
        /// write the node just read to `at`, on top of `link`
        relinks,
        /// free `at`
        frees,
        /// the node just read is part of a survey or a pour
        shows,
        at,
        point: Pair<'m>,
        link,
        has_link,
    }
}

record! {
    #[derive(Copy)]
    pub struct Outputs<'m> {
        busy,
        /// the top node
        head,
        action: Action<'m>,
    }
}

states! {
    enum Step {
        Idle, Plant, Seek, Ahead1, Ahead2, Ahead3, Test,
        Open, Visit, Swap, Move, Look, Rewind, Pick,
    }
}

pub fn part<'m>() -> Part<'m, Inputs<'m>, Outputs<'m>> {
    Part::new("chain", SUMMARY, describe)
}

fn describe<'m>(m: &'m Module, inputs: Inputs<'m>) -> Outputs<'m> {
    let Inputs { has_turn, reverses, order, end, stored, has_room, node, verdict, spare } = inputs;
    m.section("Three lists, and the point to add.");
    let step = m.machine("step", Step::Idle);
    let pointer = |name| m.reg(name, stored.width());
    let head = pointer("head");
    let other = pointer("other").note("the second chain of a join, or where a walk ends up");
    let (moved, has_moved) = (pointer("moved").note("the reversed list"), m.reg("has_moved", 1));
    let head_is_older = m.reg("head_is_older", 1);
    let point = end.reg_like("point");
    let [zipping, surveying, pouring] =
        ["zipping", "surveying", "pouring"].map(|name| m.reg(name, 1));

    m.section("What this step does with the pool.");
    let pops = (step.is(Step::Test) & verdict.pops).named("pops");
    let pushes = (step.is(Step::Plant) | (step.is(Step::Test) & !verdict.pops)).named("pushes");
    let visits = (step.is(Step::Visit) & (!pouring | has_room)).named("visits");
    let turns_over = (surveying & reverses).named("turns_over");
    let relinks = (step.is(Step::Move) | (visits & turns_over)).named("relinks");
    let reading_on = [Step::Ahead1, Step::Ahead2, Step::Ahead3, Step::Move].map(|own| step.is(own));
    let reads = [
        (m.or(reading_on) | pops | visits, node.below),
        (step.is(Step::Test) | step.is(Step::Rewind), moved),
        (step.is(Step::Swap), other),
    ];
    let action = Action {
        read_at: m.first_of(reads, head),
        pushes,
        relinks,
        frees: pops | step.is(Step::Pick) | (visits & !surveying),
        shows: visits & (surveying | pouring),
        at: step.is(Step::Pick).mux(moved, head),
        point,
        link: step.is(Step::Test).mux(head, moved),
        has_link: step.is(Step::Test) | has_moved,
    };

    m.section("The steps.");
    let in_turn = |own, body: &dyn Fn()| step.on(own, || _ = m.when(has_turn, body));
    let push = || {
        head.set(spare);
        m.when(has_moved, || step.go(Step::Pick)).otherwise(|| step.go(Step::Idle));
    };
    let move_head = || {
        moved.set(head);
        has_moved.set(1);
    };
    step.on(Step::Idle, || {
        point.set(end);
        m.when(order.adopts, || head.set(stored));
        other.set(order.adopts_older.mux(stored, head));
        has_moved.set(0);
        head_is_older.set(0);
        zipping.set(order.zips);
        surveying.set(order.surveys);
        pouring.set(order.pours);
        m.when(order.plants, || step.go(Step::Plant))
            .else_when(order.extends, || step.go(Step::Seek))
            .else_when(order.zips | order.drops | order.surveys | order.pours, || {
                step.go(Step::Open)
            });
    });
    in_turn(Step::Plant, &push);
    for pair in [Step::Seek, Step::Ahead1, Step::Ahead2, Step::Ahead3, Step::Test].windows(2) {
        in_turn(pair[0], &|| step.go(pair[1]));
    }
    in_turn(Step::Test, &|| m.when(verdict.pops, || head.set(verdict.below)).otherwise(push));
    in_turn(Step::Open, &|| {
        m.when(zipping, || step.go(Step::Swap)).otherwise(|| step.go(Step::Visit))
    });
    step.on(Step::Visit, || {
        m.when(has_turn & visits, || {
            move_head();
            m.when(!node.is_root, || head.set(node.below)).otherwise(|| {
                m.when(!turns_over, || head.set(other));
                step.go(Step::Idle);
            });
        });
    });
    // While zipping, `point.y` is that of the other chain's top.
    in_turn(Step::Swap, &|| {
        point.y.set(node.point.y);
        head.set(other);
        other.set(head);
        head_is_older.set(!head_is_older);
        step.go(Step::Move);
    });
    in_turn(Step::Move, &|| {
        move_head();
        head.set(node.is_root.mux(other, node.below));
        m.when(node.is_root, || step.go(Step::Rewind)).otherwise(|| step.go(Step::Look));
    });
    // The older moves first in a tie. So if both start in one line, the outer root stays the root.
    in_turn(Step::Look, &|| {
        let own = m.concat([head_is_older, node.point.y]);
        m.when(own.gt(point.y.scaled(1)), || step.go(Step::Move)).otherwise(|| step.go(Step::Swap));
    });
    in_turn(Step::Rewind, &|| step.go(Step::Pick));
    in_turn(Step::Pick, &|| {
        point.set(node.point);
        moved.set(node.below);
        has_moved.set(!node.is_root);
        step.go(Step::Ahead1);
    });
    Outputs { busy: !step.is(Step::Idle), head, action }
}
