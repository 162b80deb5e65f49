//! What the cells tell the instruction stream. Every field is the OR over all cells.

use crate::blocks::Pair;
use crate::hdl::{Instance, Signal};

#[derive(Clone, Copy)]
pub struct Response<'m> {
    /// The responder's point, which is where its edge starts.
    pub tail: Pair<'m>,
    /// Where the responder's edge ends.
    pub head: Pair<'m>,
    pub occupied: Signal<'m>,
    pub matched: Signal<'m>,
    pub matched_vertex: Signal<'m>,
    pub vacant: Signal<'m>,
}

impl<'m> Response<'m> {
    /// Makes each field from its port's name.
    pub fn from_ports(port: impl Fn(&str) -> Signal<'m>) -> Self {
        let pair =
            |name: &str| Pair { x: port(&format!("{name}_x")), y: port(&format!("{name}_y")) };
        Self {
            tail: pair("tail"),
            head: pair("head"),
            occupied: port("occupied"),
            matched: port("matched"),
            matched_vertex: port("matched_vertex"),
            vacant: port("vacant"),
        }
    }

    pub fn output_of(instance: Instance<'m>) -> Self {
        Self::from_ports(|port| instance.output(port))
    }

    /// Whether the port carries the responder's data, and not a flag of the whole array.
    pub fn is_read_out(port: &str) -> bool {
        port.starts_with("tail") || port.starts_with("head")
    }

    pub fn output(self) {
        self.tail.output("tail").note("the responder's point; zero if none responds");
        self.head.output("head").note("the vertex that follows the responder");
        for (name, flag, note) in [
            ("occupied", self.occupied, "the sectors about the compared point that hold a point"),
            ("matched", self.matched, "the compared point is stored"),
            ("matched_vertex", self.matched_vertex, "and is a vertex"),
            ("vacant", self.vacant, "there is room for a point"),
        ] {
            flag.module().output(name, flag).note(note);
        }
    }
}
