//! RANKNET: every neuron compares its value with every other's, and sums the results into a rank.

use super::{Keys, index_bits, plane_name, position_of};
use crate::hdl::{Part, Signal, record};

record! {
    pub struct Comparands<'m> {
        /// moves the pipeline on
        advance,
        values,
        /// the limiters' threshold
        own,
    }
}

record! {
    pub struct Rank<'m> {
        rank,
    }
}

/// The paper's equation 5: `o_i = sum over j of H(x_j, x_i)`.
pub fn ranks(values: &[u64]) -> Vec<u64> {
    values.iter().map(|own| values.iter().filter(|&other| other >= own).count() as u64).collect()
}

/// One neuron over whole values: `rank = sum over j of H(x_j, own)`, in two pipeline stages.
pub fn neuron<'m>() -> Part<'m, Comparands<'m>, Rank<'m>> {
    let summary = "One RANKNET neuron: a hard limiter for each value, and a summer. Its rank is \
        the count of values at least as large as its own.";
    Part::new("neuron", summary, |m, Comparands { advance, values, own }| {
        m.section("Hard limiters, then the summer.");
        let values = values.fields(own.width());
        let at_least = m.reg("at_least", values.len());
        let sum = m.count_ones(at_least.fields(1));
        let rank = m.reg("rank", sum.width());
        m.when(advance, || {
            at_least.set(m.concat(values.into_iter().map(|other| other.ge(own))));
            rank.set(sum);
        });
        Rank { rank }
    })
}

/// The cycles from the last digits to [`winner_selection`]'s `winner`.
pub const SELECTION_DELAY: usize = 2;

record! {
    pub struct Selection<'m> {
        /// the neuron of rank 1
        winner,
        /// the digits so far have parted the winner from all others
        is_sole: Option<Signal<'m>>,
    }
}

/// A RANKNET over keys that arrive highest digit first, which reports the neuron of rank 1. For an
/// `early_exit` it also tells when no further digit can change that.
pub fn winner_selection<'m>(nodes: usize, early_exit: bool) -> Part<'m, Keys<'m>, Selection<'m>> {
    let summary = format!(
        "Winner selection by a {nodes} x {nodes} RANKNET. Keys arrive highest digit first, from the \
         cycle after `restart`. `winner` numbers the neuron of rank 1, {SELECTION_DELAY} cycles after the last digit."
    );
    Part::new("ranknet", summary, move |m, Keys { restart, digit }| {
        m.section(
            "Each neuron holds a row of the comparator matrix, and reads the matching column.",
        );
        let neurons = m.array("neuron", nodes, serial_neuron(early_exit), |neuron| Rivals {
            restart,
            index: neuron.index(index_bits(nodes)),
            own: neuron.slice(digit.clone()),
            digit,
            loses_to: neuron.column(|row| row.beats),
        });

        m.section("Exactly one neuron has rank 1.");
        let Row { ranks_first, beats_all, .. } = neurons.side_by_side();
        Selection { winner: position_of(ranks_first), is_sole: beats_all.map(Signal::any) }
    })
}

record! {
    struct Rivals<'m> {
        restart,
        /// this neuron's number, a constant
        index,
        own: Vec<Signal<'m>>,
        digit: Vec<Signal<'m>>,
        /// the nodes known to have a larger key
        loses_to,
    }
}

record! {
    struct Row<'m> {
        /// the nodes known to have a smaller key
        beats,
        ranks_first,
        /// every other node has a smaller key
        beats_all: Option<Signal<'m>>,
    }
}

fn serial_neuron<'m>(early_exit: bool) -> Part<'m, Rivals<'m>, Row<'m>> {
    let summary = "One RANKNET neuron: a digit-serial hard limiter for each node. Only rank 1 is \
        asked for, so the summer reduces to a test that no node ranks ahead.";
    Part::new("neuron", summary, move |m, Rivals { restart, index, own, digit, loses_to }| {
        m.section("Hard limiters. The first digit that differs decides each pair.");
        let nodes = loses_to.width();
        let beats = m.reg("beats", nodes);
        let mut smaller = m.constant(nodes, 0);
        for (bit, (&plane, own)) in digit.iter().zip(own).enumerate() {
            let name = plane_name("smaller", bit, digit.len());
            smaller = own.mux(!plane | smaller, !plane & smaller).named(&name);
        }
        beats.set(restart.mux(0, beats | (smaller & !loses_to)));

        m.section("Summer. Of equal keys, the earlier node ranks ahead.");
        let earlier = (!(!m.constant(nodes, 0) << index)).named("earlier");
        let ahead = ((earlier & !beats) | (!earlier & loses_to)).named("ranks_ahead");
        let ranks_first = (!ahead.any()).delayed("ranks_first");
        let itself = || (m.constant(nodes, 1) << index).named("itself");
        let beats_all = early_exit.then(|| (beats | itself()).all().delayed("beats_all"));
        Row { beats, ranks_first, beats_all }
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::hdl::{Layout, Module, Simulator};
    use crate::testing::{play_keys, seeded};

    proptest! {
        #![proptest_config(seeded(64))]

        /// The paper's network has no neuron of rank 1 when the extreme is tied.
        #[test]
        fn the_first_largest_key_wins(keys in prop::collection::vec(0..64u64, 1..80), digits in 1..=3usize) {
            let m = Module::new("outside", "");
            let mut circuit = Simulator::new(&m.circuit_of(winner_selection(keys.len(), true), Keys::zeros(&m, (keys.len(), digits))).unwrap());
            play_keys(&mut circuit, &keys, 6, digits);
            circuit.cycle(&[], []);
            let largest = Vec::from_iter((0..keys.len()).filter(|&node| Some(&keys[node]) == keys.iter().max()));
            prop_assert_eq!(circuit.cycle(&[], ["winner", "is_sole"]), [largest[0] as u64, u64::from(largest.len() == 1)]);
        }
    }
}
