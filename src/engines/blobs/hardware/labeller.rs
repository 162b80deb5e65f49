//! Decides which blob each run belongs to.

use super::Code;
use super::allocator::{self, Trade};
use super::ring::{self, Access, Bracket, Cursors, Notes};
use super::runs::Token;
use crate::engines::blobs::codes::{Mark, Op};
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::geometry::blobs::Connectivity;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record, states};

const SUMMARY: &str = "\
Walks the current line and the line above from left to right, and tells the keeper which runs and \
blobs belong together.

Blobs cannot cross, so the first and last runs of the blobs in a line nest like brackets. A stack \
therefore does the work of a table of equivalent labels. The runs that are known to be connected \
are the group. When the next run is not part of it, the group is left. If it has a bracket open, it \
waits on the stack. Otherwise it is closed for this line or, without a run in this line, finished.";

record! {
    #[derive(Copy)]
    pub struct Command<'m>(shape: Shape) {
        op = Op::bits(),
        /// a run's first column, or a label; with END, whether the frame is malformed
        first = shape.grid.x_bits(),
        /// a run's last column; with END, whether the labels ran out
        last = shape.grid.x_bits(),
    }
}

record! {
    #[derive(Copy)]
    struct Group<'m>(shape: Shape) {
        open_brackets = bits_for(shape.deepest_nest() as u64),
        has_runs = 1,
        first_at = shape.ring_bits(),
        last_at = shape.ring_bits(),
        label = shape.label_bits(),
    }
}

