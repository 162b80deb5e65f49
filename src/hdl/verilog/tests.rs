//! Loops and functions read as intended, lint, and compute what the netlist does.

use std::fmt::Write;

use fastrand::Rng;

use super::{ResetStyle, VerilogOptions, emit_verilog};
use crate::hdl::{Bits, Circuit, Module, Part, Record, Signal, Simulator, record};
use crate::tools::{IVERILOG, Scratch, VERILATOR, VVP};

record! {
    struct Words<'m> { kept, spare }
}

/// Every pattern over `count` words of 3 bits, and rows that just miss being one.
fn rows(count: usize) -> Circuit {
    let m = Module::new("top", "");
    let (bus, flags, own) = (m.input("words", 3 * count), m.input("flags", count), m.input("k", 3));
    let (words, bits) = (bus.fields(3), flags.fields(1));
    let each = |item: &dyn Fn(usize) -> usize| (0..count).map(item).map(|at| words[at]).collect();
    let array = |name: &str, items: Vec<_>| {
        let part =
            Part::new("unit", "", |_, word: Signal<'_>| Words { kept: !word, spare: word + 1 });
        m.array(name, count, part, |member| member.each(items))
    };
    let backward = array("backward", each(&|at| count - 1 - at));
    let rotated = array("rotated", each(&|at| (at + 1) % count));
    let (kept, spare) = (backward.each(|unit| unit.kept), rotated.each(|unit| unit.spare));

    let is_first = |at: usize| if at == 0 { bits[0] } else { bits[at] & !flags.low(at).any() };
    let mask = |bit| m.bits(Bits::from_fields(count, 1, (0..count as u64).map(|at| at >> bit)));
    let odd_one = |at: usize| if at == count / 2 { words[at].gt(own) } else { words[at].ge(own) };
    let numbered = |at: usize| (bits[at], m.constant(6, at as u64));
    let outputs = [
        ("lowest", m.first_of((0..count - 1).map(numbered), numbered(count - 1).1)),
        ("highest", m.first_of((1..count).rev().map(numbered), 0)),
        ("lowest_or_zero", m.first_of((0..count).map(numbered), 0)),
        ("ones", m.count_ones(bits.clone())),
        ("matching", m.count_ones(words.iter().map(|word| word.eq(own)))),
        ("first", m.concat((0..count).map(is_first))),
        ("position", m.concat([0, 1].map(|bit| (flags & mask(bit)).any()))),
        ("no_position", m.concat([1, 0].map(|bit| (flags & mask(bit)).any()))),
        ("at_least", m.concat(words.iter().map(|word| word.ge(own)))),
        ("broken", m.concat((0..count).map(odd_one))),
        ("two_roles", m.concat(bits.iter().map(|&bit| bit ^ bits[count - 1]))),
        ("none_equal", !m.or(words.iter().map(|word| word.eq(own)))),
        ("any_kept", m.or(kept.clone())),
        ("chosen", m.one_hot(bits.iter().copied().zip(kept.clone()))),
        ("sums", m.concat(kept.iter().zip(&spare).map(|(a, b)| a.slice(1..3) + b.low(2)))),
        ("side_by_side", rotated.side_by_side().kept),
        ("rejoined", m.concat(words.clone())),
    ];
    outputs.into_iter().for_each(|(name, value)| _ = m.output(name, value));
    m.finish().unwrap()
}

fn verilog(circuit: &Circuit) -> String {
    let options = VerilogOptions { name: "top", reset: ResetStyle::SyncHigh, origin: "" };
    emit_verilog(circuit, &options).unwrap().into_iter().map(|file| file.text).collect()
}

fn assert_has(text: &str, lines: &[&str]) {
    lines.iter().for_each(|line| assert!(text.contains(line), "no `{line}` in:\n{text}"));
}

#[test]
fn rows_become_loops_and_functions() {
    let text = verilog(&rows(12));
    assert_has(
        &text,
        &[
            "assign ones = count_ones(flags);",
            "assign lowest = trailing_zeros(flags[10:0]);",
            "assign highest = bit_length(flags[11:1]);",
            "assign position = position_of(flags);",
            "assign first[i] = flags[i] && !(|flags[i - 1:0]);",
            "assign at_least[i] = words[3*i +: 3] >= k;",
            "assign none_equal = !(|none_equal_terms);",
            "assign any_kept = or_of(backward_kept);",
            "assign chosen = word_of(flags, backward_kept);",
            "assign side_by_side = rotated_kept;",
            "assign rejoined = words;",
            "(words[33 - 3*i +: 3])",
            "assign rotated_in[i] = words[3*i + 3 +: 3];",
        ],
    );
}

#[test]
fn loops_and_functions_compute_what_the_netlist_does() {
    let mut rng = Rng::with_seed(1);
    for count in [1, 2, 3, 4, 5, 9, 33] {
        let circuit = rows(count);
        let mut simulator = Simulator::new(&circuit);
        let (mut bench, mut expected) = (String::new(), String::new());
        for _ in 0..40 {
            let mut values = Vec::new();
            for id in circuit.inputs() {
                // Dense flags would make every OR all ones.
                let sparseness = rng.usize(1..6);
                let word = || (0..sparseness).fold(u64::MAX, |word, _| word & rng.u64(..));
                let value = Bits::from_words(circuit.nodes[id].width, std::iter::repeat_with(word));
                simulator.set(simulator.port(circuit.name_of(id)).unwrap(), value.words());
                values.push(format!("{} = 'h{value:x};", circuit.name_of(id)));
            }
            simulator.settle();
            writeln!(bench, "{} #1;", values.concat()).unwrap();
            for name in circuit.outputs().map(|id| circuit.name_of(id)) {
                let value = simulator.get(simulator.port(name).unwrap());
                writeln!(expected, "{name} {value:x}").unwrap();
                writeln!(bench, "$display(\"{name} %h\", dut.{name});").unwrap();
            }
        }
        let head = format!(
            "module bench; reg [{}:0] words; reg [{}:0] flags; reg [2:0] k;\n\
             top dut (.words(words), .flags(flags), .k(k));",
            3 * count - 1,
            count - 1
        );
        let scratch = Scratch::new().unwrap();
        let all = format!("{}{head} initial begin {bench} end endmodule\n", verilog(&circuit));
        scratch.write("all.v", all).unwrap();
        IVERILOG.run(scratch.path(), ["-g2005", "-o", "bench", "all.v"]).unwrap();
        let found = VVP.run(scratch.path(), ["-n", "bench"]).unwrap();
        assert_eq!(found.lines().count(), expected.lines().count());
        found.lines().zip(expected.lines()).for_each(|(a, b)| assert_eq!(a, b, "{count} words"));
    }
}

#[test]
fn modules_lint_beside_files_with_and_without_a_timescale() {
    let options = VerilogOptions { name: "top", reset: ResetStyle::SyncHigh, origin: "" };
    let scratch = Scratch::new().unwrap();
    for file in emit_verilog(&rows(9), &options).unwrap() {
        scratch.write(&file.file_name(), file.text).unwrap();
    }
    for timescale in ["", "`timescale 1ns / 1ps\n"] {
        let user = "module user (input wire a, output wire b);\nassign b = a;\nendmodule\n";
        scratch.write("user.v", format!("{timescale}{user}")).unwrap();
        for files in ["top.v top_unit.v user.v", "user.v top.v top_unit.v"] {
            let arguments = format!("--lint-only -Wall -Wno-MULTITOP {files}");
            VERILATOR.run(scratch.path(), arguments.split(' ')).unwrap();
        }
    }
}

#[test]
fn wires_merge_only_where_one_name_fits_both() {
    let m = Module::new("top", "");
    let (all_kept, stop) = (m.wire("all_kept", 2), m.wire("stop", 2));
    let part = Part::new("unit", "", |_, word: Signal<'_>| Words { kept: word, spare: !word });
    let unit = m.instance("unit", part, m.input("word", 2));
    all_kept.assign(unit.kept);
    stop.assign(unit.spare);
    let early = m.wire("early", 2);
    m.output("sum", all_kept + stop + early);
    early.assign(m.input("late", 2));
    let lines =
        [".kept  (all_kept)", ".spare (unit_spare)", "assign stop = unit_spare;", "stop + late;"];
    assert_has(&verilog(&m.finish().unwrap()), &lines);
}

#[test]
fn constants_show_their_bits_and_stay_with_their_family() {
    let m = Module::new("top", "");
    let bit = |name, bit| m.bit_parameter(name, 9, bit);
    let link = || m.derived_parameter("DO_LINK", || bit("BIT_LINK", 4) | bit("BIT_COMPARE", 0));
    m.output("word", m.input("linking", 1).mux(link(), link() ^ bit("BIT_AIM", 5)));
    let lines = [
        "localparam [8:0] BIT_COMPARE = 9'd1 << 0;",
        "localparam [8:0] BIT_LINK = 9'd1 << 4;",
        "localparam [8:0] BIT_AIM = 9'd1 << 5;\n",
        "localparam [8:0] DO_LINK = BIT_LINK | BIT_COMPARE;",
    ];
    let text = verilog(&m.finish().unwrap()).replace("    ", "");
    assert_has(&text, &[&lines.join("\n")]);
}

#[test]
fn a_computed_address_wraps_in_a_wire_of_its_own() {
    let m = Module::new("top", "");
    let (stack, depth) = (m.memory("stack", 8, 32), m.input("depth", 5));
    stack.write(1, depth, m.input("pushed", 8));
    m.output("top_word", stack.read("top_word", 1, depth - 1));
    let lines = ["wire [4:0] stack_address = depth - 5'd1;", "top_word <= stack[stack_address];"];
    assert_has(&verilog(&m.finish().unwrap()), &lines);
}

#[test]
fn logic_stands_under_the_heading_of_its_description() {
    let m = Module::new("top", "");
    let part = Part::new("unit", "", |m, word: Signal<'_>| {
        let (early, count) = (m.wire("early", 2), m.reg("count", 2));
        m.section("First. More of it.");
        let table = m.memory("table_of_words", 2, 4);
        table.write(1, word, word);
        let (kept, driver, step) = (word + 1, word + 2, ((word ^ 3) + count) & !word & 1);
        count.set(0);
        m.section("Second.");
        early.assign(driver);
        m.when(early.any(), || count.set(step));
        Words { kept, spare: table.read("found", 1, count) }
    });
    m.output("y", m.instance("unit", part, m.input("word", 2)).packed());
    let text = verilog(&m.finish().unwrap()).replace("    ", "");
    let (first, second) = text.split_once("// Second.").unwrap();
    let logic = ["assign kept = in + 2'd1;", "assign early = in + 2'd2;", "count_term = "];
    assert_has(first, &logic);
    assert_has(first, &["table_of_words[in] <= in;"]);
    // One block must drive `count`, so there its first statement keeps its heading.
    assert_has(second, &["found <= ", "// First.\ncount <= 2'd0;\n// Second.\nif (|early)"]);
}
