//! The two streams of every engine and stage. The shell turns them into AXI ports.

use super::Pair;
use crate::hdl::{Change, Field, Layout, Module, Record, Sender, Signal, Stream, record};
use crate::protocols::{Control, Status};

pub type Requests<'m> = Stream<'m, Transfer<'m>>;
pub type Answers<'m> = Stream<'m, AnswerWord<'m>>;

record! {
    /// A beat of a request, as wide as the protocol's ports. Without its port, `last` is high and
    /// `user` is low.
    pub struct Transfer<'m> {
        data,
        last,
        user,
        side: Sidebands<'m>,
    }
}

record! {
    /// A [`Transfer`] of video.
    pub struct VideoBeat<'m> {
        /// leftmost lowest
        pixels,
        ends_line,
        starts_frame,
        /// this and the other controls count only on a frame's first beat
        controls: Sidebands<'m>,
    }
}

impl<'m> From<Transfer<'m>> for VideoBeat<'m> {
    fn from(Transfer { data, last, user, side }: Transfer<'m>) -> Self {
        Self { pixels: data, ends_line: last, starts_frame: user, controls: side }
    }
}

impl<'m> From<VideoBeat<'m>> for Transfer<'m> {
    fn from(beat: VideoBeat<'m>) -> Self {
        Self {
            data: beat.pixels,
            last: beat.ends_line,
            user: beat.starts_frame,
            side: beat.controls,
        }
    }
}

/// The further inputs of a beat, by the names of their ports.
#[derive(Clone)]
pub struct Sidebands<'m>(pub Vec<(&'static str, Signal<'m>)>);

impl<'m> Sidebands<'m> {
    pub fn get(&self, port: &str) -> Option<Signal<'m>> {
        self.0.iter().find(|(name, _)| *name == port).map(|&(_, signal)| signal)
    }

    /// Removes a control that the stage has listed, so that it travels no further.
    pub fn take(&mut self, control: Control) -> Signal<'m> {
        let index = self.0.iter().position(|(name, _)| *name == control.name);
        self.0.remove(index.expect("a stage takes only the controls that it lists")).1
    }
}

impl<'m> Record<'m> for Sidebands<'m> {
    fn rebuild(self, mut field: Field, change: &mut Change<'_, 'm>) -> Self {
        // Their own names say enough without that of the field that holds them.
        field.name.truncate(field.name.rfind('_').unwrap_or(0));
        let rebuild = |(name, signal): (&'static str, _)| {
            (name, change(field.within(name.trim_start_matches("s_axis_t"), ""), signal))
        };
        Self(self.0.into_iter().map(rebuild).collect())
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
