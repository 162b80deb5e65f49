//! The two streams of every engine and stage. The shell turns them into AXI ports.

use super::Pair;
use crate::hdl::{Layout, Module, Sender, Signal, Stream, record};
use crate::protocols::Status;

pub type Requests<'m> = Stream<'m, Transfer<'m>>;
pub type Answers<'m> = Stream<'m, AnswerWord<'m>>;

record! {
    /// A beat of a request, as wide as the protocol's ports. Without its port, `last` is high and
    /// `user` is low.
    pub struct Transfer<'m> {
        data,
        last,
        user,
        side: Vec<Signal<'m>>,
    }
}

record! {
    /// A word of an answer. `vertex` and `closes` are for the stages that follow, and reach no port.
    #[derive(Copy)]
    pub struct AnswerWord<'m>(data_bits: usize) {
        data = data_bits,
        /// ends the answer
        last = 1,
        status = Status::BITS,
        /// the word is a vertex: x in [15:0], y in [31:16]
        vertex = 1,
        /// the word is a hull's last vertex
        closes = 1,
    }
}

impl<'m> AnswerWord<'m> {
    /// The register `answer`, from which a hull engine sends.
    pub fn sender(m: &'m Module) -> Sender<'m, Self> {
        Sender::new(m, "answer", Self::zeros(m, 32))
    }

    /// A vertex of an answer that is one hull.
    pub fn vertex(point: Pair<'m>, last: Signal<'m>) -> Self {
        let m = last.module();
        let status = Status::Ok.signal(m);
        Self { data: point.word(), last, status, vertex: m.constant(1, 1), closes: last }
    }

    /// An answer of one word.
    pub fn status(status: Signal<'m>) -> Self {
        let m = status.module();
        Self { last: m.constant(1, 1), status, ..Self::zeros(m, 32) }
    }
}
