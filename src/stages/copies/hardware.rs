//! The cores, between a dealer of sets and a collector of answers.

use std::sync::Arc;

use crate::circuits::{AnswerWord, Answers, Requests, Transfer};
use crate::engines::Engine;
use crate::hdl::{Module, Part, Record, Signal, Stream, record};

// An engine leaves the names `s_axis_*` and `m_axis_*` to the ports around it.
record! {
    struct CoreInputs<'m> {
        s_axis: Transfer<'m>,
        s_axis_valid,
        m_axis_ready,
    }
}

record! {
    struct CoreOutputs<'m> {
        s_axis_ready,
        m_axis: AnswerWord<'m>,
        m_axis_valid,
    }
}

pub(super) fn part<'m>(
    engine: Arc<dyn Engine>,
    count: usize,
) -> Part<'m, Requests<'m>, Answers<'m>> {
    let summary = "Deals point sets to the cores in turn, and collects their answers in the same \
        order. Two tokens go round the cores: one follows the sets, and the other the answers.";
    Part::new("copies", summary, move |m, sets| describe(m, engine, count, sets))
}

fn describe<'m>(
    m: &'m Module,
    engine: Arc<dyn Engine>,
    count: usize,
    sets: Requests<'m>,
) -> Answers<'m> {
    m.section("Every core sees the beats, but only the one with the token sees them as valid.");
    let dealing = m.reg_reset("dealing", count, 1).note("the core that gets this set");
    let collecting = m.reg_reset("collecting", count, 1).note("the core that answers next");
    let has_room = m.wire("has_room", 1);
    let offered = dealing.gated(sets.valid).named("offered");
    let heard = collecting.gated(has_room).named("heard");
    let cores = m.array("core", count, core(engine), |core| CoreInputs {
        s_axis: sets.payload.clone(),
        s_axis_valid: core.slice(offered),
        m_axis_ready: core.slice(heard),
    });
    let all = cores.side_by_side();
    sets.ready.assign((dealing & all.s_axis_ready).any());

    m.section("A core hands a token to the next with its last beat, so no path crosses them all.");
    pass_on(dealing, (offered & all.s_axis_ready).gated(sets.payload.last).named("set_ends"));
    pass_on(collecting, (heard & all.m_axis_valid & all.m_axis.last).named("answer_ends"));

    m.section(
        "The answers leave through a register slice, which keeps `out_ready` from the cores.",
    );
    let words: Vec<_> = cores.records().iter().map(|core| core.m_axis).collect();
    let turns = collecting.fields(1).into_iter().zip(words.iter().map(|word| word.packed()));
    let word = words[0].unpacked_like(m.one_hot(turns).named("collected"));
    let valid = (collecting & all.m_axis_valid).any().named("collected_valid");
    Stream { payload: word, valid, ready: has_room }.slice("answer")
}

/// Moves the one bit of `token` to the next place, round the ring, if its own place is `done`.
fn pass_on<'m>(token: Signal<'m>, done: Signal<'m>) {
    let rotated = match token.width() {
        1 => done,
        places => token.module().concat([done.msb(), done.low(places - 1)]),
    };
    token.set((token & !done) | rotated);
}

fn core<'m>(engine: Arc<dyn Engine>) -> Part<'m, CoreInputs<'m>, CoreOutputs<'m>> {
    Part::new("core", engine.summary(), move |m, inputs: CoreInputs<'m>| {
        let sets = Stream::new("s_axis", inputs.s_axis_valid, inputs.s_axis);
        let s_axis_ready = sets.ready;
        let answers = engine.hardware(m, sets);
        m.section("The answer.");
        answers.ready.assign(inputs.m_axis_ready);
        CoreOutputs { s_axis_ready, m_axis: answers.payload, m_axis_valid: answers.valid }
    })
}
