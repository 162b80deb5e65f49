//! Random netlists over every operator behave the same in the built-in simulator and in Icarus.

use std::fmt::Write;

use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::testing::seeded;
use crate::tools::{IVERILOG, Scratch, VVP};

const CYCLES: usize = 24;
const WIDTHS: [usize; 14] = [1, 1, 2, 3, 7, 8, 13, 31, 32, 33, 63, 64, 65, 130];

states! {
    enum Phase { First, Second, ThirdOne }
}

struct Pool<'m> {
    m: &'m Module,
    rng: Rng,
    signals: Vec<Signal<'m>>,
}

/// Carries and signs go wrong at the ends of the range, so values are often there.
pub(super) fn random_bits(rng: &mut Rng, width: usize) -> Bits {
    Bits::from_words(
        width,
        std::iter::repeat_with(|| {
            [0, 1, u64::MAX, 1 << ((width - 1) % 64), rng.u64(..), rng.u64(..)][rng.usize(..6)]
        }),
    )
}

impl<'m> Pool<'m> {
    fn width(&mut self) -> usize {
        WIDTHS[self.rng.usize(..WIDTHS.len())]
    }

    /// Some signal, cut or extended to `width`.
    fn pick(&mut self, width: usize) -> Signal<'m> {
        let signal = self.signals[self.rng.usize(..self.signals.len())];
        match signal.width().checked_sub(width) {
            _ if self.rng.usize(..12) == 0 => self.m.bits(random_bits(&mut self.rng, width)),
            Some(spare) => {
                let low = self.rng.usize(..=spare);
                signal.slice(low..low + width)
            }
            None if self.rng.bool() => signal.zext(width),
            None => signal.sext(width),
        }
    }

    fn operation(&mut self, operator: usize) -> Signal<'m> {
        let (m, width, other_width) = (self.m, self.width(), self.width());
        let (a, b, other) = (self.pick(width), self.pick(width), self.pick(other_width));
        let (flag, distance) = (self.pick(1), self.pick(other_width.min(7)));
        let results = [
            a & b,
            a | b,
            a ^ b,
            !a,
            !!a,
            a + b,
            a - b,
            -a,
            a * other,
            a.signed_mul(other),
            (a + b) * other,
            (!a).signed_mul(other),
            a << distance,
            a >> distance,
            a << other,
            a.eq(b),
            a.ne(b),
            a.lt(b),
            a.le(b),
            a.gt(b),
            a.ge(b),
            a.signed_lt(b),
            a.signed_le(b),
            a.signed_gt(b),
            a.signed_ge(b),
            a.any(),
            (!a).all(),
            flag.mux(a, b),
            m.concat([a, other, b]),
            distance.repeat(3),
            a.gated(flag),
            m.count_ones(distance.fields(1)),
        ];
        results[operator % results.len()]
    }
}

/// A cell with each kind of input that an array can feed.
fn cell(count: usize, width: usize) -> Circuit {
    let m = Module::new("cell", "");
    let [shared, sliced, each] = ["shared", "sliced", "each"].map(|name| m.input(name, width));
    let (index, column) = (m.input("index", 3), m.input("column", count));
    let row = m.reg_reset("row", count, 1);
    row.set((column + sliced.resize(count)) ^ index.resize(count));
    m.output("row", row);
    m.output("sum", shared + sliced + each);
    m.output("flag", each.lt(sliced));
    m.finish().unwrap()
}

pub(super) fn random_circuit(seed: u64) -> Circuit {
    random_module(seed, add_array_and_memory)
}

/// A circuit with a single instance in place of the array and the memory.
pub(super) fn random_cell(seed: u64) -> Circuit {
    random_module(seed, |pool| {
        let widths = [("shared", 8), ("sliced", 8), ("each", 8), ("index", 3), ("column", 2)];
        let inner = pool.m.instance_by_name(
            "inner",
            &cell(2, 8),
            widths.map(|(port, width)| (port, pool.pick(width))),
        );
        pool.m.output(
            "inner_out",
            pool.m.concat(["row", "sum", "flag"].map(|port| inner.output(port))),
        );
    })
}

fn add_array_and_memory(pool: &mut Pool<'_>) {
    let m = pool.m;
    let (count, width) = (pool.rng.usize(1..6), pool.width());
    let feeds = [
        ("shared", Feed::Shared(pool.pick(width))),
        ("sliced", Feed::Sliced(pool.pick(width * count))),
        ("each", Feed::Each((0..count).map(|_| pool.pick(width)).collect())),
        ("index", Feed::Index),
        ("column", Feed::Transposed("row".into())),
    ];
    let cells = m.array_by_name("cells", &cell(count, width), count, feeds);
    m.output("cells_out", m.concat(["row", "sum", "flag"].map(|port| cells.output(port))));

    // The first cycles fill the memory and the next one reads it; then its output is defined.
    let (width, step) = (pool.width(), m.reg_reset("step", 5, 0));
    step.set(step + 1);
    let memory = m.memory("ram", width, 4);
    let (write_address, read_address) = (step.lt(4).mux(step.low(2), pool.pick(2)), pool.pick(2));
    let writing = step.lt(4) | (step.gt(4) & pool.pick(1));
    let reading = step.eq(4) | (pool.pick(1) & !(writing & write_address.eq(read_address)));
    memory.write(writing, write_address, pool.pick(width));
    m.output("ram_out", memory.read("ram_word", reading, read_address).gated(step.gt(4)));
}

