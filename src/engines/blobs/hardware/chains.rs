//! Both chains of the blob in hand, and the pool that holds every blob's vertices.

use super::allocator::{self, Trade};
use super::chain::{self, Node, Orders, Verdict};
use super::turn::{self, Question};
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
The left and the right chain of the blob in hand, and the pool that holds the chains of all open \
blobs.

A read of the pool takes two cycles, so the chains use it and the turn test in alternate cycles, \
left first. The left chain is the same hardware as the right, and holds the complement of x.

When two blobs join, the younger lies wholly on one side of the older. Its chain that faces the \
older is dropped, and its outer chain is zipped with the older's.";

record! {
    #[derive(Copy)]
    pub struct Sides<'m>(bits: usize) {
        left = bits,
        right = bits,
    }
}

record! {
    /// Pulses from the keeper.
    #[derive(Copy)]
    pub struct Growth<'m> {
        /// start both chains with the `span` of line `y`
        plants,
        /// add it to them
        extends,
        span: Sides<'m>,
        y,
        /// take `stored` as the chains
        adopts,
        /// join `stored` with the chains
        joins,
        stored: Sides<'m>,
        stored_is_older,
        younger_is_left,
        /// free the whole pool
        clears,
    }
}

record! {
    /// Pulses from the report.
    #[derive(Copy)]
    pub struct Readout<'m>((): ()) {
        /// free both chains
        drops = 1,
        /// show both chains, and reverse the right
        surveys = 1,
        /// show and free one chain
        pours: Sides<'m> = 1,
        /// not a pulse: a poured vertex would be taken
        has_room = 1,
    }
}

record! {
    /// A vertex that a survey or a pour shows.
    #[derive(Copy)]
    pub struct Visit<'m> {
        valid,
        is_right,
        /// on the left, with the complement of x
        point: Pair<'m>,
        is_last,
    }
}

record! {
    pub struct Inputs<'m> {
        grow: Growth<'m>,
        read: Readout<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Chains<'m> {
        /// no pulse may come
        busy,
        /// a vertex found the pool full
        overflows,
        head: Sides<'m>,
        visit: Visit<'m>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Chains<'m>> {
    Part::new("chains", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

fn describe<'m>(m: &'m Module, shape: Shape, Inputs { grow, read }: Inputs<'m>) -> Chains<'m> {
    m.section("The chains.");
    let right_turn = m.reg_reset("right_turn", 1, 0);
    let (node, verdict) = (Node::reg(m, "node", shape), Verdict::wire(m, "verdict", shape));
    let trade = Trade::wire(m, "trade", shape.pool_bits());
    let free = m.instance("free", allocator::part("free_nodes", shape.used_pool()), trade);
    let side = |name, is_right: bool| {
        let own = |sides: Sides<'m>| if is_right { sides.right } else { sides.left };
        let if_right = |signal: Signal<'m>| if is_right { signal } else { !signal };
        let is_outer = if_right(!grow.younger_is_left);
        let order = Orders {
            plants: grow.plants,
            extends: grow.extends,
            adopts: grow.adopts | (grow.joins & !grow.stored_is_older),
            adopts_older: grow.joins & grow.stored_is_older,
            zips: grow.joins & is_outer,
            drops: read.drops | (grow.joins & !is_outer),
            surveys: read.surveys,
            pours: own(read.pours),
        };
        let inputs = chain::Inputs {
            has_turn: if_right(right_turn),
            reverses: m.constant(1, is_right.into()),
            order,
            end: Pair { x: if_right(own(grow.span)), y: grow.y },
            stored: own(grow.stored),
            has_room: read.has_room,
            node,
            verdict,
            spare: free.spare,
        };
        m.instance(name, chain::part(), inputs)
    };
    let (left, right) = (side("left", false), side("right", true));
    let busy = (left.busy | right.busy).named("busy");
    right_turn.set(busy & !right_turn);

    m.section("The step of the chain whose turn it is.");
    let action = right.action.if_else(right_turn, left.action).named("action");
    verdict.assign(m.instance("turn", turn::part(), Question { point: action.point, node }));
    let (takes, gives) = (action.pushes, action.frees);
    trade.assign(Trade { takes, gives, given: action.at, clears: grow.clears });

    m.section("The pool. A write lands a cycle late, which is before its chain's next step.");
    let point = node.point.if_else(action.relinks, action.point);
    let written = Node { point, below: action.link, is_root: !action.has_link }.delayed("written");
    let write_at = action.relinks.mux(action.at, free.spare).delayed("write_at");
    let writes = (action.relinks | (action.pushes & !free.exhausted)).delayed_reset("writes");
    let pool = m.memory("pool", node.packed().width(), shape.used_pool());
    pool.write(writes, write_at, written.packed());
    node.set(Node::unpacked(pool.read("fetched", 1, action.read_at), shape));

    Chains {
        busy,
        overflows: (action.pushes & free.exhausted).delayed_reset("overflows"),
        head: Sides { left: left.head, right: right.head },
        visit: Visit {
            valid: action.shows,
            is_right: right_turn,
            point: node.point,
            is_last: node.is_root,
        },
    }
}
