use proptest::prelude::*;

use crate::hdl::{Circuit, Layout, Module, Part, Record, Signal, Simulator, Stream, record};
use crate::testing::{seeded, verilog_text};

record! {
    #[derive(Copy)]
    struct Sample<'m>(bits: usize) {
        /// the low byte
        low = 8,
        high = bits,
    }
}

type Samples<'m> = Stream<'m, Sample<'m>>;
type Stage = for<'m> fn(Samples<'m>) -> Samples<'m>;

/// Each with the cycles that it adds, and the payloads that it holds.
const STAGES: [(Stage, usize, usize); 5] = [
    (|stream| stream.registered("held"), 1, 1),
    (|stream| stream.with_spare("spare"), 0, 1),
    (|stream| stream.slice("cut"), 1, 2),
    (|stream| stream.queue("queue", 4), 2, 4),
    (|stream| stream.queue("first", 4).slice("cut").queue("second", 8), 5, 14),
];

fn circuit(stage: Stage) -> Circuit {
    let m = Module::new("", "");
    let like = Stream::new("like", m.constant(1, 0), Sample::zeros(&m, 3));
    m.circuit_of(Part::new("top", "", move |_, stream| stage(stream)), like).unwrap()
}

/// The count of payloads that moved in, and the cycle and value of each that moved out.
fn play(stage: Stage, willing: &[(bool, bool)]) -> (u64, Vec<(usize, u64)>) {
    let mut circuit = Simulator::new(&circuit(stage));
    circuit.reset();
    let (mut sent, mut valid, mut received) = (0, false, Vec::new());
    for (cycle, &(source, sink)) in willing.iter().enumerate() {
        valid |= source;
        let [in_ready, out_valid, low, high] = circuit.cycle(
            &[
                ("in_valid", valid.into()),
                ("in_low", sent),
                ("in_high", sent % 8),
                ("out_ready", sink.into()),
            ],
            ["in_ready", "out_valid", "out_low", "out_high"],
        );
        if valid && in_ready == 1 {
            (sent, valid) = (sent + 1, false);
        }
        if out_valid == 1 {
            assert_eq!((low, high), (received.len() as u64, low % 8));
            received.extend(sink.then_some((cycle, low)));
        }
    }
    (sent, received)
}

#[test]
fn each_stage_has_its_delay_and_depth_at_the_full_rate() {
    for (stage, delay, depth) in STAGES {
        let flat_out = play(stage, &[(true, true); 30]).1;
        assert!(flat_out.iter().copied().eq((delay..30).zip(0..)), "{flat_out:?}");
        assert_eq!(play(stage, &[(true, false); 30]).0, depth as u64);
    }
}

#[test]
fn no_path_runs_through_a_slice_or_a_queue() {
    for (stage, ..) in &STAGES[2..] {
        assert!(circuit(*stage).through_paths.iter().all(Vec::is_empty));
    }
}

#[test]
fn a_record_names_and_comments_its_ports() {
    let text = verilog_text(&circuit(STAGES[0].0), "top");
    assert!(text.contains("input  wire [7:0] in_low,     // the low byte"), "{text}");
    assert!(text.contains("output wire       in_ready,"), "{text}");
}

#[test]
fn a_mistake_inside_a_part_reaches_the_top() {
    let m = Module::new("top", "");
    let broken = Part::new("inner", "", |m, sample: Sample<'_>| sample.low + m.constant(2, 1));
    let sum: Signal<'_> = m.instance("unit", broken, Sample::zeros(&m, 3).named("sample"));
    m.output("sum", sum);
    assert!(m.finish().unwrap_err().to_string().contains("module `inner`: width mismatch"));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn nothing_is_lost_under_stalls(mut willing in prop::collection::vec(any::<(bool, bool)>(), 0..200)) {
        willing.extend([(false, true); 40]);
        for (stage, ..) in STAGES {
            let (sent, received) = play(stage, &willing);
            prop_assert_eq!(received.len() as u64, sent);
        }
    }
}
