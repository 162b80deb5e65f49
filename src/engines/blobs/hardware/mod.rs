//! The circuit: pixels become runs, runs become commands, and commands become records.

mod allocator;
mod belt;
mod command;
mod edges;
mod events;
mod features;
mod keeper;
mod labeller;
mod notes;
mod outline;
mod pool;
mod report;
mod ring;
mod runs;
mod sums;
mod tally;
mod tasks;
mod tips;
mod turn;
mod walker;

use super::shape::Shape;
use crate::circuits::{Answers, Requests, VideoBeat};
use crate::geometry::bits_for;
use crate::hdl::{Module, Record, Signal, States, Stream};

pub fn blobs<'m>(m: &'m Module, shape: Shape, requests: Requests<'m>) -> Answers<'m> {
    m.section("Pixels to runs.");
    let found = m.instance("found", edges::part(shape), requests.map(VideoBeat::from));
    let edges = found.edges.queue("edge_queue", shape.edge_queue());
    let runs = m.instance("runs", runs::part(shape), edges);

    m.section("Runs to commands: which blob each run belongs to, and that blob's sums.");
    let events = m.instance("events", events::part(shape), runs);
    let step = m.instance("labeller", labeller::part(shape), events);
    let frame = found.frame.registered("frame");
    let tallied = m.instance("tally", tally::part(shape), tally::Inputs { step, frame });
    let command = waiting(tallied.command, "command", shape.backlog());
    let sums = waiting(tallied.sums, "sums", shape.backlog());
    let features = tallied.work.map(|work| m.instance("features", features::part(shape), work));

    m.section("Commands to hulls.");
    let has_room = m.wire("has_room", 1).note("for the vertices of another hull");
    let shown = m.instance("keeper", keeper::part(shape), keeper::Inputs { command, has_room });
    let outline::Outline { vertex, summary } = m.instance("outline", outline::part(shape), shown);
    let summary = waiting(summary, "summary", shape.backlog());

    m.section("Hulls and sums to records. Those in the last queue hold nothing else.");
    let report = m.instance(
        "report",
        report::part(shape),
        report::Inputs { vertex, summary, sums, features },
    );
    has_room.assign(report.has_room);
    report.word.queue("word_queue", shape.word_queue()).registered("word").map(report::Word::marked)
}

/// `stream` behind a queue of `depth` and a register, or with a `depth` of 1 behind just that.
fn waiting<'m, T: Record<'m> + 'm>(
    stream: Stream<'m, T>,
    name: &str,
    depth: usize,
) -> Stream<'m, T> {
    let queued = if depth > 1 { stream.queue(&format!("{name}_queue"), depth) } else { stream };
    queued.registered(name)
}

/// `stream` with a spare register, which cuts the path of its `ready`. A lean core does without.
fn eased<'m, T: Record<'m>>(stream: Stream<'m, T>, name: &str, shape: Shape) -> Stream<'m, T> {
    if shape.is_lean() { stream } else { stream.with_spare(name) }
}

/// `value`, and what it was in each of the last `cycles` cycles.
fn history<'m, T: Record<'m>>(name: &str, value: T, cycles: usize) -> Vec<T> {
    let mut values = vec![value];
    for age in 1..=cycles {
        values.push(values[age - 1].clone().delayed(&format!("{name}_{age}")));
    }
    values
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

    /// The first of `cases` that holds, or else this one.
    fn unless<'m, const N: usize>(self, cases: [(Signal<'m>, Self); N]) -> Signal<'m> {
        let m = cases[0].0.module();
        m.first_of(cases.map(|(holds, own)| (holds, own.code(m))), self.code(m))
    }

    fn is_in(self, field: Signal<'_>) -> Signal<'_> {
        field.eq(self.code(field.module()))
    }
}

impl Code for super::codes::Mark {
    const PREFIX: &str = "MARK";
}

impl Code for super::codes::Meet {
    const PREFIX: &str = "MEET";
}
