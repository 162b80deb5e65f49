//! A digital MAXNET: finds the largest key in rounds that depend on the key width alone.
//!
//! Keys arrive highest digit first. In each round the nodes that lead inhibit the rest, so after
//! the last digit only the largest keys are alive. A node sits out by giving a key of zero.

use super::planes::Planes;
use super::{index_bits, position_of};
use crate::error::Result;
use crate::hdl::{Circuit, Feed, Module, Signal};

/// Inhibition must cross a group within one cycle, so a group has at most `2^3` nodes.
const GROUP_BITS: usize = 3;

/// One group of nodes that inhibit each other.
pub struct Group<'m> {
    /// The nodes with the largest key. Final one cycle after the last digits.
    pub alive: Signal<'m>,
    /// The largest key's digits, one cycle late, as one node of a group on the next level.
    pub lead: Planes<'m>,
}

/// Describes one group. `restart` is high in the cycle before the first digits.
pub fn group<'m>(m: &'m Module, restart: Signal<'m>, digits: &Planes<'m>) -> Group<'m> {
    let alive = m.reg("alive", digits.nodes()).note("the nodes that nothing has inhibited");
    let (mut standing, mut lead) = (alive, Vec::new());
    for (name, plane) in digits.ports("").into_iter().rev() {
        let firing = (standing & plane).named(&format!("firing{name}"));
        let inhibit = firing.any().named(&format!("inhibit{name}"));
        standing = inhibit.mux(firing, standing).named(&format!("standing{name}"));
        lead.insert(0, inhibit);
    }
    alive.set(restart.mux(-1, standing));
    let lead = Planes::of_digit(m.concat(lead).delayed("lead"));
    Group { alive, lead }
}

/// One bit for the first node that is alive.
fn first_of(alive: Signal<'_>) -> Signal<'_> {
    let first = (0..alive.width()).map(|node| {
        if node == 0 { alive.bit(0) } else { alive.bit(node) & !alive.low(node).any() }
    });
    alive.module().concat(first).named("first_alive").note("of equal keys, the first wins")
}

/// The levels of groups in a MAXNET of `nodes` nodes.
pub fn levels(nodes: usize) -> usize {
    index_bits(nodes).div_ceil(GROUP_BITS)
}

/// A MAXNET of any size, as a tree of groups.
///
/// Inputs: `restart`, and the planes `digit`. Outputs: the planes `lead`, which are the largest key
/// `levels` cycles late, and `winner`, the number of the first node with that key. It is valid for
/// one cycle, `levels + 1` cycles after the last digits.
pub fn maxnet(nodes: usize, digits: usize) -> Result<Circuit> {
    let summary = format!(
        "A digital MAXNET of {nodes} nodes. Keys arrive highest digit first, from the cycle after \
         `restart`, and the nodes that lead inhibit the rest. `winner` numbers the first node with \
         the largest key {} cycles after the last digit.",
        levels(nodes) + 1
    );
    let m = Module::new(format!("maxnet{nodes}"), summary);
    let restart = m.input("restart", 1);
    let planes = Planes::input(&m, "digit", digits, nodes);

    let (lead, winner) = if levels(nodes) == 1 {
        m.section("One round of inhibition for each digit.");
        let Group { alive, lead } = group(&m, restart, &planes);
        (lead, position_of(first_of(alive)))
    } else {
        let part_bits = index_bits(nodes) - index_bits(nodes).div_ceil(levels(nodes));
        let parts = nodes.div_ceil(1 << part_bits);
        m.section("Each part finds its own largest key.");
        let sliced = planes
            .ports("digit")
            .into_iter()
            .map(|(port, plane)| (port, Feed::Sliced(plane.zext(parts << part_bits))));
        let feeds = sliced.chain([("restart".to_owned(), Feed::Shared(restart))]);
        let part = m.array_by_name("part", &maxnet(1 << part_bits, digits)?, parts, feeds);

        m.section("The parts' largest keys compete in turn.");
        let restart = (1..levels(nodes))
            .fold(restart, |early, cycles| early.delayed(&format!("restart_{cycles}")));
        let Group { alive, lead } = group(&m, restart, &Planes::output_of(part, "lead", digits));
        let winner = first_of(alive);
        let within = m
            .one_hot(winner.fields(1).into_iter().zip(part.outputs("winner")))
            .named("within_part");
        (lead, m.concat([within, position_of(winner)]))
    };
    lead.output("lead");
    m.output("winner", winner.delayed("winner"));
    m.finish()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::hdl::Simulator;
    use crate::testing::{play_keys, seeded};

    proptest! {
        #![proptest_config(seeded(96))]

        #[test]
        fn the_first_largest_key_wins(keys in prop::collection::vec(0..64u64, 1..150), digits in 1..=3usize) {
            let mut circuit = Simulator::new(&maxnet(keys.len(), digits).unwrap());
            play_keys(&mut circuit, &keys, 6, digits);
            for _ in 0..levels(keys.len()) {
                circuit.cycle(&[], []);
            }
            let expected = keys.iter().position(|key| Some(key) == keys.iter().max());
            prop_assert_eq!(Some(circuit.cycle(&[], ["winner"])[0] as usize), expected);
        }
    }
}
