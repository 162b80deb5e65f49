//! Any stage may hold an engine's requests or answers up, so every model must be exact when one does.

use super::*;
use crate::cosim::Backend;
use crate::design::{Core, Design};
use crate::engines::testing::{assert_verifies, small_cores};
use crate::hdl::{Record, Stream};

/// Takes nothing for 0 to 124 cycles after each word that moves.
enum Hesitant {
    /// With a number, for its signals' names.
    Behind(usize),
    /// Its rests are a quarter as long, since there are more beats.
    InFront,
}

const STRIDE: u64 = 11;

impl Hesitant {
    fn scale(&self) -> usize {
        if matches!(self, Self::InFront) { 0 } else { 2 }
    }

    fn hold_up<'m, T: Record<'m>>(&self, m: &'m Module, stream: Stream<'m, T>) -> Stream<'m, T> {
        let number = if let Self::Behind(number) = self { number + 1 } else { 0 };
        let name = |stem: &str| format!("{stem}_{number}");
        let (mood, rest) = (m.reg_reset(&name("mood"), 6, 0), m.reg_reset(&name("rest"), 7, 0));
        m.when(stream.moves(), || {
            mood.set(mood + STRIDE);
            rest.set(mood.msb().mux(mood.low(5).scaled(self.scale()).zext(7), mood.low(1).zext(7)));
        })
        .else_when(rest.any(), || rest.set(rest - 1));
        stream.gated(&name("rested"), !rest.any())
    }

    /// Is given the cycle of an offer and its consumer, and gives the cycle on which it moves.
    fn twin(&self) -> impl FnMut(u64, &mut dyn FnMut(u64) -> u64) -> u64 {
        let (mut mood, mut rested) = (0, 0);
        move |offered, consumer| {
            let taken = consumer(offered.max(rested));
            rested = taken + 1 + if mood >= 32 { (mood - 32) << self.scale() } else { mood % 2 };
            mood = (mood + STRIDE) % 64;
            taken
        }
    }
}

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
        match self {
            Self::InFront => inner.hardware(m, self.hold_up(m, requests)),
            Self::Behind(_) => self.hold_up(m, inner.hardware(m, requests)),
        }
    }

    fn model<'a>(&'a self, inner: &'a dyn Engine) -> Box<dyn Model + 'a> {
        let (mut engine, mut twin) = (inner.model(), self.twin());
        if let Self::InFront = self {
            return Box::new(move |beat: &Beat, offered, sink: &mut dyn Sink| {
                twin(offered, &mut |offered| engine.take(beat, offered, sink))
            });
        }
        let stage = move |word: Word, offered, sink: &mut dyn Sink| {
            twin(offered, &mut |offered| sink.take(word.clone(), offered))
        };
        Box::new(Followed { engine, stage })
    }

    fn estimate(&self, inner: &dyn Engine, workload: Workload, case: Case) -> Cycles {
        inner.estimate(workload, case)
    }

    fn cycle_formulas(&self) -> Vec<String> {
        Vec::new()
    }
}

#[test]
fn every_model_is_exact_between_stages_that_hesitate() {
    for core in small_cores("8x8", 8) {
        let mut engine = core.design.engine.clone();
        for stage in [Hesitant::Behind(0), Hesitant::Behind(1), Hesitant::InFront] {
            engine = Arc::new(Staged { inner: engine, stage: Box::new(stage) });
            let design = Design { engine: engine.clone(), ..core.design.clone() };
            assert_verifies(&Core::build(design).unwrap(), Backend::Builtin, 32);
        }
    }
}
