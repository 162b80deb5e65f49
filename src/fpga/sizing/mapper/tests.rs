use super::*;
use crate::hdl::{Circuit, Feed, Module};

const HX8K: Fabric = Fabric { family: Family::Ice40, has_dsps: false };
const UP5K: Fabric = Fabric { family: Family::Ice40, has_dsps: true };
const ECP5: Fabric = Fabric { family: Family::Ecp5, has_dsps: true };
const ARTIX7: Fabric = Fabric { family: Family::Artix7, has_dsps: true };

fn circuit(describe: impl Fn(&Module)) -> Circuit {
    let m = Module::new("example", "An example.");
    describe(&m);
    m.finish().unwrap()
}

fn accumulator() -> Circuit {
    circuit(|m| {
        let (total, step) = (m.reg("total", 16), m.input("step", 16));
        let clear = m.input("clear", 1);
        m.when(m.input("enable", 1), || total.set(clear.mux(0, total + step)));
        m.output("total", total);
    })
}

#[test]
fn enables_and_clears_go_into_the_flip_flops() {
    let Census { logic, sums, chains, flops, lone_flops, .. } = HX8K.census(&accumulator());
    assert_eq!([logic, sums, chains, flops, lone_flops], [0.0, 16.0, 1.0, 16.0, 0.0]);
}

#[test]
fn a_second_copy_never_makes_a_design_smaller() {
    let flops = |copies| {
        let design =
            format!("slope --directions exact --resolution 16x8 --lanes 4 --copies {copies}");
        UP5K.census(&crate::engines::testing::core(&design).circuit).flops
    };
    assert!(flops(2) > 1.3 * flops(1), "{} against {}", flops(2), flops(1));
}

#[test]
fn a_few_members_stand_for_a_whole_array() {
    for count in [1, 3, 5, 1000] {
        let array = circuit(|m| {
            let feeds = [
                ("step", Feed::Sliced(m.input("steps", 16 * count))),
                ("clear", Feed::Shared(m.input("clear", 1))),
                ("enable", Feed::Shared(m.input("enable", 1))),
            ];
            m.output(
                "totals",
                m.array_by_name("unit", &accumulator(), count, feeds).output("total"),
            );
        });
        let census = ECP5.census(&array);
        assert_eq!([census.sums, census.flops], [16.0 * count as f64; 2]);
    }
}

#[test]
fn what_all_members_have_in_common_is_counted_once() {
    let member = circuit(|m| {
        let common = m.input("common", 8).delayed("late");
        m.output("mixed", (common ^ m.input("own", 8)).delayed("mixed"));
    });
    let array = circuit(|m| {
        let feeds = [
            ("common", Feed::Shared(m.input("common", 8))),
            ("own", Feed::Sliced(m.input("own", 800))),
        ];
        m.output("mixed", m.array_by_name("unit", &member, 100, feeds).output("mixed"));
    });
    assert_eq!(ECP5.census(&array).flops, 808.0);
}

#[test]
fn a_transposed_matrix_keeps_both_of_its_triangles() {
    const SIDE: usize = 40;
    let row = circuit(|m| {
        m.output("row", m.input("next", SIDE).delayed("row"));
        m.output("seen", m.input("column", SIDE).any());
    });
    let matrix = circuit(|m| {
        let feeds = [
            ("next", Feed::Sliced(m.input("next", SIDE * SIDE))),
            ("column", Feed::Transposed("row".into())),
        ];
        m.output("seen", m.array_by_name("unit", &row, SIDE, feeds).output("seen"));
    });
    assert_eq!(ECP5.census(&matrix).flops, (SIDE * SIDE) as f64);
}

#[test]
fn constant_and_repeated_register_bits_cost_nothing() {
    let pipeline = circuit(|m| {
        let value = m.input("value", 4);
        m.output("late", m.concat([value.sext(9), value.zext(9)]).delayed("early").delayed("late"));
    });
    assert_eq!(ECP5.census(&pipeline).flops, 8.0);
}

#[test]
fn a_wide_gate_becomes_a_tree_of_luts() {
    let census = ECP5.census(&circuit(|m| _ = m.output("any", m.input("flags", 64).any())));
    assert_eq!([census.logic, census.path], [16.0 + 4.0 + 1.0, 3.0]);
}

#[test]
fn memories_take_the_cheapest_shape() {
    let brams = |width, depth| {
        let ram = circuit(|m| {
            let ram = m.memory("ram", width, depth);
            let address = m.input("address", ram.address_width());
            ram.write(m.input("write", 1), address, m.input("data", width));
            m.output("word", ram.read("word", 1, address));
        });
        [HX8K, ECP5, ARTIX7].map(|fabric| fabric.census(&ram).brams)
    };
    assert_eq!(brams(8, 4), [0.0, 0.0, 0.0]);
    assert_eq!(brams(20, 32), [2.0, 0.0, 0.0]);
    assert_eq!(brams(18, 1024), [5.0, 1.0, 0.5]);
}

#[test]
fn products_take_dsps_by_their_widths() {
    let dsps = |a, b| [HX8K, UP5K, ECP5, ARTIX7].map(|fabric| fabric.dsps_for(Sign::Signed, a, b));
    assert_eq!(dsps(4, 4), [0, 0, 1, 0]);
    assert_eq!(dsps(11, 12), [0, 1, 1, 1]);
    assert_eq!(dsps(24, 12), [0, 2, 2, 1]);
}
