//! What the unit tests share: property-test settings, strategies and small harnesses.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::circuits::angle::{AngleKey, Division, Rounds};
use crate::geometry::{Point, Resolution};
use crate::hdl::{Bits, Circuit, Module, ResetStyle, Simulator, VerilogOptions, emit_verilog};

/// The same `cases` cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x6875_6c6c),
        failure_persistence: None,
        max_shrink_iters: 256,
        ..Config::default()
    }
}

/// Tiny grids, where most points are collinear or repeated, and large ones, where widths matter.
pub fn resolutions() -> impl Strategy<Value = Resolution> {
    let side = || prop_oneof![4 => 2..9u32, 2 => 2..2000u32, 1 => Just(1024), 1 => Just(65536)];
    (side(), side()).prop_map(|(width, height)| Resolution::new(width, height).unwrap())
}

/// Points on the grid, often at or next to its edges.
pub fn points_on(grid: Resolution) -> impl Strategy<Value = Point> {
    let coordinate = |last: u16| prop_oneof![3 => 0..=last, 1 => 0..=1u16, 1 => last - 1..=last];
    let corner = grid.far_corner();
    (coordinate(corner.x), coordinate(corner.y)).prop_map(Point::from)
}

/// A grid with 1 to `most` points on it.
pub fn point_sets(most: usize) -> impl Strategy<Value = (Resolution, Vec<Point>)> {
    resolutions()
        .prop_flat_map(move |grid| (Just(grid), prop::collection::vec(points_on(grid), 1..=most)))
}

impl Simulator {
    /// Drives `inputs`, reads `outputs`, and then clocks.
    pub(crate) fn cycle<const N: usize>(
        &mut self,
        inputs: &[(&str, u64)],
        outputs: [&str; N],
    ) -> [u64; N] {
        for &(name, value) in inputs {
            self.set(self.port(name).unwrap(), &[value]);
        }
        self.settle();
        let values = outputs.map(|name| self.get_word(self.port(name).unwrap()));
        self.clock();
        values
    }
}

/// Restarts a MAXNET or RANKNET and plays `keys` of `bits` bits into it, highest digit first.
pub fn play_keys(circuit: &mut Simulator, keys: &[u64], bits: usize, digits: usize) {
    circuit.cycle(&[("restart", 1)], []);
    for low in (0..bits).step_by(digits).rev() {
        for plane in 0..digits {
            let port = circuit.port("digit").or(circuit.port(&format!("digit_{plane}"))).unwrap();
            let bits =
                Bits::from_fields(keys.len(), 1, keys.iter().map(|key| key >> (low + plane)));
            circuit.set(port, bits.words());
        }
        circuit.cycle(&[("restart", 0)], []);
    }
}

/// One divider with its round counter.
pub fn angle_key_circuit(key: AngleKey) -> Circuit {
    let m = Module::new("key", "");
    let load = m.input("load", 1);
    let Rounds { nudge, last } = key.count_rounds(&m, load, None);
    let (aside, span) = (m.input("aside", key.span_bits), m.input("span", key.span_bits));
    m.output("digit", key.divider(&m, Division { load, nudge, aside, span }));
    m.output("last", last);
    m.finish().unwrap()
}

/// All the modules of `circuit` in one text, under the name `name`.
pub fn verilog_text(circuit: &Circuit, name: &str) -> String {
    let options = VerilogOptions { name, reset: ResetStyle::SyncHigh, origin: "" };
    emit_verilog(circuit, &options).unwrap().into_iter().map(|file| file.text).collect()
}
