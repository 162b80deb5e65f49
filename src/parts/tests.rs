//! Each circuit against its twin, on the cycles that its documentation gives.

use proptest::prelude::*;

use super::*;
use crate::geometry::Point;
use crate::hdl::{Simulator, Stream};
use crate::testing::{point_sets, seeded};

fn started(m: &Module) -> Simulator {
    let mut simulator = Simulator::new(&m.finish().unwrap());
    simulator.reset();
    simulator
}

fn point_input<'m>(m: &'m Module, name: &str, grid: Resolution) -> Pair<'m> {
    Pair::from_word(m.input(name, 32), grid)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn ranknet_ranks_and_holds(values in prop::collection::vec(0..8u64, 1..10)) {
        let m = Module::new("ranker", "");
        let inputs = m.input("values", 3 * values.len()).fields(3);
        let ranks = ranknet::instance("net", m.input("advance", 1), &inputs);
        m.output("ranks", m.concat(ranks.iter().map(|rank| rank.zext(4))));
        let packed = |fields: &[u64], bits| fields.iter().rfold(0, |word, field| word << bits | field);
        let mut circuit = started(&m);
        circuit.cycle(&[("values", packed(&values, 3)), ("advance", 1)], []);
        circuit.cycle(&[("values", 0), ("advance", 0)], []);
        (1..ranknet::DELAY).for_each(|_| _ = circuit.cycle(&[("advance", 1)], []));
        prop_assert_eq!(circuit.read("ranks"), Ok(packed(&ranknet::ranks(&values), 4)));
    }

    #[test]
    fn angle_units_feed_a_maxnet_back_to_back((grid, points) in point_sets(20)) {
        let m = Module::new("tangent", "");
        let names = Vec::from_iter((0..points.len()).map(|index| format!("point{index}")));
        let inputs = Vec::from_iter(names.iter().map(|name| point_input(&m, name, grid)));
        let origin = point_input(&m, "origin", grid);
        let keys = angle_units::instance("units", grid, m.input("start", 1), origin, &inputs);
        let winner = maxnet::instance("net", keys);
        for (name, signal) in [("bits", keys.bits), ("valid", winner.valid), ("index", winner.index)] {
            m.output(name, signal);
        }
        let (mut circuit, origins) = (started(&m), [points[0], Point::default(), points[points.len() / 2]]);
        let period = angle_units::DELAY + angle_units::key_bits(grid) - 1;
        let trace = Vec::from_iter((0..5 * period).map(|cycle| {
            let origin = origins.get(cycle / period).filter(|_| cycle % period == 0);
            let word = |point: &Point| origin.map_or(0, |_| point.word().into());
            let mut inputs = Vec::from_iter(names.iter().map(String::as_str).zip(points.iter().map(word)));
            inputs.extend([("start", origin.is_some().into()), ("origin", origin.map_or(0, word))]);
            circuit.cycle(&inputs, ["bits", "valid", "index"])
        }));
        for (search, origin) in origins.into_iter().enumerate() {
            let keys = Vec::from_iter(points.iter().map(|&point| angle_units::key(grid, origin, point)));
            let planes = &trace[search * period + angle_units::DELAY..=(search + 1) * period];
            let sent = |unit: usize| planes.iter().fold(0, |key, [bits, ..]| key << 1 | bits >> unit & 1);
            prop_assert_eq!(&Vec::from_iter((0..points.len()).map(sent)), &keys);
            let [_, valid, index] = trace[(search + 1) * period + maxnet::delay(points.len())];
            prop_assert_eq!((valid, Some(index as usize)), (1, maxnet::winner(&keys)));
        }
        prop_assert_eq!(trace.iter().filter(|[_, valid, _]| *valid == 1).count(), origins.len());
    }

    #[test]
    fn a_slope_bank_keeps_the_winner(
        (grid, points) in point_sets(12),
        slope in prop_oneof![(-2..3, -2..3), any::<(i32, i32)>(), Just((i32::MIN, i32::MAX))],
    ) {
        let m = Module::new("extreme", "");
        let [valid, first] = ["valid", "first"].map(|name| m.input(name, 1));
        m.output("winner", slope_bank::instance("bank", slope, point_input(&m, "point", grid), valid, first).word());
        let mut circuit = started(&m);
        for set in [&points[..], &points[points.len() / 2..]] {
            for (index, point) in set.iter().enumerate() {
                circuit.cycle(&[("point", point.word().into()), ("valid", 1), ("first", (index == 0).into())], []);
            }
            (1..slope_bank::DELAY).for_each(|_| _ = circuit.cycle(&[("point", 0), ("valid", 0)], []));
            let winner = Point::from_word(circuit.read("winner").unwrap() as u32);
            prop_assert_eq!(Some(winner), slope_bank::winner(slope, set));
        }
    }

    #[test]
    fn the_cell_array_stores_erases_and_searches(
        (grid, points) in point_sets(24),
        cells in prop_oneof![1..5usize, Just(18)],
        script in prop::collection::vec((any::<prop::sample::Index>(), prop::bool::weighted(0.8), prop::bool::weighted(0.3)), 40),
    ) {
        let m = Module::new("memory", "");
        let [valid, store, erase, ready] = ["valid", "store", "erase", "ready"].map(|name| m.input(name, 1));
        let requests = Stream::new("request", valid, cell_array::Request { point: point_input(&m, "point", grid), store, erase });
        let replies = cell_array::instance("cells", grid, cells, requests);
        replies.ready.assign(ready);
        let cell_array::Reply { matched, had_room, found, winner } = replies.payload;
        m.output("flags", m.concat([requests.ready, replies.valid]));
        m.output("reply", m.concat([winner.word().gated(found), found, matched, had_room]));
        let (mut circuit, mut twin) = (started(&m), cell_array::Cells::new(grid, cells));
        for (index, store, erase) in script {
            let point = *index.get(&points);
            let request = [("valid", 1), ("ready", 0), ("point", point.word().into()), ("store", store.into()), ("erase", erase.into())];
            prop_assert_eq!(circuit.cycle(&request, ["flags"]), [0b01]);
            for _ in 1..cell_array::delay(grid, cells) {
                prop_assert_eq!(circuit.cycle(&[("point", 0), ("store", 0), ("erase", 0)], ["flags"]), [0]);
            }
            let cell_array::Finding { matched, had_room, winner } = twin.serve(point, store, erase);
            let flags = u64::from(winner.is_some()) | u64::from(matched) << 1 | u64::from(had_room) << 2;
            let expected = [0b10, flags << 32 | u64::from(winner.map_or(0, Point::word))];
            for ready in [0, 1] {
                prop_assert_eq!(circuit.cycle(&[("ready", ready)], ["flags", "reply"]), expected);
            }
        }
    }
}

#[test]
fn wrong_sizes_are_errors() {
    let mistake = |describe: fn(&Module)| {
        let m = Module::new("wrong", "");
        describe(&m);
        m.finish().unwrap_err().to_string()
    };
    assert!(mistake(|m| _ = ranknet::instance("net", m.input("go", 1), &[])).contains("1 to 256"));
    let uneven = mistake(|m| {
        _ = ranknet::instance("net", m.input("a", 1), &[m.input("b", 2), m.input("c", 4)])
    });
    assert!(uneven.contains("differ in width"), "{uneven}");
    let too_wide = mistake(|m| {
        let point = Pair { x: m.input("x", 11), y: m.input("y", 4) };
        angle_units::instance("units", Resolution::VGA, m.input("start", 1), point, &[point]);
    });
    assert!(too_wide.contains("`x` (11 bits) cannot be widened to 10 bits"), "{too_wide}");
}
