//! Hands out the words of a RAM, and takes them back.

use crate::geometry::bits_for;
use crate::hdl::{Part, record};

record! {
    #[derive(Copy)]
    pub struct Trade<'m>(bits: usize) {
        /// `spare` is taken
        takes = 1,
        /// `given` is free again; never together with `takes`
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
        "Hands out the numbers below {capacity} and takes them back, one a cycle.\n\n\
         The free numbers are a stack. Its lowest entry is the least number that was never handed \
         out, and stands for all from there on. So it is cleared in one cycle."
    );
    Part::new(name, summary, move |m, trade: Trade<'m>| {
        m.section("The stack's top is in a register, and the rest in a RAM.");
        let (bits, count_bits) = (trade.given.width(), bits_for(capacity as u64));
        let stack = m.memory("stack", bits, capacity);
        let spare = m.reg_reset("spare", bits, 0);
        let depth = m.reg_reset("depth", count_bits, 0);
        let more = m.reg_reset("more", bits + 1, capacity as u64 - 1);
        let exhausted = more.note("the free numbers, less one").msb();
        let takes = (trade.takes & !exhausted).named("taken");
        stack.write(trade.gives, depth.low(bits), spare);

        m.section("The next two entries are at hand, so that a slow read ends in a register.");
        let moves = (trade.gives | takes).named("moves");
        let below = |entries: u64| (depth.zext(count_bits.max(2)) - entries).low(bits);
        let third =
            stack.read("third", moves, trade.gives.mux(below(1), below(3)).named("third_at"));
        let second = m.reg("second", bits);
        m.when(moves, || second.set(trade.gives.mux(spare, third)));
        m.when(trade.clears, || {
            spare.set(0);
            depth.set(0);
            more.set(capacity - 1);
        })
        .else_when(trade.gives, || {
            spare.set(trade.given);
            depth.set(depth + 1);
            more.set(more + 1);
        })
        .else_when(takes, || {
            m.when(depth.any(), || {
                spare.set(second);
                depth.set(depth - 1);
            })
            .otherwise(|| spare.set(spare + 1));
            more.set(more - 1);
        });
        Offer { spare, exhausted }
    })
}