states! {
    enum Step {
        FetchCurrent, LoadCurrent, FetchAbove, LoadAbove, Compare,
        Leave, TakeAbove, TakeCurrent, NextLine, End, Skip,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Token<'m>>, Stream<'m, Command<'m>>> {
    Part::new("labeller", SUMMARY, move |m, tokens| describe(m, shape, tokens))
}

fn describe<'m>(
    m: &'m Module,
    shape: Shape,
    new: Stream<'m, Token<'m>>,
) -> Stream<'m, Command<'m>> {
    m.section("The next run of each line. A frame's first line lies below the last frame's mark.");
    let step = m.machine("step", Step::FetchCurrent);
    let current_at = m.reg_reset("current_at", shape.ring_bits(), 0);
    let above_at = m.reg_reset("above_at", shape.ring_bits(), shape.ring() as u64 - 1);
    let cursor = Cursors { above_at, current_at, reads_above: step.is(Step::FetchAbove) };
    let note = Notes::wire(m, "note", shape);
    let read = m.instance("ring", ring::part(shape), Access { new, cursor, note });
    let current = Token::reg(m, "current", shape);
    let has_above = m.reg_reset("has_above", 1, 0).note("the line above has a run left");
    let above_start = m.reg("above_start", shape.grid.x_bits());
    let above_end = m.reg("above_end", shape.length_bits());
    let above = Bracket::reg(m, "above", shape);
    let has_passed = m.reg_reset("has_passed", 1, 0).note("a run of the line above was taken");
    let passed_end = m.reg("passed_end", shape.length_bits()).note("the end of the latest");
    let starts_line = m.reg("starts_line", 1).note("both runs are to be fetched");
    let flushes = m.reg_reset("flushes", 1, 0).note("this is an empty line below the frame");
    let spoilt = m.reg_reset("spoilt", 1, 0).note("the labels ran out in this frame");

    m.section("The group, and the stack of those around it. Their label is the keeper's address.");
    let trade = Trade::wire(m, "trade", shape.label_bits());
    let labels = m.instance("labels", allocator::part("labels", shape.used_labels()), trade);
    let has_group = m.reg_reset("has_group", 1, 0);
    let widths = Group::zeros(m, shape);
    let group = Group {
        open_brackets: m.reg_reset("open_brackets", widths.open_brackets.width(), 0),
        has_runs: m.reg_reset("has_runs", 1, 0),
        first_at: m.reg("first_at", shape.ring_bits()),
        last_at: m.reg("last_at", shape.ring_bits()),
        label: labels.spare,
    };
    let is_open = group.open_brackets.any().delayed("is_open");
    let stack = m.memory("stack", group.packed().width(), shape.deepest_nest());
    let depth = m.reg_reset("depth", stack.address_width(), 0);
    let stack_top = stack.read("stack_top", 1, (depth - 1).named("top_at"));
    let outer = Group::unpacked(stack_top, shape).delayed("outer");

    m.section("The runs above go first, up to the last that touches the current run.");
    let reaches = |start: Signal<'m>, end: Signal<'m>| match shape.connectivity {
        Connectivity::Eight => start.zext(end.width()).le(end),
        Connectivity::Four => start.zext(end.width()).lt(end),
    };
    let [is_run, ends_line, ends_frame, is_broken] =
        [Mark::None, Mark::LineEnd, Mark::FrameEnd, Mark::Broken]
            .map(|mark| mark.is_in(current.mark));
    let (is_run, is_broken) = (is_run.named("is_run"), is_broken.named("is_broken"));
    let above_is_next =
        (has_above & (!is_run | reaches(above_start, current.end))).named("above_is_next");
    let touches = (is_run & has_passed & reaches(current.start, passed_end)).named("touches");
    let leaves = has_group & !touches & !(above_is_next & !above.opens & is_open);
    let above_was_next = m.reg("above_was_next", 1);
    let take = |above_is_next| {
        m.when(above_is_next, || step.go(Step::TakeAbove))
            .else_when(is_run, || step.go(Step::TakeCurrent))
            .else_when(flushes, || step.go(Step::End))
            .otherwise(|| step.go(Step::NextLine));
    };

    m.section("The command. Every step that may have one waits until there is room for it.");
    let [leaving, taking_above, taking_current, next_line, ending] =
        [Step::Leave, Step::TakeAbove, Step::TakeCurrent, Step::NextLine, Step::End]
            .map(|own| step.is(own));
    let resumes = (!above.opens & !is_open).named("resumes");
    let absorbs = (taking_above & (above.opens | resumes)).named("absorbs");
    let stores = (leaving & (is_open | group.has_runs)).named("stores");
    let fails = (stores & labels.exhausted).named("fails");
    let absorbed = above.opens.mux(above.label, outer.label).named("absorbed");
    let ops = [
        (taking_current, Op::Add),
        (taking_above & above.opens, Op::Inherit),
        (taking_above, Op::Resume),
        (leaving & is_open, Op::Suspend),
        (stores, Op::Close),
        (leaving, Op::Send),
        (next_line, Op::NextLine),
    ];
    let x_bits = shape.grid.x_bits();
    let firsts = [
        (taking_current, current.start),
        (taking_above, absorbed),
        (leaving, labels.spare),
        (ending, is_broken),
    ];
    let command = Command {
        op: m.first_of(ops.map(|(holds, op)| (holds, op.code(m))), Op::End.code(m)),
        first: m.one_hot(firsts.map(|(holds, value)| (holds, value.zext(x_bits)))),
        last: taking_current.mux(current.end.low(x_bits) - 1, spoilt.zext(x_bits)),
    };
    let valid = (leaving & !fails) | absorbs | taking_current | next_line | ending;
    let commands = Stream::new("command", valid, command);
    let room = commands.ready;
    trade.assign(Trade {
        takes: stores & room,
        gives: absorbs & room,
        given: absorbed,
        clears: ending,
    });
    let Group { label, first_at, last_at, .. } = group;
    note.assign(Notes {
        clears: taking_current,
        brackets: stores & !is_open,
        label,
        first_at,
        last_at,
    });
    stack.write(stores & is_open & !fails, depth, group.packed());

    m.section("A run takes four cycles in each of its two lines, and leaving a group takes one.");
    let forget_group = || {
        has_group.set(0);
        group.open_brackets.set(0);
        group.has_runs.set(0);
    };
    let pass_current = || {
        current_at.set(current_at + 1);
        step.go(Step::FetchCurrent);
    };
    let pass_above = || {
        above_at.set(above_at + 1);
        step.go(Step::FetchAbove);
    };
    let with_room = |own, body: &dyn Fn()| step.on(own, || _ = m.when(room, body));
    step.on(Step::FetchCurrent, || _ = m.when(read.has_current, || step.go(Step::LoadCurrent)));
    step.on(Step::LoadCurrent, || {
        current.set(read.token);
        starts_line.set(0);
        step.go(Step::Compare);
    });
    step.on(Step::FetchAbove, || step.go(Step::LoadAbove));
    step.on(Step::LoadAbove, || {
        has_above.set(Mark::None.is_in(read.token.mark));
        above_start.set(read.token.start);
        above_end.set(read.token.end);
        above.set(read.bracket);
        m.when(starts_line, pass_current).otherwise(|| step.go(Step::Compare));
    });
    step.on(Step::Compare, || {
        above_was_next.set(above_is_next);
        m.when(is_broken | (spoilt & ends_frame), || step.go(Step::End))
            .else_when(spoilt, || step.go(Step::Skip))
            .else_when(leaves, || step.go(Step::Leave))
            .otherwise(|| take(above_is_next));
    });
    with_room(Step::Leave, &|| {
        forget_group();
        m.when(is_open, || depth.set(depth + 1));
        spoilt.set(fails);
        m.when(fails, || step.go(Step::Compare)).otherwise(|| take(above_was_next));
    });
    with_room(Step::TakeAbove, &|| {
        let open = resumes.mux(outer.open_brackets, group.open_brackets);
        let bits = open.width();
        group.open_brackets.set(open + above.opens.zext(bits) - above.closes.zext(bits));
        m.when(resumes, || {
            depth.set(depth - 1);
            group.has_runs.set(group.has_runs | outer.has_runs);
            m.when(outer.has_runs, || first_at.set(outer.first_at));
            m.when(!group.has_runs, || last_at.set(outer.last_at));
        });
        has_group.set(1);
        has_passed.set(1);
        passed_end.set(above_end);
        pass_above();
    });
    with_room(Step::TakeCurrent, &|| {
        has_group.set(1);
        group.has_runs.set(1);
        m.when(!group.has_runs, || first_at.set(current_at));
        last_at.set(current_at);
        pass_current();
    });
    with_room(Step::NextLine, &|| {
        has_passed.set(0);
        starts_line.set(ends_line);
        flushes.set(ends_frame);
        pass_above();
    });
    with_room(Step::End, &|| {
        forget_group();
        [has_above, has_passed, flushes, spoilt, depth].into_iter().for_each(|own| own.set(0));
        above_at.set(current_at);
        pass_current();
    });
    step.on(Step::Skip, || {
        above_at.set(current_at);
        pass_current();
    });
    commands
}
