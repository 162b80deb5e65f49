//! The sums and the span of the labeller's group, and the table of those of the other open blobs.

use super::Code;
use super::command::{Command, Op, Span};
use super::edges::Frame;
use super::events::Contact;
use super::features::{Action, Lowering, Work};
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
        contact: Contact<'m>,
    }
}

record! {
    pub struct Inputs<'m> {
        step: Stream<'m, Step<'m>>,
        /// the one in hand
        frame: Stream<'m, Frame<'m>>,
    }
}

record! {
    pub struct Tallied<'m> {
        command: Stream<'m, Command<'m>>,
        /// one for each SEND, and one that means nothing for each END
        sums: Stream<'m, Sums<'m>>,
        /// each step, as it ends here
        work: Option<Work<'m>>,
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

fn describe<'m>(m: &'m Module, shape: Shape, Inputs { step, frame }: Inputs<'m>) -> Tallied<'m> {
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
    // A slice of a belt lies below the one before it.
    let line = m.concat([y].into_iter().chain(shape.on_belt(m.constant(1, 1))));
    let run = Entry { sums: factors.sums(shape, line), span: multiply.command.span };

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
    let rises = shape.is_continuous.then(|| {
        let rises = staged("rises", advance, multiply.commands & y.all());
        rises.note("the blob is closed on a slice's last line, so it moves up by a slice")
    });
    let risen = rises.map_or(total.sums.y, |rises| {
        let height = total.sums.pixels.gated(rises).scaled(y.width());
        (total.sums.y - height.resize(total.sums.y.width())).named("risen_y")
    });
    table.write(
        stores,
        add.command.label,
        Entry { sums: Sums { y: risen, ..total.sums }, ..total }.packed(),
    );
    m.when(advance & adds, || {
        let sum = |total: Signal<'m>, term| total.gated(!add.starts_anew) + term;
        total.sums.set(total.sums.zip_signals(term.sums, sum));
        m.when(add.sets_first, || total.span.first.set(term.span.first));
        m.when(add.sets_last, || total.span.last.set(term.span.last));
    });

    m.section("Pass on the command and the sums together.");
    let commands = flag("commands", advance, multiplies & multiply.commands);
    let reports = flag("reports", advance, told(Op::Send) | told(Op::End));
    let least = frame.payload.min_pixels;
    let is_small = (Op::Send.is_in(add.command.op)
        & total.sums.pixels.zext(least.width()).lt(least))
    .named("is_small");
    let op = is_small.mux(Op::Drop.code(m), add.command.op);
    let command =
        Command { op, span: total.span, follows_gap: frame.payload.follows_gap, ..add.command };
    let command = Stream::new("command", commands & advance, command);
    let sums = Stream::new("sums", reports & advance & !is_small, total.sums);
    advance.assign((!commands | command.ready) & (!reports | sums.ready));
    frame.ready.assign(commands & advance & Op::End.is_in(add.command.op));

    let work = shape.features.any().then(|| {
        m.section("The step for the features.");
        let steps = (flag("has_step", advance, multiplies) & advance).named("steps");
        let Step { command, takes_run, takes_other, starts_anew, contact, .. } = add;
        let action = Action {
            stores: stores & advance,
            label: command.label,
            reports: sums.valid,
            takes_run: steps & takes_run,
            takes_other: steps & takes_other,
            other: command.other,
            starts_anew: steps & starts_anew,
        };
        let [is_tied, grazes] =
            [contact.is_tied, contact.grazes].map(|own| own.map(|own| own & steps));
        let lowering = rises.filter(|_| shape.features.moments).map(|rises| {
            let [before, after] = [total.sums.y, risen].map(|sum| sum.zext(sum.width() + 1));
            Lowering { xy: total.sums.x, yy: before + after }.map_signals(|own| own.gated(rises))
        });
        let y = staged("added_line", advance, line);
        Work {
            action,
            run: command.span,
            y,
            contact: Contact { is_tied, grazes, ..contact },
            lowering,
        }
    });
    Tallied { command, sums, work }
}
