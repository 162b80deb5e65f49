//! The top layer of a wrapping network: the links from mother to daughter, read out as the hull.

use super::answer::{AnswerPort, forward_answers};
use super::intake::Intake;
use super::{Pair, Status, index_bits};
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module, Signal, states};

/// The cycles from `report` to the first answer beat. The others follow one a cycle.
pub const REPORT_DELAY: usize = 3;

/// What the link layer is told. All numbers are those of points.
pub struct Commands<'m> {
    /// The point whose coordinates to give in the next cycle.
    pub wanted: Signal<'m>,
    pub link: Signal<'m>,
    pub mother: Signal<'m>,
    pub daughter: Signal<'m>,
    /// Answers the set: with its fault, or with the loop of links from `first`.
    pub report: Signal<'m>,
    pub first: Signal<'m>,
}

/// Stores the points of `intake`, drives the core's `m_axis` ports and lets the next set in.
/// It returns the coordinates of the point that was wanted.
pub fn instantiate<'m>(
    m: &'m Module,
    board: Resolution,
    points: usize,
    intake: &Intake<'m>,
    commands: Commands<'m>,
) -> Result<Pair<'m>> {
    let inputs = [
        ("store", intake.valid),
        ("store_index", intake.beat.resize(index_bits(points))),
        ("point_x", intake.lanes[0].point.x),
        ("point_y", intake.lanes[0].point.y),
        ("wanted", commands.wanted),
        ("link", commands.link),
        ("mother", commands.mother),
        ("daughter", commands.daughter),
        ("report", commands.report),
        ("first", commands.first),
        ("fault", intake.fault),
    ];
    let circuit = circuit(board, points)?;
    let layer = forward_answers(m, |tready| {
        m.instance_by_name("links", &circuit, inputs.into_iter().chain([("m_axis_tready", tready)]))
    });
    intake.resume.assign(layer.output("answered"));
    Ok(Pair::output_of(layer, "fetched"))
}

states! {
    enum State { Learn, Rewind, Walk }
}

fn circuit(board: Resolution, capacity: usize) -> Result<Circuit> {
    let m = Module::new(
        "link_layer",
        "The top layer. Each hull point has one link, to its daughter, so a RAM of daughters' numbers holds the link matrix. Following the links from the first mother gives the hull in order.",
    );
    let index = |name: &str| m.input(name, index_bits(capacity));
    let (store, store_index) = (m.input("store", 1), index("store_index"));
    let point = Pair::input(&m, "point", board.widths());
    let wanted = index("wanted").note("the point to fetch");
    let (link, mother, daughter) = (m.input("link", 1), index("mother"), index("daughter"));
    let report =
        m.input("report", 1).note("sends the fault, or else the loop that starts at `first`");
    let (first, fault) = (index("first"), m.input("fault", Status::BITS));
    let fetched = Pair::wire(&m, "fetched", board.widths()).output("fetched");
    let answered = m.output("answered", m.wire("answered", 1)).note("the last beat is on its way");
    let answer = AnswerPort::new(&m);

    m.section("The points and their links. While walking, each link is the next address.");
    let state = m.machine("state", State::Learn);
    let address = m.wire("address", first.width());
    let reading = (!state.is(State::Walk) | answer.room).named("reading");
    let points = m.memory("points", point.packed().width(), capacity);
    points.write(store, store_index, point.packed());
    fetched.assign(Pair::unpacked(points.read("fetched", reading, address), board.x_bits()));
    let links = m.memory("links", first.width(), capacity);
    links.write(link, mother, daughter);
    let successor = links.read("successor", reading, address);
    address.assign(
        m.first_of([(state.is(State::Walk), successor), (state.is(State::Rewind), first)], wanted),
    );

    m.section("The walk: one vertex a cycle.");
    let refused = fault.any().delayed("refused");
    let closes = successor.eq(first).named("closes");
    answered.assign(state.is(State::Walk) & answer.room & (refused | closes));
    state.on(State::Learn, || _ = m.when(report, || state.go(State::Rewind)));
    state.on(State::Rewind, || state.go(State::Walk));
    state.on(State::Walk, || {
        m.when(answer.room, || {
            m.when(refused, || answer.status(fault)).otherwise(|| answer.vertex(fetched, closes))
        });
        m.when(answered, || state.go(State::Learn));
    });
    m.finish()
}
