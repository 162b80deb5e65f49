//! Any stage may hold an engine's answers up, so every model must be exact when one does.

use super::*;
use crate::cosim::Backend;
use crate::design::{Core, Design};
use crate::engines::testing::{assert_verifies, small_cores};

/// Takes nothing for 0 to 124 cycles after each word. It has a number, for its signals' names.
struct Hesitant(usize);

const STRIDE: u64 = 11;

impl Stage for Hesitant {
    fn settings(&self) -> Settings {
        Settings::default()
    }

    fn summary(&self) -> String {
        "It hesitates.".to_owned()
    }

    fn hardware<'m>(
        &self,
        inner: &Arc<dyn Engine>,
        m: &'m Module,
        requests: Requests<'m>,
    ) -> Answers<'m> {
        let answers = inner.hardware(m, requests);
        let name = |stem: &str| format!("{stem}_{}", self.0);
        let (mood, rest) = (m.reg_reset(&name("mood"), 6, 0), m.reg_reset(&name("rest"), 7, 0));
        m.when(answers.moves(), || {
            mood.set(mood + STRIDE);
            rest.set(mood.msb().mux(mood.low(5).scaled(2), mood.low(1).zext(7)));
        })
        .else_when(rest.any(), || rest.set(rest - 1));
        answers.gated(&name("rested"), !rest.any())
    }

    fn model<'a>(&'a self, inner: &'a dyn Engine) -> Box<dyn Model + 'a> {
        let (mut mood, mut rested) = (0, 0);
        let stage = move |word, offered: u64, sink: &mut dyn Sink| {
            let taken = sink.take(word, offered.max(rested));
            rested = taken + 1 + if mood >= 32 { 4 * (mood - 32) } else { mood % 2 };
            mood = (mood + STRIDE) % 64;
            taken
        };
        Box::new(Followed { engine: inner.model(), stage })
    }

    fn estimate(&self, inner: &dyn Engine, workload: Workload, case: Case) -> Cycles {
        inner.estimate(workload, case)
    }

    fn interval(&self, inner: &dyn Engine, workload: Workload, case: Case) -> u64 {
        inner.interval(workload, case)
    }

    fn cycle_formulas(&self) -> Vec<String> {
        Vec::new()
    }
}

#[test]
fn every_model_is_exact_behind_one_or_two_stages_that_hesitate() {
    for core in small_cores("8x8", 8) {
        let mut engine = core.design.engine.clone();
        for number in 0..2 {
            engine = Arc::new(Staged { inner: engine, stage: Box::new(Hesitant(number)) });
            let design = Design { engine: engine.clone(), ..core.design.clone() };
            assert_verifies(&Core::build(design).unwrap(), Backend::Builtin, 40);
        }
    }
}
