//! What holds for every registered engine, and for the harness itself.

use super::stimulus::Stimulus;
use super::trial::Ending;
use super::verify::verify;
use super::{Backend, Pacing, Plan, Progress, Trial};
use crate::design::Core;
use crate::engines::Settings;
use crate::engines::testing::{assert_lints_clean, core, sabotaged, small_cores, verilog_files};
use crate::hdl::ResetStyle;
use crate::tools::IVERILOG;

const PLAN: Plan = Plan { sets: 16, seed: 3, backend: Backend::Builtin, exhaustive: false };

#[test]
fn all_three_simulators_see_the_same_handshakes_on_every_engine() {
    for (core, reset) in small_cores("8x8", 8).into_iter().zip(ResetStyle::ALL.into_iter().cycle())
    {
        let core =
            Core::new(core.design.kind.name, &Settings { reset: Some(reset), ..core.settings() })
                .unwrap();
        let requests = Stimulus::new(core.design.engine.clone(), PLAN).unwrap().requests(PLAN.sets);
        let flat_out = Trial::new(&*core.design.engine, requests);
        let stalled =
            Trial { pacing: Pacing::random(&mut fastrand::Rng::with_seed(1)), ..flat_out.clone() };
        let trials = [Trial { cut: Some(19), ..stalled.clone() }, flat_out, stalled];

        let [builtin, icarus, verilator] = Backend::ALL.map(|backend| {
            backend.compile(&core, None).unwrap().play(&trials, &mut |_, _| {}).unwrap()
        });
        assert!(builtin == icarus && builtin == verilator, "{core:?}");
        assert_eq!(
            builtin.iter().map(|trace| trace.ending).collect::<Vec<_>>(),
            [Ending::Cut, Ending::Complete, Ending::Complete]
        );
        for (trial, trace) in trials.iter().zip(&builtin) {
            assert_eq!(super::judge::check_circuit(trial, trace), None, "{core:?}");
        }
        assert_lints_clean(&core);
    }
}

#[test]
fn no_output_follows_an_input_within_a_cycle() {
    for core in small_cores("8x8", 8) {
        assert!(core.circuit.through_paths.iter().all(Vec::is_empty), "{core:?}");
    }
}

#[test]
fn all_engines_share_one_design_under_their_names() {
    let mut text = String::new();
    for (index, core) in small_cores("8x8", 8).into_iter().enumerate() {
        let name = format!("core{index}");
        let renamed = Core::new(
            core.design.kind.name,
            &Settings { name: Some(name.clone()), ..core.settings() },
        )
        .unwrap();
        for file in renamed.verilog().unwrap() {
            assert!(file.module == name || file.module.starts_with(&format!("{name}_")));
            assert!(file.text.ends_with("`default_nettype wire\n"));
            text += &file.text;
        }
    }
    let (scratch, mut files) = verilog_files(&core("wrap --points 2"));
    scratch.write("others.v", text).unwrap();
    files.push("others.v".to_owned());
    IVERILOG
        .run(
            scratch.path(),
            ["-g2005", "-o", "all"].into_iter().chain(files.iter().map(String::as_str)),
        )
        .unwrap();
}

#[test]
fn each_kind_of_misbehaviour_is_told_apart() {
    let wrap = core("wrap --resolution 8x8 --points 4");
    for (mutation, symptom) in [
        ("link_layer: `answer_data` (32 bits): bit 16 stuck at 1", "the circuit answers"),
        ("link_layer: `answer_room` (1 bits): bit 0 stuck at 1", "a stalled output beat changes"),
        ("top: `born` (1 bits): bit 0 stuck at 0", "the circuit hangs"),
        ("top: `running` (1 bits): bit 0 stuck at 1", "s_axis_tready is high during reset"),
        ("top: `m_axis_tuser` (4 bits): bit 3 stuck at 1", "unknown bits"),
    ] {
        for backend in [Backend::Builtin, Backend::Icarus] {
            let failure = verify(&sabotaged(&wrap, mutation), Plan { backend, ..PLAN }, |_| {})
                .unwrap()
                .failure;
            let what = failure.expect(mutation).mismatch.what;
            assert!(what.contains(symptom), "{mutation}: {what}");
        }
    }
}

#[test]
fn a_wrong_cycle_prediction_is_a_mismatch() {
    let slower = Core {
        circuit: core("wrap --resolution 8x8 --points 4").circuit,
        ..core("wrap --resolution 8x8 --points 4 --digits 2")
    };
    let failure = verify(&slower, PLAN, |_| {}).unwrap().failure.unwrap();
    assert!(failure.mismatch.what.contains("but the model predicts"), "{failure:?}");
}

#[test]
fn progress_climbs_through_the_first_batch_to_its_end() {
    let video = core("scanline --video --resolution 64x16");
    for backend in [Backend::Builtin, Backend::Icarus] {
        let mut shares = Vec::new();
        let watch = |progress| {
            if let Progress::Playing { cycles, expected } = progress {
                shares.push(cycles as f64 / expected as f64);
            }
        };
        verify(&video, Plan { sets: 4, backend, ..PLAN }, watch).unwrap();
        assert_eq!(shares[0], 0.0);
        assert!((0.9..=1.0).contains(&shares[shares.len() - 1]), "{shares:?}");
        assert!(
            shares.windows(2).all(|pair| (0.0..0.1).contains(&(pair[1] - pair[0]))),
            "{shares:?}"
        );
    }
}
