//! Gangs and events give what sweeps over single instances give, which Icarus checks.

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::hdl::random_netlists::{random_bits, random_cell, random_circuit};
use crate::hdl::{Circuit, Feed, Module};
use crate::testing::seeded;

/// Every output in each cycle after reset. In some cycles no input changes, and in some a few do.
fn outputs(circuit: &Circuit, ganging: Ganging, seed: u64, paces: &[usize]) -> Vec<Bits> {
    let (mut rng, mut seen) = (Rng::with_seed(seed), Vec::new());
    let mut simulator = Simulator::start(circuit, flatten(circuit, ganging, false));
    let port = |simulator: &Simulator, id| simulator.port(circuit.name_of(id)).unwrap();
    for cycle in 0..48 {
        simulator.pace = Pace::new(paces[cycle % paces.len()]);
        let share = if cycle == 0 { 4 } else { rng.usize(..4) };
        for id in circuit.inputs() {
            let value = random_bits(&mut rng, circuit.nodes[id].width);
            if rng.usize(..4) < share {
                simulator.set(port(&simulator, id), value.words());
            }
        }
        simulator.set_reset(cycle == 0);
        simulator.settle();
        let outputs = circuit.outputs().filter(|_| cycle > 0);
        seen.extend(outputs.map(|id| simulator.get(port(&simulator, id))));
        simulator.clock();
    }
    seen
}

const SWEEP: usize = 0;
const EVENTS: usize = usize::MAX;

/// An array of `count` of `member`, with each kind of feed, and its outputs read in each way.
fn array_of(member: &Circuit, count: usize, name: &str) -> Circuit {
    let m = Module::new(name, "");
    let feeds = member.inputs().enumerate().map(|(index, id)| {
        let (name, width) = (member.name_of(id), member.nodes[id].width);
        let feed = match index % 2 {
            0 => Feed::Sliced(m.input(name, width * count)),
            _ => Feed::Shared(m.input(name, width)),
        };
        (name, feed)
    });
    let members = m.array_by_name("members", member, count, feeds.collect::<Vec<_>>());
    for (index, id) in member.outputs().enumerate() {
        let name = member.name_of(id);
        m.output(
            name,
            if index % 3 == 0 { m.or(members.outputs(name)) } else { members.output(name) },
        );
    }
    m.finish().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(12) })]

    #[test]
    fn events_agree_with_sweeps(seed: u64) {
        let circuit = random_circuit(seed);
        let swept = outputs(&circuit, Ganging::Never, seed, &[SWEEP]);
        for paces in [&[EVENTS][..], &[EVENTS, EVENTS, EVENTS, SWEEP, SWEEP]] {
            prop_assert!(outputs(&circuit, Ganging::Never, seed, paces) == swept);
        }
    }

    #[test]
    fn gangs_agree_with_single_instances(seed: u64, inner in 1..24usize, outer in 1..5usize) {
        let circuit = array_of(&array_of(&random_cell(seed), inner, "group"), outer, "groups");
        prop_assert!(scopes::scopes(&circuit, Ganging::Always).iter().any(|scope| scope.lanes.is_some()));
        let alone = outputs(&circuit, Ganging::Never, seed, &[SWEEP]);
        prop_assert!(outputs(&circuit, Ganging::Always, seed, &[SWEEP]) == alone);
    }
}

#[test]
fn a_matrix_of_any_size_is_transposed() {
    for count in [2, 5, 32, 64, 65, 130] {
        let m = Module::new("row", "");
        m.output("row", m.input("next", count).delayed("row"));
        m.output("seen", m.input("column", count));
        let (row, m) = (m.finish().unwrap(), Module::new("matrix", ""));
        let next = Feed::Sliced(m.input("rows", count * count));
        let rows = m.array_by_name(
            "row",
            &row,
            count,
            [("next", next), ("column", Feed::Transposed("row".into()))],
        );
        m.output("columns", rows.output("seen"));

        let mut rng = Rng::with_seed(1);
        let matrix = Bits::from_words(count * count, std::iter::repeat_with(|| rng.u64(..)));
        let mut simulator = Simulator::new(&m.finish().unwrap());
        simulator.set(simulator.port("rows").unwrap(), matrix.words());
        simulator.settle();
        simulator.clock();
        simulator.settle();
        let mirrored =
            (0..count * count).map(|bit| matrix.field(bit % count * count + bit / count, 1));
        let expected = Bits::from_fields(count * count, 1, mirrored);
        assert_eq!(simulator.get(simulator.port("columns").unwrap()), expected, "{count}");
    }
}

#[test]
fn members_that_feed_one_another_take_turns() {
    let m = Module::new("stage", "");
    m.output("after", m.input("given", 4) + 1);
    let (stage, m) = (m.finish().unwrap(), Module::new("chain", ""));
    let wires: Vec<_> = (0..3).map(|index| m.wire(&format!("link{index}"), 4)).collect();
    let stages = m.array_by_name("stage", &stage, 3, [("given", Feed::Each(wires.clone()))]);
    let links = [vec![m.constant(4, 5)], stages.outputs("after")].concat();
    wires.iter().zip(&links).for_each(|(&wire, &link)| wire.assign(link));
    m.output("last", links[3]);
    assert_eq!(outputs(&m.finish().unwrap(), Ganging::Always, 1, &[SWEEP])[0], Bits::new(4, 8));
}
