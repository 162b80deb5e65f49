//! Carries out the commands on the chains of the open blobs.

use super::allocator::Trade;
use super::belt::Seam;
use super::command::{Command, Faults};
use super::pool::{self, Access, Link, Node, Write};
use super::tasks::{self, Tasks};
use super::tips::{self, Planned, Store, Tip, Vertex};
use super::walker::{self, Visit};
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Keeps a left and a right monotone chain for each open blob, and shows them when it is finished.

A command becomes tasks, and a task becomes a plan. Most plans are carried out here in one cycle. \
The others go to the walker. While that only frees a chain, the plans that do not need it go on. \
After the pool overflows, no plan has any effect until the frame ends.";

record! {
    pub struct Inputs<'m> {
        command: Stream<'m, Command<'m>>,
        /// another hull may be shown
        has_room,
    }
}

record! {
    pub struct Shown<'m> {
        visit: Visit<'m>,
        /// a pulse: a finished blob gets no record, after an overflow or because it is void
        loses,
        /// a pulse: the frame is over
        ends,
        /// with `ends`
        faults: Faults<'m>,
        /// with `ends`, on a belt: a blob was too tall
        too_tall: Option<Signal<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Shown<'m>> {
    Part::new("keeper", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

fn describe<'m>(
    m: &'m Module,
    shape: Shape,
    Inputs { command, has_room }: Inputs<'m>,
) -> Shown<'m> {
    m.section("From commands to plans.");
    let (is_settled, store) = (m.wire("is_settled", 1), Store::wire(m, "store", shape));
    let Tasks { task, y, y_above } =
        m.instance("tasks", tasks::part(shape), tasks::Inputs { command, is_settled });
    let (ends, faults) = (m.wire("ends", 1), Faults::wire(m, "frame", ()));
    let seam = shape.is_continuous.then(|| Seam::new(m, y, ends, faults));
    let Planned { plan: plans, is_empty } =
        m.instance("tips", tips::part(shape), tips::Inputs { task, y, store, seam });
    is_settled.assign(is_empty);
    let (plan, tip) = (plans.payload, plans.payload.tip);

    m.section("The pool, and the walker that reads it.");
    let access = Access {
        read_at: m.wire("read_at", shape.pool_bits()),
        write: Write::wire(m, "write", shape),
        trade: Trade::wire(m, "trade", shape.pool_bits()),
    };
    let pool = m.instance("pool", pool::part(shape), access.clone());
    let starts = m.wire("starts", 1);
    let top = Pair { x: plan.x, y: (plan.seeks & !plan.grafts).mux(y, y_above) };
    let walker = m.instance(
        "walker",
        walker::part(shape),
        walker::Inputs { starts, plan, top, node: pool.node },
    );

    m.section("When a plan is done. The pool overflows only once the walker has no node to give.");
    let overflowed = m.reg_reset("overflowed", 1, 0);
    let obeys = (plans.valid & !overflowed).named("obeys");
    let may_walk = (walker.is_free & (has_room | !plan.shows | plan.is_right)).named("may_walk");
    let may_push = (!plan.pushes | !pool.free.exhausted | walker.is_idle).named("may_push");
    plans
        .ready
        .assign(overflowed | walker.has_found | plan.walks.mux(may_walk & !plan.seeks, may_push));
    starts.assign(obeys & plan.walks & may_walk);
    ends.assign(plans.valid & plan.ends & walker.is_free);
    faults.assign(Faults { overflowed: overflowed | plan.faults.overflowed, ..plan.faults });
    let too_tall = tip.fate.map(|fate| {
        let too_tall = m.reg_reset("has_tall_blob", 1, 0);
        too_tall.set(!ends & (too_tall | (obeys & plan.stores & fate.is_tall)));
        too_tall
    });
    m.when(ends, || overflowed.set(0))
        .else_when(obeys & plan.pushes & pool.free.exhausted & walker.is_idle, || {
            overflowed.set(1)
        });

    m.section("A top that stays moves to the pool.");
    let pushes = (obeys & plan.pushes & !pool.free.exhausted).named("pushes");
    let place = Link { exists: m.constant(1, 1), at: pool.free.spare };
    let pushed = Vertex { point: Pair { x: tip.top_x, y: y_above }, place };
    let push = Write {
        valid: pushes,
        at: place.at,
        node: Node { point: pushed.point, link: tip.third.place },
    };
    access.read_at.assign(walker.read_at);
    access.write.assign(walker.write.if_else(walker.write.valid, push));
    let has_ended = ends.delayed_reset("has_ended");
    access.trade.assign(Trade {
        takes: pushes,
        gives: walker.gives,
        given: walker.given,
        clears: seam.map_or(has_ended, |seam| has_ended & seam.follows_fault),
    });

    m.section(
        "The new tip. It may be written before its plan is done, since the last write counts.",
    );
    let mut new = Tip {
        top_x: plan.x,
        second: walker.second.if_else(plan.seeks, pushed.if_else(plan.pushes, tip.second)),
        third: walker.third.if_else(plan.seeks, tip.second.if_else(plan.pushes, tip.third)),
        ..tip
    };
    if shape.is_continuous {
        let is_kept = (!(plan.loads & plan.frees)).named("is_kept");
        new.second.place.exists = new.second.place.exists & is_kept;
        new.third.place.exists = new.third.place.exists & is_kept;
    }
    store.assign(Store {
        valid: (obeys & plan.stores).delayed_reset("stores"),
        is_right: plan.is_right.delayed("stored_is_right"),
        label: plan.label.delayed("stored_label"),
        tip: new.delayed("stored"),
    });

    let cannot_show = m.or([overflowed & plan.shows]
        .into_iter()
        .chain(plan.withholds.map(|own| own & (overflowed | walker.is_free))));
    Shown {
        visit: walker.visit,
        loses: plans.valid & cannot_show & plan.is_right,
        ends,
        faults,
        too_tall,
    }
}
