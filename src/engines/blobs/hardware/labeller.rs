//! Decides which blob each run belongs to.

use super::Code;
use super::allocator::{self, Trade};
use super::command::{Command, Faults, Op, Span};
use super::events::Event;
use super::notes::{self, Bracket, Note, Noted};
use super::tally::Step;
use crate::engines::blobs::codes::Meet;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Takes an event a cycle, and says which runs and blobs belong together.

Blobs cannot cross, so the first and last runs of the blobs in a line nest like brackets. A stack \
therefore does the work of a table of equivalent labels. The runs that are known to be connected \
are the group. An event that is no part of the group leaves it, and starts the next. A group that \
is left with a bracket open is suspended: it waits on the stack. Any other is closed for this line \
or, without a run in this line, finished.";

record! {
    #[derive(Copy)]
    struct Group<'m>(shape: Shape) {
        label = shape.label_bits(),
        /// its open brackets, apart from the outermost
        inner_brackets = bits_for(shape.deepest_nest() as u64),
        /// it has runs in the current line
        has_runs = 1,
        /// the numbers of the first and the last of those
        first_at = shape.ring_bits(),
        last_at = shape.ring_bits(),
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Event<'m>>, Stream<'m, Step<'m>>> {
    Part::new("labeller", SUMMARY, move |m, events| describe(m, shape, events))
}

