//! RANKNET: every neuron compares its value with every other's, and sums the results into a rank.

use super::planes::Planes;
use super::{index_bits, position_of};
use crate::error::Result;
use crate::hdl::{Circuit, Feed, Module};

/// One neuron over whole values: `rank = sum over j of H(x_j, own)`, in two pipeline stages.
pub fn neuron(inputs: usize, bits: usize) -> Result<Circuit> {
    let m = Module::new(
        "neuron",
        "One RANKNET neuron: a hard limiter for each value, and a summer. Its rank is the count of values at least as large as its own.",
    );
    let advance = m.input("advance", 1).note("moves the pipeline on");
    let values = m.input("values", inputs * bits);
    let own = m.input("own", bits).note("the limiters' threshold");

    m.section("Hard limiters, then the summer.");
    let at_least = m.reg("at_least", inputs);
    let sum = m.count_ones(at_least.fields(1));
    let rank = m.output("rank", m.reg("rank", sum.width()));
    m.when(advance, || {
        at_least.set(m.concat(values.fields(bits).into_iter().map(|other| other.ge(own))));
        rank.set(sum);
    });
    m.finish()
}

/// The cycles from the last digits to [`winner_selection`]'s `winner`.
pub const SELECTION_DELAY: usize = 2;

/// A RANKNET over keys that arrive highest digit first, which reports the neuron of rank 1.
///
/// Inputs: `restart`, high in the cycle before the first digits, and the planes `digit`.
pub fn winner_selection(nodes: usize, digits: usize) -> Result<Circuit> {
    let summary = format!(
        "Winner selection by a {nodes} x {nodes} RANKNET. Keys arrive highest digit first, from the \
         cycle after `restart`. `winner` numbers the neuron of rank 1, {SELECTION_DELAY} cycles after the last digit."
    );
    let m = Module::new("ranknet", summary);
    let restart = m.input("restart", 1);
    let planes = Planes::input(&m, "digit", digits, nodes);

    m.section("Each neuron holds a row of the comparator matrix, and reads the matching column.");
    let mut feeds = vec![
        ("restart".to_owned(), Feed::Shared(restart)),
        ("index".to_owned(), Feed::Index),
        ("loses_to".to_owned(), Feed::Transposed("beats".into())),
    ];
    feeds
        .extend(planes.ports("digit").into_iter().map(|(port, plane)| (port, Feed::Shared(plane))));
    feeds.extend(planes.ports("own").into_iter().map(|(port, plane)| (port, Feed::Sliced(plane))));
    let neurons = m.array_by_name("neuron", &serial_neuron(nodes, digits)?, nodes, feeds);

    m.section("Exactly one neuron has rank 1.");
    m.output("winner", position_of(neurons.output("ranks_first")));
    m.finish()
}

fn serial_neuron(nodes: usize, digits: usize) -> Result<Circuit> {
    let m = Module::new(
        "neuron",
        "One RANKNET neuron: a digit-serial hard limiter for each node. Only rank 1 is asked for, so the summer reduces to a test that no node ranks ahead.",
    );
    let restart = m.input("restart", 1);
    let index = m.input("index", index_bits(nodes)).note("this neuron's number, a constant");
    let own = Planes::input(&m, "own", digits, 1);
    let others = Planes::input(&m, "digit", digits, nodes);
    let loses_to = m.input("loses_to", nodes).note("the nodes known to have a larger key");
    let beats =
        m.output("beats", m.reg("beats", nodes)).note("the nodes known to have a smaller key");

    m.section("Hard limiters. The first digit that differs decides each pair.");
    let mut smaller = m.constant(nodes, 0);
    for ((name, plane), own) in others.ports("smaller").into_iter().zip(own.0) {
        smaller = own.mux(!plane | smaller, !plane & smaller).named(&name);
    }
    beats.set(restart.mux(0, beats | (smaller & !loses_to)));

    m.section("Summer. Of equal keys, the earlier node ranks ahead.");
    let earlier = (!(!m.constant(nodes, 0) << index)).named("earlier");
    let ahead = ((earlier & !beats) | (!earlier & loses_to)).named("ranks_ahead");
    m.output("ranks_first", (!ahead.any()).delayed("ranks_first"));
    m.finish()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::hdl::Simulator;
    use crate::testing::{play_keys, seeded};

    proptest! {
        #![proptest_config(seeded(64))]

        /// The paper's network has no neuron of rank 1 when the extreme is tied.
        #[test]
        fn the_first_largest_key_wins(keys in prop::collection::vec(0..64u64, 1..80), digits in 1..=3usize) {
            let mut circuit = Simulator::new(&winner_selection(keys.len(), digits).unwrap());
            play_keys(&mut circuit, &keys, 6, digits);
            circuit.cycle(&[], []);
            let expected = keys.iter().position(|key| Some(key) == keys.iter().max());
            prop_assert_eq!(Some(circuit.cycle(&[], ["winner"])[0] as usize), expected);
        }
    }
}
