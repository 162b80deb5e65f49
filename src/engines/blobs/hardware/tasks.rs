//! Splits each command into tasks, which concern one chain each.

use super::Code;
use super::command::{Command, Faults, Op};
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Part, Signal, Stream, record, states};

const SUMMARY: &str = "\
Splits each command into tasks on one chain each, left before right. A left chain holds the \
complement of x, so a greater x is farther out on either side.

Within a line, only a join leaves a chain that is needed again. So no task can read a stale chain \
if the keeper settles after each join and each line: it waits until every task is done.";

states! {
    pub enum Job {
        /// Start the chain with `x`.
        Plant,
        /// Add `x` to it.
        Extend,
        /// Show its vertices, and free it.
        Send,
        /// Free it.
        Drop,
        /// Keep it in hand: of a join's two chains on this side, it is the inner.
        Hold,
        /// It is the outer: merge the two.
        Merge,
        /// The frame is over.
        End,
    }
}

impl Code for Job {
    const PREFIX: &str = "JOB";
}

states! {
    enum Phase {
        /// The task on the left chain, or a command's only one.
        Left,
        /// A join's second task on the left.
        MergeLeft,
        /// The task on the right chain.
        Right,
        /// A join's second task on the right.
        MergeRight,
        /// Wait until every task is done.
        Settle,
    }
}

record! {
    #[derive(Copy)]
    pub struct Task<'m> {
        job,
        is_right,
        /// the label under which the chain is found
        source,
        /// the one under which it is left
        label,
        /// the end of the span on this side
        x,
        faults: Faults<'m>,
        follows_gap: Option<Signal<'m>>,
    }
}

record! {
    pub struct Inputs<'m> {
        command: Stream<'m, Command<'m>>,
        /// every task is done
        is_settled,
    }
}

record! {
    pub struct Tasks<'m> {
        task: Stream<'m, Task<'m>>,
        /// the current line
        y,
        /// the one before it
        y_above,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Tasks<'m>> {
    Part::new("tasks", SUMMARY, move |m, Inputs { command, is_settled }| {
        m.section("The task.");
        let Command { op, label, other, span, faults, follows_gap } = command.payload;
        let phase = m.machine("phase", Phase::Left);
        let is = |own: Op, name| own.is_in(op).named(name);
        let (joins, ends) = (is(Op::Join, "joins"), is(Op::End, "ends"));
        let settles = (phase.is(Phase::Settle) | Op::NextLine.is_in(op)).named("settles");
        let is_right = (phase.is(Phase::Right) | phase.is(Phase::MergeRight)).named("is_right");
        let merges = (phase.is(Phase::MergeLeft) | phase.is(Phase::MergeRight)).named("merges");
        let job = Job::End.unless([
            (merges, Job::Merge),
            (joins, Job::Hold),
            (Op::Plant.is_in(op), Job::Plant),
            (Op::Extend.is_in(op), Job::Extend),
            (Op::Send.is_in(op), Job::Send),
            (Op::Drop.is_in(op), Job::Drop),
        ]);
        let source = (joins & merges.eq(is_right)).mux(other, label);
        let x = is_right.mux(span.last, !span.first);
        let task = Stream::new(
            "task",
            command.valid & !settles,
            Task { job, is_right, source, label, x, faults, follows_gap },
        );

        m.section("The phases of a command.");
        let has_settled = (command.valid & settles & is_settled).named("has_settled");
        command.ready.assign(has_settled | (task.ready & phase.is(Phase::Right) & !joins));
        let go = |next| _ = m.when(task.moves(), || phase.go(next));
        phase.on(Phase::Left, || {
            m.when(joins, || go(Phase::MergeLeft))
                .else_when(ends, || go(Phase::Settle))
                .otherwise(|| go(Phase::Right));
        });
        phase.on(Phase::MergeLeft, || go(Phase::Right));
        phase.on(Phase::Right, || {
            m.when(joins, || go(Phase::MergeRight)).otherwise(|| go(Phase::Left))
        });
        phase.on(Phase::MergeRight, || go(Phase::Settle));
        phase.on(Phase::Settle, || _ = m.when(is_settled, || phase.go(Phase::Left)));
        let (y, y_above) =
            (m.reg_reset("y", shape.field().y_bits(), 0), m.reg("y_above", shape.field().y_bits()));
        m.when(has_settled & !joins, || {
            // On a belt, the highest bit changes with each slice.
            let first_line = shape.on_belt(y).map(|y| (!y.msb()).scaled(y.width() - 1));
            y.set(ends.mux(first_line.unwrap_or(m.constant(y.width(), 0)), y + 1));
            y_above.set(y);
        });
        Tasks { task, y, y_above }
    })
}