fn describe<'m>(m: &'m Module, shape: Shape, event: Stream<'m, Event<'m>>) -> Stream<'m, Step<'m>> {
    m.section("The event.");
    let note = Note::wire(m, "note", shape);
    let overflowed = m.reg_reset("overflowed", 1, 0).note("the labels ran out in this frame");
    let inputs = notes::Inputs { event, note, overflowed: shape.on_belt(overflowed) };
    let noted = m.instance("notes", notes::part(shape), inputs);
    let Noted { event, above } = noted.payload;
    let is = |own: Meet, name| own.is_in(event.meets).named(name);
    let (is_above, is_current) = (is(Meet::Above, "is_above"), is(Meet::Current, "is_current"));
    let (ends_line, is_broken) = (is(Meet::LineEnd, "ends_line"), is(Meet::Broken, "is_broken"));
    let ends_frame = (Meet::FrameEnd.is_in(event.meets) | is_broken).named("ends_frame");
    let run_at = m.reg_reset("run_at", shape.ring_bits(), 0).note("the next current run's number");

    m.section("The group, and the stack of those around it.");
    let has_group = m.reg_reset("has_group", 1, 0);
    let is_open = m.reg_reset("is_open", 1, 0).note("it has a bracket open");
    let is_new = m.reg_reset("is_new", 1, 0).note("it is one run that touches none above");
    let group = Group::reg(m, "group", shape);
    let stack = m.memory("stack", group.packed().width(), shape.deepest_nest());
    let depth = m.reg_reset("depth", stack.address_width(), 0);
    let stack_top = stack.read("stack_top", 1, (depth - 1).named("top_at"));
    let outer = Group::unpacked(stack_top, shape).delayed("outer");
    let trade = Trade::wire(m, "trade", shape.label_bits());
    let labels = m.instance("labels", allocator::part("labels", shape.used_labels()), trade);

    m.section("What the event does with the group that it finds.");
    let continues = (is_above & !above.opens & is_open).named("continues");
    let stays = (has_group & (event.is_tied | continues)).named("stays");
    let leaves = (has_group & !stays & !is_broken).named("leaves");
    let suspends = (leaves & is_open).named("suspends");
    let closes = (leaves & !is_open & group.has_runs).named("closes");
    let finishes = (leaves & !is_open & !group.has_runs).named("finishes");
    // Nothing can be tied to a new blob, so the next event always leaves it.
    let plants = (is_new & !is_broken).named("plants");
    let fails = (plants & labels.exhausted).named("fails");
    let has_runs = (stays & group.has_runs).named("has_runs");
    let own_label = is_new.mux(labels.spare, group.label).named("own_label");

    m.section("A run above brings in a blob, unless it continues the group's own.");
    let inherits = (is_above & above.opens).named("inherits");
    let resumes = (is_above & !above.opens & !is_open).named("resumes");
    let merges = (stays & (inherits | resumes)).named("merges");
    let other = above.opens.mux(above.label, outer.label).named("other");
    let merged = (stays & inherits).mux(above.label, group.label).named("merged");

    m.section("The step. The end of a line first leaves its last group, in a step of its own.");
    let pause = m.reg_reset("pause", 2, 0).note("a bit for each cycle still to wait");
    let holds = (has_group & (ends_line | ends_frame) & !is_broken).named("holds");
    let acts = (noted.valid & !pause.bit(0)).named("acts");
    let op = Op::End.unless([
        (plants, Op::Plant),
        (closes, Op::Extend),
        (finishes, Op::Send),
        (inherits & !is_open, Op::Join),
        (is_above, Op::Drop),
        (ends_line, Op::NextLine),
    ]);
    let x_bits = shape.grid.x_bits();
    let command = Command {
        op: overflowed.mux(Op::End.code(m), op),
        label: (stays & is_open).mux(above.label, own_label),
        other,
        span: Span { first: event.start, last: event.end.low(x_bits) - 1 },
        faults: Faults { malformed: is_broken, overflowed },
        follows_gap: None,
    };
    let step = Step {
        stores: suspends | closes,
        commands: closes | finishes | merges | ((ends_line | ends_frame) & !holds),
        command,
        takes_run: is_current,
        takes_other: inherits | resumes,
        starts_anew: !stays,
        sets_first: is_current.mux(!has_runs, resumes & outer.has_runs),
        sets_last: is_current | !has_runs,
        contact: event.contact,
    };
    let steps = Stream::new("step", acts & overflowed.mux(ends_frame, !fails), step);
    let takes = (acts & steps.ready).named("takes");
    let works = (takes & !overflowed).named("works");
    noted.ready.assign(steps.ready & !pause.bit(0) & !holds);
    stack.write(is_open, depth, group.packed());
    let (goes_on, forgets) = if shape.is_continuous {
        (ends_line | (ends_frame & !is_broken), is_broken | (ends_frame & overflowed))
    } else {
        (ends_line, ends_frame)
    };
    let clears = (takes & forgets & !holds).named("clears");
    trade.assign(Trade {
        takes: works & is_new,
        gives: (works & (finishes | merges)).delayed_reset("gives"),
        given: merged.delayed("given"),
        clears: clears.delayed_reset("has_ended"),
    });

    m.section("A run is noted when a later run of its group is met, or when that is closed.");
    let has_several = group.first_at.ne(group.last_at).named("has_several");
    let opens_later = (works & closes & has_several).named("opens_later");
    let first = Note {
        valid: opens_later.delayed_reset("first_is_due"),
        at: group.first_at.delayed("first_at"),
        bracket: Bracket {
            opens: m.constant(1, 1),
            closes: m.constant(1, 0),
            label: group.label.delayed("first_label"),
        },
    };
    let last = Note {
        valid: works & (closes | (has_runs & (is_current | (resumes & outer.has_runs)))),
        at: (stays & resumes).mux(outer.last_at, group.last_at),
        bracket: Bracket { opens: closes & !has_several, closes, label: own_label },
    };
    let next = first.if_else(first.valid, last);
    note.assign(Note {
        valid: next.valid.delayed_reset("is_noted"),
        at: next.at.delayed("noted_at"),
        bracket: next.bracket.delayed("noted"),
    });

    m.section("The next group. A pause lets the stack, the notes and the table of sums catch up.");
    m.when(steps.ready, || pause.set(pause.bit(1).zext(2)));
    m.when(works, || {
        m.when(suspends | resumes | (goes_on & !holds), || pause.set(0b11))
            .else_when(opens_later, || pause.set(0b01));
        m.when(suspends, || depth.set(depth + 1)).else_when(resumes, || depth.set(depth - 1));
        overflowed.set(fails);
        has_group.set((is_above | is_current) & !fails);
        is_new.set(is_current & !stays);
        m.when(resumes | !stays, || group.label.set(other));
        group.has_runs.set(has_runs | is_current | (resumes & outer.has_runs));
        m.when(step.sets_first, || group.first_at.set(is_current.mux(run_at, outer.first_at)));
        m.when(step.sets_last, || group.last_at.set(is_current.mux(run_at, outer.last_at)));
        m.when(is_current, || run_at.set(run_at + 1));

        let shut = |inner: Signal<'m>| {
            is_open.set(!above.closes | inner.any());
            group.inner_brackets.set((above.closes & inner.any()).mux(inner - 1, inner));
        };
        m.when(resumes, || shut(outer.inner_brackets))
            .else_when(continues, || shut(group.inner_brackets))
            .else_when(!(stays & is_open), || {
                is_open.set(inherits & !above.closes);
                group.inner_brackets.set(0);
            })
            .else_when(inherits & !above.closes, || {
                group.inner_brackets.set(group.inner_brackets + 1)
            });
    });
    m.when(clears, || {
        [has_group, is_open, is_new, overflowed, depth, run_at]
            .into_iter()
            .for_each(|own| own.set(0));
    });
    steps
}
