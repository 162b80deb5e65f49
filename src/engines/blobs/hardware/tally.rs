//! The sums and the span of the labeller's group, and the table of those of the other open blobs.

use super::Code;
use super::command::{Command, Op, Span};
use super::sums::{Factors, Sums};
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Adds up the pixels of the labeller's group and their coordinates, a step in each cycle.

A step takes three cycles: to read the table, to multiply and to add. Then its command goes on to \
the keeper, with the group's span. A finished blob's sums go to the report, unless it is too small. \
All three stages halt while there is no room for that.";

record! {
    /// What one event does. The command's span is still that of the event's run.
    #[derive(Copy)]
    pub struct Step<'m> {
        /// first, put the group in the table, under the command's label
        stores,
        /// and pass the command on
        commands,
        command: Command<'m>,
        /// then add the run
        takes_run,
        /// or add the command's other blob, from the table
        takes_other,
        /// to nothing, instead of to the group
        starts_anew,
        /// what is added has the group's first pixel in this line
        sets_first,
        /// it has the last
        sets_last,
    }
}

record! {
    pub struct Inputs<'m> {
        step: Stream<'m, Step<'m>>,
        /// that of the frame in hand
        min_pixels: Stream<'m, Signal<'m>>,
    }
}

record! {
    pub struct Tallied<'m> {
        command: Stream<'m, Command<'m>>,
        /// one for each SEND, and one that means nothing for each END
        sums: Stream<'m, Sums<'m>>,
    }
}

record! {
    #[derive(Copy)]
    struct Entry<'m>(shape: Shape) {
        sums: Sums<'m> = shape,
        span: Span<'m> = shape,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Tallied<'m>> {
    Part::new("tally", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

/// `value` from the latest cycle in which the stages `advance`.
fn staged<'m, T: Record<'m>>(name: &str, advance: Signal<'m>, value: T) -> T {
    let register = value.clone().reg_like(name);
    advance.module().when(advance, || register.clone().set(value));
    register
}

/// The same for a flag that reset clears.
fn flag<'m>(name: &str, advance: Signal<'m>, value: Signal<'m>) -> Signal<'m> {
    let register = advance.module().reg_reset(name, 1, 0);
    advance.module().when(advance, || register.set(value));
    register
}

fn describe<'m>(
    m: &'m Module,
    shape: Shape,
    Inputs { step, min_pixels }: Inputs<'m>,
) -> Tallied<'m> {
    m.section("Stage 1: read the table.");
    let advance = step.ready;
    let (reads, read) = (flag("reads", advance, step.valid), staged("read", advance, step.payload));
    let total = Entry::reg(m, "total", shape);
    let table = m.memory("entries", total.packed().width(), shape.used_labels());
    let other = Entry::unpacked(table.read("other", advance, read.command.other), shape);

    m.section("Stage 2: multiply.");
    let (multiplies, multiply) =
        (flag("multiplies", advance, reads), staged("multiply", advance, read));
    let factors = staged("run", advance, Factors::of(shape, read.command.span));
    let told = |op: Op| multiplies & multiply.commands & op.is_in(multiply.command.op);
    let y = m.reg_reset("y", shape.grid.y_bits(), 0);
    m.when(advance & told(Op::End), || y.set(0))
        .else_when(advance & told(Op::NextLine), || y.set(y + 1));
    let run = Entry { sums: factors.sums(shape, y), span: multiply.command.span };

    m.section("Stage 3: add.");
    let add = staged("add", advance, multiply);
    let term = if shape.is_lean() {
        staged("term", advance, run.if_else(multiply.takes_run, other))
    } else {
        // The multipliers and the table each get a register of their own.
        let (run, stored) = (staged("of_run", advance, run), staged("stored", advance, other));
        run.if_else(add.takes_run, stored).named("term")
    };
    let adds = flag("adds", advance, multiplies & (multiply.takes_run | multiply.takes_other));
    let stores = flag("stores", advance, multiplies & multiply.stores);
    table.write(stores, add.command.label, total.packed());
    m.when(advance & adds, || {
        let sum = |total: Signal<'m>, term| total.gated(!add.starts_anew) + term;
        total.sums.set(total.sums.zip_signals(term.sums, sum));
        m.when(add.sets_first, || total.span.first.set(term.span.first));
        m.when(add.sets_last, || total.span.last.set(term.span.last));
    });

    m.section("Pass on the command and the sums together.");
    let commands = flag("commands", advance, multiplies & multiply.commands);
    let reports = flag("reports", advance, told(Op::Send) | told(Op::End));
    let least = min_pixels.payload;
    let is_small = (Op::Send.is_in(add.command.op)
        & total.sums.pixels.zext(least.width()).lt(least))
    .named("is_small");
    let op = is_small.mux(Op::Drop.code(m), add.command.op);
    let command =
        Stream::new("command", commands & advance, Command { op, span: total.span, ..add.command });
    let sums = Stream::new("sums", reports & advance & !is_small, total.sums);
    advance.assign((!commands | command.ready) & (!reports | sums.ready));
    min_pixels.ready.assign(commands & advance & Op::End.is_in(add.command.op));
    Tallied { command, sums }
}
