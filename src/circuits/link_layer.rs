//! The top layer of a wrapping network: the links from mother to daughter, read out as the hull.

use super::intake::Intake;
use super::{AnswerWord, Answers, Pair};
use crate::hdl::{Module, Part, Record, record, states};

/// The cycles from `report` to the first answer beat. The others follow one a cycle.
pub const REPORT_DELAY: usize = 3;

const SUMMARY: &str = "The top layer. Each hull point has one link, to its daughter, so a RAM of \
    daughters' numbers holds the link matrix. Following the links from the first mother gives the \
    hull in order.";

record! {
    /// What the link layer is told. All numbers are those of points.
    pub struct Commands<'m> {
        /// the point to fetch for the next cycle
        wanted,
        /// links the mother to the daughter
        link,
        mother,
        daughter,
        /// sends the fault, or else the loop that starts at the first mother
        report,
        first_mother,
    }
}

record! {
    struct Inputs<'m> {
        store,
        store_index,
        point: Pair<'m>,
        fault,
        wrap: Commands<'m>,
    }
}

record! {
    struct Outputs<'m> {
        fetched: Pair<'m>,
        /// the last beat is on its way
        answered,
        answer: Answers<'m>,
    }
}

states! {
    enum State { Learn, Rewind, Walk }
}

/// Stores up to `capacity` points of `intake`, answers the set and lets the next one in. It drives
/// `fetched` with the point that was wanted.
pub fn instantiate<'m>(
    intake: &Intake<'m>,
    capacity: usize,
    commands: Commands<'m>,
    fetched: Pair<'m>,
) -> Answers<'m> {
    let inputs = Inputs {
        store: intake.has_point(),
        store_index: intake.beat.resize(commands.wanted.width()),
        point: intake.lanes[0].point,
        fault: intake.fault,
        wrap: commands,
    };
    let part = Part::new("link_layer", SUMMARY, move |m, inputs| describe(m, capacity, inputs));
    let layer = intake.valid.module().instance("links", part, inputs);
    intake.resume.assign(layer.answered);
    fetched.assign(layer.fetched);
    layer.answer
}

fn describe<'m>(m: &'m Module, capacity: usize, inputs: Inputs<'m>) -> Outputs<'m> {
    let Inputs { store, store_index, point, fault, wrap } = inputs;
    let Commands { wanted, link, mother, daughter, report, first_mother } = wrap;
    m.section("The output register.");
    let answer = AnswerWord::sender(m);

    m.section("The points and their links. While walking, each link is the next address.");
    let state = m.machine("state", State::Learn);
    let address = m.wire("address", wanted.width());
    let reading = (!state.is(State::Walk) | answer.room).named("reading");
    let points = m.memory("points", point.packed().width(), capacity);
    points.write(store, store_index, point.packed());
    let fetched = point.unpacked_like(points.read("fetched", reading, address)).named("fetched");
    let links = m.memory("links", wanted.width(), capacity);
    links.write(link, mother, daughter);
    let successor = links.read("successor", reading, address);
    let walk = [(state.is(State::Walk), successor), (state.is(State::Rewind), first_mother)];
    address.assign(m.first_of(walk, wanted));

    m.section("The walk: one vertex a cycle.");
    let refused = fault.any().delayed("refused");
    let closes = successor.eq(first_mother).named("closes");
    let answered = (state.is(State::Walk) & answer.room & (refused | closes)).named("answered");
    state.on(State::Learn, || _ = m.when(report, || state.go(State::Rewind)));
    state.on(State::Rewind, || state.go(State::Walk));
    state.on(State::Walk, || {
        m.when(answer.room, || {
            m.when(refused, || answer.send(AnswerWord::status(fault)))
                .otherwise(|| answer.send(AnswerWord::vertex(fetched, closes)))
        });
        m.when(answered, || state.go(State::Learn));
    });
    Outputs { fetched, answered, answer: answer.stream }
}
