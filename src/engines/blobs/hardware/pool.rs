//! The RAM that holds the chains of all open blobs.

use super::allocator::{self, Offer, Trade};
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Part, Record, record};

const SUMMARY: &str = "\
Holds every vertex of the open blobs' chains, apart from their tops.

A read takes two cycles. So a node links to the one two below it, and a chain that is entered at \
two neighbours can be read at a node a cycle. A write lands a cycle late.";

record! {
    #[derive(Copy)]
    pub struct Link<'m>(shape: Shape) {
        /// the chain reaches this far
        exists = 1,
        at = shape.pool_bits(),
    }
}

record! {
    #[derive(Copy)]
    pub struct Node<'m>(shape: Shape) {
        point: Pair<'m> = shape.field().widths(),
        /// the node two below
        link: Link<'m> = shape,
    }
}

record! {
    #[derive(Copy)]
    pub struct Write<'m>(shape: Shape) {
        valid = 1,
        at = shape.pool_bits(),
        node: Node<'m> = shape,
    }
}

record! {
    pub struct Access<'m> {
        read_at,
        write: Write<'m>,
        trade: Trade<'m>,
    }
}

record! {
    pub struct Pool<'m> {
        /// from `read_at` of two cycles ago
        node: Node<'m>,
        free: Offer<'m>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Access<'m>, Pool<'m>> {
    Part::new("pool", SUMMARY, move |m, Access { read_at, write, trade }| {
        m.section("The nodes.");
        let written = write.node.packed().delayed("written");
        let nodes = m.memory("nodes", written.width(), shape.used_pool());
        nodes.write(write.valid.delayed_reset("writes"), write.at.delayed("written_at"), written);
        let node = Node::unpacked(nodes.read("fetched", 1, read_at), shape).delayed("node");

        m.section("Those that are free.");
        let free = m.instance("allocator", allocator::part("free_nodes", shape.used_pool()), trade);
        Pool { node, free }
    })
}
