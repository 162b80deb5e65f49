//! Carries out the labeller's commands on the table of open blobs.

use super::Code;
use super::chains::{self, Growth, Readout, Sides};
use super::labeller::Command;
use super::report::{self, Word};
use super::sums::{self, Sums, Terms};
use crate::engines::blobs::codes::Op;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record, states};

const SUMMARY: &str = "\
Keeps the sums and chains of the open blobs, and sends each blob's record when it is finished.

One blob is in hand, in registers, and the others are in a table under their labels. However many \
runs a blob has in a line, its chains are extended once, by the two ends of its span. After the \
pool overflows, commands are ignored until the frame ends.";

record! {
    pub struct Work<'m> {
        command: Stream<'m, Command<'m>>,
        /// that of the frame in hand
        min_pixels: Stream<'m, Signal<'m>>,
    }
}

record! {
    /// Where a blob lies.
    #[derive(Copy)]
    struct Extent<'m>(shape: Shape) {
        first_line = shape.grid.y_bits(),
        has_span = 1,
        span: Sides<'m> = shape.grid.x_bits(),
        head: Sides<'m> = shape.pool_bits(),
    }
}

record! {
    #[derive(Copy)]
    struct Entry<'m>(shape: Shape) {
        sums: Sums<'m> = shape,
        extent: Extent<'m> = shape,
    }
}

states! {
    enum Step { Next, Read, Absorb, Join, Joining, Settle, Store, Report, Trailer, Restart }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Work<'m>, Stream<'m, Word<'m>>> {
    Part::new("keeper", SUMMARY, move |m, work| describe(m, shape, work))
}

fn describe<'m>(m: &'m Module, shape: Shape, work: Work<'m>) -> Stream<'m, Word<'m>> {
    m.section("The command.");
    let step = m.machine("step", Step::Next);
    let Command { op, first, last } = work.command.payload;
    work.command.ready.assign(step.is(Step::Next));
    work.min_pixels.ready.assign(step.is(Step::Restart));
    let overflowed = m.reg_reset("overflowed", 1, 0);
    let obeys = (work.command.moves() & !overflowed).named("obeys");
    let told = |own: Op, name| (obeys & own.is_in(op)).named(name);
    let (adds, closes, sends) =
        (told(Op::Add, "adds"), told(Op::Close, "closes"), told(Op::Send, "sends"));
    let ends = (work.command.moves() & Op::End.is_in(op)).named("ends");
    let (label, resumes) = (m.reg("label", shape.label_bits()), m.reg("resumes", 1));
    let malformed = m.reg("malformed", 1);
    let y = m.reg_reset("y", shape.grid.y_bits(), 0);

    m.section("The blob in hand, and the one that it takes in.");
    let has_chains = m.reg_reset("has_chains", 1, 0).note("it has runs in earlier lines");
    let first_line = m.reg("first_line", y.width());
    let has_span = m.reg_reset("has_span", 1, 0).note("it has runs in this line");
    let span = Sides::reg(m, "span", first.width());
    let lets_go = m.wire("lets_go", 1).note("the hand is empty from the next cycle");
    let table = m.memory("entries", Entry::zeros(m, shape).packed().width(), shape.used_labels());
    let entry =
        Entry::unpacked(table.read("entry", step.is(Step::Next), first.low(label.width())), shape);
    let stored = entry.extent.delayed("stored");
    let stored_is_older = stored.first_line.lt(first_line).delayed("stored_is_older");

    m.section("Its sums, its chains and its record.");
    let terms = Terms {
        adds,
        first,
        last,
        y,
        absorbs: step.is(Step::Read),
        other: entry.sums,
        clears: lets_go,
    };
    let sums = m.instance("sums", sums::part(shape), terms).total;
    let grow = Growth {
        plants: closes & !has_chains,
        extends: closes & has_chains,
        span,
        y,
        adopts: step.is(Step::Absorb) & !has_chains,
        joins: step.is(Step::Join),
        stored: stored.head,
        stored_is_older,
        younger_is_left: resumes ^ stored_is_older,
        clears: step.is(Step::Restart),
    };
    let read = Readout::wire(m, "read", ());
    let chains = m.instance("chains", chains::part(shape), chains::Inputs { grow, read });
    let subject = report::Subject {
        sends,
        sums,
        first_line,
        min_pixels: work.min_pixels.payload,
        ends,
        malformed,
        overflowed,
        chains_busy: chains.busy,
        visit: chains.visit,
    };
    let report = m.instance("report", report::part(shape), subject);
    read.assign(report.read);
    let extent = Extent { first_line, has_span, span, head: chains.head };
    table.write(step.is(Step::Store), label, Entry { sums, extent }.packed());
    let is_stored = (step.is(Step::Store) & !chains.busy).named("is_stored");
    lets_go.assign(is_stored | report.is_done);

    m.section("The steps. A run takes one cycle, and reaches the sums while later steps go on.");
    step.on(Step::Next, || {
        label.set(first.low(label.width()));
        resumes.set(Op::Resume.is_in(op));
        malformed.set(first.bit(0));
        m.when(adds, || {
            has_span.set(1);
            m.when(!has_span, || span.left.set(first));
            span.right.set(last);
        });
        m.when(closes, || {
            has_span.set(0);
            m.when(!has_chains, || first_line.set(y));
            step.go(Step::Store);
        });
        m.when(obeys & (Op::Inherit.is_in(op) | Op::Resume.is_in(op)), || step.go(Step::Read));
        m.when(obeys & Op::Suspend.is_in(op), || step.go(Step::Settle));
        m.when(obeys & Op::NextLine.is_in(op), || y.set(y + 1));
        m.when(sends, || step.go(Step::Report));
        m.when(ends, || {
            overflowed.set(overflowed | last.bit(0));
            step.go(Step::Trailer);
        });
    });
    step.on(Step::Read, || step.go(Step::Absorb));
    // Only a suspended blob has a span, and it lies to the left.
    step.on(Step::Absorb, || {
        has_span.set(has_span | stored.has_span);
        m.when(stored.has_span, || span.left.set(stored.span.left));
        m.when(!has_span, || span.right.set(stored.span.right));
        has_chains.set(1);
        m.when(has_chains, || step.go(Step::Join)).otherwise(|| {
            first_line.set(stored.first_line);
            step.go(Step::Next);
        });
    });
    step.on(Step::Join, || {
        m.when(stored_is_older, || first_line.set(stored.first_line));
        step.go(Step::Joining);
    });
    step.on(Step::Joining, || _ = m.when(!chains.busy, || step.go(Step::Next)));
    step.on(Step::Settle, || step.go(Step::Store));
    step.on(Step::Store, || _ = m.when(!chains.busy, || step.go(Step::Next)));
    step.on(Step::Report, || _ = m.when(report.is_done, || step.go(Step::Next)));
    step.on(Step::Trailer, || _ = m.when(report.is_done, || step.go(Step::Restart)));
    step.on(Step::Restart, || {
        y.set(0);
        overflowed.set(0);
        step.go(Step::Next);
    });
    m.when(chains.overflows, || overflowed.set(1));
    m.when(lets_go, || {
        has_chains.set(0);
        has_span.set(0);
    });
    report.word
}
