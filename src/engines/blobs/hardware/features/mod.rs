//! The sums of `--features`. They follow the tally's steps, and never hold it up.

mod boundary;
mod moments;

use super::command::Span;
use super::events::Contact;
use super::sums::Factors;
use super::{history, waiting};
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record};
pub use moments::Lowering;
use moments::Moments;

const SUMMARY: &str = "\
Adds up the features of the labeller's group, a step in each cycle, and keeps those of the other \
open blobs in a table.

It repeats each step of the tally five cycles later. It never waits: a finished blob's features \
find room because its sums did, and they reach the report before its hull does.";

/// The cycles from a step's arrival until it is added.
const STAGES: usize = 5;

record! {
    /// What is done with the group. Between two steps, every flag is low.
    #[derive(Copy)]
    pub struct Action<'m> {
        /// first, put it in the table under `label`
        stores,
        label,
        /// or hand it to the report
        reports,
        /// then add the run
        takes_run,
        /// or the blob `other`, from the table
        takes_other,
        other,
        /// to nothing, instead of to the group
        starts_anew,
    }
}

record! {
    #[derive(Copy)]
    pub struct Work<'m> {
        action: Action<'m>,
        /// the current run, and its line
        run: Span<'m>,
        y,
        contact: Contact<'m>,
        lowering: Option<Lowering<'m>>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Features<'m>(shape: Shape) {
        moments: Option<Moments<'m>> = shape.features.moments.then_some(shape),
        /// half the pairs with a background pixel beside, above or below
        straight: Option<Signal<'m>> = shape.features.perimeter.then(|| bits_for(2 * shape.pixels())),
        /// the pairs with one at a corner
        diagonal: Option<Signal<'m>> = shape.features.perimeter.then(|| bits_for(4 * shape.pixels())),
        /// the contacts between its runs, less its runs: one less than its holes
        loops: Option<Signal<'m>> = shape.features.holes.then(|| bits_for(shape.pixels() / 2)),
    }
}

impl<'m> Features<'m> {
    /// The fields of a record. They are right once these sums have stood still for seven cycles.
    pub fn fields(self) -> Vec<(&'static str, Signal<'m>)> {
        let others = [
            self.straight.map(|half| ("straight_pairs", half.scaled(1))),
            self.diagonal.map(|pairs| ("diagonal_pairs", pairs)),
            self.loops.map(|loops| ("holes", (loops + 1).delayed("holes"))),
        ];
        self.moments
            .into_iter()
            .flat_map(Moments::fields)
            .chain(others.into_iter().flatten())
            .collect()
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Work<'m>, Stream<'m, Features<'m>>> {
    Part::new("features", SUMMARY, move |m, work| describe(m, shape, work))
}

/// `value` so many `cycles` later.
fn later<'m, T: Record<'m>>(name: &str, value: T, cycles: usize) -> T {
    history(name, value, cycles).remove(cycles)
}

fn describe<'m>(m: &'m Module, shape: Shape, work: Work<'m>) -> Stream<'m, Features<'m>> {
    m.section("The step on its way. As in the tally, the table is read two cycles before the sum.");
    let Action { stores, label, reports, takes_run, takes_other, other, starts_anew } = work.action;
    let total = Features::reg(m, "total", shape);
    let table = m.memory("entries", total.packed().width(), shape.used_labels());
    let fetched = table.read("fetched", 1, later("other", other, STAGES - 2));
    let stored = Features::unpacked(fetched, shape).delayed("stored");
    let factors = Factors::of(shape, work.run);
    let length = factors.length.delayed("length");

    let moments =
        total.moments.map(|like| moments::of_run(m, work.y, factors.twice_middle, length, like));
    let changes = boundary::changes(m, work, length, total);

    m.section("The sums.");
    let [takes_run, takes_other, starts_anew] =
        [("takes_run", takes_run), ("takes_other", takes_other), ("starts_anew", starts_anew)]
            .map(|(name, flag)| later(name, flag, STAGES));
    let kept = total.map_signals(|sum| sum.gated(!starts_anew));
    let run = moments.map_signals(|sum| sum.gated(takes_run));
    let taken = stored.map_signals(|sum| sum.gated(takes_other));
    let term =
        Features { moments: taken.moments.zip_signals(run, |a, b| a | b), ..taken }.named("term");
    let sum = kept.zip_signals(term, |a, b| a + b);
    let changed = Features { moments: None, ..sum }.zip_signals(changes, |a, b| a + b);
    total.set(Features { moments: sum.moments, ..changed });

    m.section("The group goes to the table, or to the report.");
    let lowered = total.moments.zip(work.lowering).map(|(own, by)| own.lowered(shape, by));
    let entry = Features { moments: lowered.or(total.moments), ..total };
    table.write(later("stores", stores, STAGES), later("label", label, STAGES), entry.packed());
    let finished = Stream::new("finished", reports.delayed_by("reports", STAGES), total);
    waiting(finished, "waiting", shape.backlog())
}