fn random_module(seed: u64, add_parts: fn(&mut Pool<'_>)) -> Circuit {
    let m = Module::new("top", "");
    let mut pool = Pool { m: &m, rng: Rng::with_seed(seed), signals: Vec::new() };
    let mut registers = Vec::new();
    for index in 0..5 {
        let (input_width, register_width) = (pool.width(), pool.width());
        let initial = pool.rng.u64(..) & super::bits::low_mask(register_width);
        registers.push(m.reg_reset(&format!("r{index}"), register_width, initial));
        pool.signals.extend([m.input(&format!("in{index}"), input_width), registers[index]]);
    }
    for operator in 0..96 {
        let result = pool.operation(operator);
        pool.signals.push(result);
        if pool.rng.usize(..3) > 0 {
            m.output(&format!("out{operator}"), result);
        }
    }

    add_parts(&mut pool);

    let phase = m.machine("phase", Phase::Second);
    m.output("is_first", phase.is(Phase::First));
    let conditions: Vec<_> = (0..6).map(|_| pool.pick(1)).collect();
    let values: Vec<_> = (0..15).map(|index| pool.pick(registers[index % 5].width())).collect();
    let set = |indices: &[usize]| {
        indices.iter().for_each(|&index| registers[index % 5].set(values[index]))
    };
    set(&[0, 1]);
    m.when(conditions[0], || set(&[5, 2]))
        .else_when(conditions[1], || set(&[6, 3]))
        .otherwise(|| set(&[7, 4]));
    phase.on(Phase::First, || _ = m.when(conditions[2], || phase.go(Phase::ThirdOne)));
    phase.on(Phase::Second, || {
        m.when(conditions[3], || set(&[8, 10])).otherwise(|| phase.go(Phase::First))
    });
    phase.on(Phase::ThirdOne, || {
        m.when(conditions[4], || _ = m.when(conditions[5], || set(&[9, 11, 12])));
        phase.go(Phase::Second);
    });
    m.output("all_registers", m.concat(registers.iter().copied()));
    m.finish().unwrap()
}

/// The outputs of each cycle, from the built-in simulator and from Icarus.
fn both_traces(circuit: &Circuit, seed: u64, reset: ResetStyle) -> [String; 2] {
    let mut rng = Rng::with_seed(seed);
    let mut simulator = Simulator::new(circuit);
    let port = |simulator: &Simulator, id| simulator.port(circuit.name_of(id)).unwrap();
    let mut bench = String::from("module bench; reg clk = 0, rst = 1;\n");
    for &id in &circuit.ports {
        let kind = if circuit.is_input(id) { "reg" } else { "wire" };
        writeln!(bench, "{kind} [{}:0] {};", circuit.nodes[id].width - 1, circuit.name_of(id))
            .unwrap();
    }
    let ports: Vec<_> = circuit.ports.iter().map(|&id| circuit.name_of(id)).collect();
    writeln!(
        bench,
        "top dut (clk, rst ^ 1'b{}, {}); initial begin",
        u8::from(reset.is_active_low()),
        ports.join(", ")
    )
    .unwrap();

    let mut builtin = String::new();
    for cycle in 0..CYCLES {
        for id in circuit.inputs() {
            let value = random_bits(&mut rng, circuit.nodes[id].width);
            simulator.set(port(&simulator, id), value.words());
            writeln!(bench, "{} = {}'h{value:x};", circuit.name_of(id), value.width()).unwrap();
        }
        simulator.set_reset(cycle == 0);
        simulator.settle();
        bench += "#1;\n";
        for id in circuit.outputs().filter(|_| cycle > 0) {
            let name = circuit.name_of(id);
            writeln!(builtin, "{cycle} {name} {:x}", simulator.get(port(&simulator, id))).unwrap();
            writeln!(bench, "$display(\"{cycle} {name} %h\", {name});").unwrap();
        }
        simulator.clock();
        bench += "clk = 1; #1 clk = 0; rst = 0;\n";
    }

    let files = emit_verilog(circuit, &VerilogOptions { name: "top", reset, origin: "" }).unwrap();
    let scratch = Scratch::new().unwrap();
    scratch
        .write("all.v", files.iter().fold(bench + "end endmodule\n", |all, file| all + &file.text))
        .unwrap();
    IVERILOG.run(scratch.path(), ["-g2005", "-o", "bench", "all.v"]).unwrap();
    [builtin, VVP.run(scratch.path(), ["-n", "bench"]).unwrap()]
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(48) })]

    #[test]
    fn the_builtin_simulator_agrees_with_icarus(seed: u64, style in 0..3usize) {
        let [builtin, icarus] = both_traces(&random_circuit(seed), seed, ResetStyle::ALL[style]);
        prop_assert_eq!(builtin.lines().count(), icarus.lines().count());
        for (ours, theirs) in builtin.lines().zip(icarus.lines()) {
            prop_assert_eq!(ours, theirs);
        }
    }
}
