//! The `m_axis` stream of a hull engine.

use super::{Pair, Status};
use crate::hdl::{Instance, Module, Signal};

const DATA_NOTE: &str = "a vertex: x in [15:0], y in [31:16]";
const USER_NOTE: &str = "the status; 0 is ok";

/// The output register. Every port comes straight from a flip-flop.
#[derive(Clone, Copy)]
pub struct AnswerPort<'m> {
    /// Whether a beat may be sent in this cycle. It shows on the ports in the next.
    pub room: Signal<'m>,
    data: Signal<'m>,
    valid: Signal<'m>,
    last: Signal<'m>,
    user: Signal<'m>,
}

impl<'m> AnswerPort<'m> {
    /// Declares the ports in `m`.
    pub fn new(m: &'m Module) -> Self {
        let data = m.output("m_axis_tdata", m.reg("m_axis_tdata", 32)).note(DATA_NOTE);
        let valid = m.output("m_axis_tvalid", m.reg_reset("m_axis_tvalid", 1, 0));
        let ready = m.input("m_axis_tready", 1);
        let last = m.output("m_axis_tlast", m.reg("m_axis_tlast", 1));
        let user = m.output("m_axis_tuser", m.reg("m_axis_tuser", Status::BITS)).note(USER_NOTE);
        let room = (!valid | ready).named("room").note("the output register can take a beat");
        m.when(ready, || valid.set(0));
        Self { room, data, valid, last, user }
    }

    /// Sends a vertex, under the enclosing conditions, which must include `room`.
    pub fn vertex(self, point: Pair<'m>, last: Signal<'m>) {
        self.data.set(point.word());
        self.valid.set(1);
        self.last.set(last);
        self.user.set(Status::Ok.signal(last.module()));
    }

    /// Sends a one-beat answer, under the enclosing conditions, which must include `room`.
    pub fn status(self, status: Signal<'m>) {
        self.data.set(0);
        self.valid.set(1);
        self.last.set(1);
        self.user.set(status);
    }
}

/// Gives `m` the `m_axis` ports of the instance that `instantiate` makes from `m_axis_tready`.
pub fn forward_answers<'m>(
    m: &'m Module,
    instantiate: impl FnOnce(Signal<'m>) -> Instance<'m>,
) -> Instance<'m> {
    let port = |name, width| (name, m.output(name, m.wire(name, width)));
    let [data, valid] = [port("m_axis_tdata", 32), port("m_axis_tvalid", 1)];
    let ready = m.input("m_axis_tready", 1);
    let [last, user] = [port("m_axis_tlast", 1), port("m_axis_tuser", Status::BITS)];
    data.1.note(DATA_NOTE);
    user.1.note(USER_NOTE);
    let instance = instantiate(ready);
    for (name, wire) in [data, valid, last, user] {
        wire.assign(instance.output(name));
    }
    instance
}
