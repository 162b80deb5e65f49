//! Hands out the words of a RAM, and takes them back.

use crate::geometry::bits_for;
use crate::hdl::{Part, record};

record! {
    #[derive(Copy)]
    pub struct Trade<'m>(bits: usize) {
        /// `spare` is taken
        takes = 1,
        /// `given` is free again; best from a flip-flop
        gives = 1,
        given = bits,
        /// every word is free again
        clears = 1,
    }
}

record! {
    #[derive(Copy)]
    pub struct Offer<'m> {
        /// a free word
        spare,
        /// there is none
        exhausted,
    }
}

/// The module `name`, for the addresses below `capacity`.
pub fn part<'m>(name: &str, capacity: usize) -> Part<'m, Trade<'m>, Offer<'m>> {
    let summary = format!(
        "Hands out the numbers below {capacity} and takes them back, one of each in a cycle. \
         A number that is given back is on offer at once.\n\n\
         The free numbers are a stack. Its lowest entry is the least number that was never handed \
         out, and stands for all from there on. So it is cleared in one cycle."
    );
    Part::new(name, summary, move |m, trade: Trade<'m>| {
        m.section("The stack's top is in a register, and the rest in a RAM.");
        let (bits, count_bits) = (trade.given.width(), bits_for(capacity as u64));
        let stack = m.memory("stack", bits, capacity);
        let top = m.reg_reset("top", bits, 0);
        let depth = m.reg_reset("depth", count_bits, 0);
        let more = m.reg_reset("more", bits + 1, capacity as u64 - 1);
        let exhausted = more.note("the free numbers, less one").msb();
        let takes = (trade.takes & !trade.gives & !exhausted).named("pops");
        let gives = (trade.gives & !trade.takes).named("pushes");
        stack.write(trade.gives, depth.low(bits), top);

        m.section("The next two entries are at hand, so that a slow read ends in a register.");
        let moves = (gives | takes).named("moves");
        let below = |entries: u64| (depth.zext(count_bits.max(2)) - entries).low(bits);
        let third =
            stack.read("third", moves, trade.gives.mux(below(1), below(3)).named("third_at"));
        let second = m.reg("second", bits);
        m.when(moves, || second.set(trade.gives.mux(top, third)));
        m.when(trade.clears, || {
            top.set(0);
            depth.set(0);
            more.set(capacity - 1);
        })
        .else_when(gives, || {
            top.set(trade.given);
            depth.set(depth + 1);
            more.set(more + 1);
        })
        .else_when(takes, || {
            m.when(depth.any(), || {
                top.set(second);
                depth.set(depth - 1);
            })
            .otherwise(|| top.set(top + 1));
            more.set(more - 1);
        });
        Offer { spare: trade.gives.mux(trade.given, top), exhausted: exhausted & !trade.gives }
    })
}
