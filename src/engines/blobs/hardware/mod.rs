//! The circuit: pixels become runs, runs become commands, and commands become records.

mod allocator;
mod chain;
mod chains;
mod edges;
mod keeper;
mod labeller;
mod report;
mod ring;
mod runs;
mod sums;
mod survey;
mod turn;
mod vertices;

use super::shape::Shape;
use crate::circuits::{Answers, Requests, VideoBeat};
use crate::geometry::bits_for;
use crate::hdl::{Module, Signal, States};
use keeper::Work;

pub fn blobs<'m>(m: &'m Module, shape: Shape, requests: Requests<'m>) -> Answers<'m> {
    m.section("Pixels to runs.");
    let found = m.instance("found", edges::part(shape), requests.map(VideoBeat::from));
    let edges = found.edges.queue("edge_queue", shape.edge_queue());
    let runs = m.instance("runs", runs::part(shape), edges);

    m.section("Runs to commands: which blob each run belongs to.");
    let commands = m.instance("labeller", labeller::part(shape), runs);
    let command = commands.queue("command_queue", shape.command_queue()).registered("command");

    m.section("Commands to records. Finished records wait in the queue, and hold nothing else.");
    let work = Work { command, min_pixels: found.min_pixels.registered("frame_min_pixels") };
    let words = m.instance("keeper", keeper::part(shape), work);
    words.queue("word_queue", shape.word_queue()).registered("word").map(report::Word::marked)
}

/// An enum that travels in a field. `Op::NextLine` is the `localparam` `OP_NEXT_LINE`.
trait Code: States {
    const PREFIX: &str;

    fn bits() -> usize {
        bits_for(Self::NAMES.len() as u64 - 1)
    }

    fn code(self, m: &Module) -> Signal<'_> {
        let mut name = Self::PREFIX.to_owned();
        for letter in Self::NAMES[self.index()].chars() {
            name.extend(letter.is_uppercase().then_some('_'));
            name.push(letter.to_ascii_uppercase());
        }
        m.parameter(&name, Self::bits(), self.index() as u64)
    }

    fn is_in(self, field: Signal<'_>) -> Signal<'_> {
        field.eq(self.code(field.module()))
    }
}

impl Code for super::codes::Mark {
    const PREFIX: &str = "MARK";
}

impl Code for super::codes::Op {
    const PREFIX: &str = "OP";
}
