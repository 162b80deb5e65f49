//! A digital MAXNET: finds the largest key in rounds that depend on the key width alone.
//!
//! Keys arrive highest digit first. In each round the nodes that lead inhibit the rest, so after
//! the last digit only the largest keys are alive. A node sits out by giving a key of zero.

use super::{Keys, index_bits, plane_name, position_of};
use crate::hdl::{Module, Part, Signal, record};

/// Inhibition must cross a group within one cycle, so a group has at most `2^3` nodes.
const GROUP_BITS: usize = 3;

/// One group of nodes that inhibit each other.
pub struct Group<'m> {
    /// The nodes with the largest key. Final one cycle after the last digits.
    pub alive: Signal<'m>,
    /// The largest key's digits, one cycle late, as one node of a group on the next level.
    pub lead: Vec<Signal<'m>>,
}

/// Describes one group.
pub fn group<'m>(m: &'m Module, Keys { restart, digit }: Keys<'m>) -> Group<'m> {
    let alive = m.reg("alive", digit[0].width()).note("the nodes that nothing has inhibited");
    let (mut standing, mut lead) = (alive, Vec::new());
    for (index, &plane) in digit.iter().enumerate().rev() {
        let name = |stem| plane_name(stem, index, digit.len());
        let firing = (standing & plane).named(&name("firing"));
        let inhibit = firing.any().named(&name("inhibit"));
        standing = inhibit.mux(firing, standing).named(&name("standing"));
        lead.insert(0, inhibit);
    }
    alive.set(restart.mux(-1, standing));
    Group { alive, lead: m.concat(lead).delayed("lead").fields(1) }
}

/// One bit for the first node that is alive.
fn first_of(alive: Signal<'_>) -> Signal<'_> {
    let first = (0..alive.width()).map(|node| {
        if node == 0 { alive.bit(0) } else { alive.bit(node) & !alive.low(node).any() }
    });
    alive.module().concat(first).named("first_alive").note("of equal keys, the first wins")
}

/// Whether no node but the `first` is alive.
fn stands_alone<'m>(first: Signal<'m>, alive: Signal<'m>) -> Signal<'m> {
    first.eq(alive).named("stands_alone")
}

/// The levels of groups in a MAXNET of `nodes` nodes.
pub fn levels(nodes: usize) -> usize {
    index_bits(nodes).div_ceil(GROUP_BITS)
}

record! {
    pub struct Largest<'m> {
        /// the largest key, a cycle late for each level
        lead: Vec<Signal<'m>>,
        /// the first node with that key
        ///
        /// It is valid for one cycle, `levels + 1` cycles after the last digits.
        winner,
        /// the digits so far have parted the winner from all others
        is_sole: Option<Signal<'m>>,
    }
}

/// A MAXNET of any size, as a tree of groups. For an `early_exit` it also tells when no further
/// digit can change the winner.
pub fn maxnet<'m>(nodes: usize, early_exit: bool) -> Part<'m, Keys<'m>, Largest<'m>> {
    let summary = format!(
        "A digital MAXNET of {nodes} nodes. Keys arrive highest digit first, from the cycle after \
         `restart`, and the nodes that lead inhibit the rest. `winner` numbers the first node with \
         the largest key {} cycles after the last digit.",
        levels(nodes) + 1
    );
    Part::new(format!("maxnet{nodes}"), summary, move |m, keys: Keys<'m>| {
        if levels(nodes) == 1 {
            m.section("One round of inhibition for each digit.");
            let Group { alive, lead } = group(m, keys);
            let first = first_of(alive);
            let is_sole = early_exit.then(|| stands_alone(first, alive).delayed("is_sole"));
            return Largest { lead, winner: position_of(first).delayed("winner"), is_sole };
        }
        m.section("Each part finds its own largest key.");
        let part_bits = index_bits(nodes) - index_bits(nodes).div_ceil(levels(nodes));
        let count = nodes.div_ceil(1 << part_bits);
        let padded = Vec::from_iter(keys.digit.iter().map(|plane| plane.zext(count << part_bits)));
        let parts = m.array("part", count, maxnet(1 << part_bits, early_exit), |part| Keys {
            restart: keys.restart,
            digit: part.slice(padded),
        });

        m.section("The parts' largest keys compete in turn.");
        let restart = (1..levels(nodes))
            .fold(keys.restart, |early, cycles| early.delayed(&format!("restart_{cycles}")));
        let Largest { lead: digit, is_sole, .. } = parts.side_by_side();
        let Group { alive, lead } = group(m, Keys { restart, digit });
        let first = first_of(alive);
        let winners = first.fields(1).into_iter().zip(parts.each(|part| part.winner));
        let within = m.one_hot(winners).named("within_part");
        let winner = m.concat([within, position_of(first)]).delayed("winner");
        let is_sole = is_sole.map(|in_part| {
            (stands_alone(first, alive) & (alive & in_part).any()).delayed("is_sole")
        });
        Largest { lead, winner, is_sole }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::hdl::{Layout, Simulator};
    use crate::testing::{play_keys, seeded};

    proptest! {
        #![proptest_config(seeded(96))]

        #[test]
        fn the_first_largest_key_wins(keys in prop::collection::vec(1..64u64, 1..150), digits in 1..=3usize) {
            let m = Module::new("outside", "");
            let mut circuit = Simulator::new(&m.circuit_of(maxnet(keys.len(), true), Keys::zeros(&m, (keys.len(), digits))).unwrap());
            play_keys(&mut circuit, &keys, 6, digits);
            for _ in 0..levels(keys.len()) {
                circuit.cycle(&[], []);
            }
            let largest = Vec::from_iter((0..keys.len()).filter(|&node| Some(&keys[node]) == keys.iter().max()));
            prop_assert_eq!(circuit.cycle(&[], ["winner", "is_sole"]), [largest[0] as u64, u64::from(largest.len() == 1)]);
        }
    }
}
