//! The table of the chains' tips, and the two turn tests that need nothing else.

use super::belt::{Fate, Seam};
use super::command::Faults;
use super::pool::Link;
use super::tasks::{Job, Task};
use super::turn::{Slopes, is_before, way};
use super::{Code, eased};
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Record, Signal, Stream, record};

const SUMMARY: &str = "\
Turns a task into a plan, one in each cycle.

A chain is a stack whose top is its latest vertex, which is always in the line above. Its tip is \
its top three vertices, and lies in a table. A new point seldom hides more than the top, so two \
turn tests on the tip nearly always settle it.";

record! {
    /// A copy of a vertex that is in the pool.
    #[derive(Copy)]
    pub struct Vertex<'m>(shape: Shape) {
        point: Pair<'m> = shape.field().widths(),
        place: Link<'m> = shape,
    }
}

record! {
    #[derive(Copy)]
    pub struct Tip<'m>(shape: Shape) {
        /// the top is the one vertex that is not in the pool
        top_x = shape.grid.x_bits(),
        second: Vertex<'m> = shape,
        third: Vertex<'m> = shape,
        /// that of the chain's lowest entry, its root
        first_line = shape.field().y_bits(),
        fate: Option<Fate<'m>> = shape.on_belt(()),
    }
}

record! {
    /// What a task comes to.
    #[derive(Copy)]
    pub struct Plan<'m> {
        /// the chain goes back to the table
        stores,
        /// the old top stays, and moves to the pool
        pushes,
        /// the walker is needed
        walks,
        /// it takes this chain, instead of keeping the one in hand
        loads,
        /// it frees its chain
        frees,
        /// and shows it
        shows,
        /// it would, but the blob is void
        withholds: Option<Signal<'m>>,
        /// it finds the vertex of its chain that the new top leads to, and the task waits for that
        seeks,
        /// it tries this chain's other vertices too
        grafts,
        /// the frame is over
        ends,
        is_right,
        label,
        /// the chain's new top
        x,
        tip: Tip<'m>,
        faults: Faults<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Store<'m>(shape: Shape) {
        valid = 1,
        is_right = 1,
        label = shape.label_bits(),
        tip: Tip<'m> = shape,
    }
}

record! {
    pub struct Inputs<'m> {
        task: Stream<'m, Task<'m>>,
        y,
        store: Store<'m>,
        seam: Option<Seam<'m>>,
    }
}

record! {
    pub struct Planned<'m> {
        plan: Stream<'m, Plan<'m>>,
        /// no task is on its way
        is_empty,
    }
}

record! {
    /// A task, with the ways from its tip's three vertices to the new point.
    #[derive(Copy)]
    struct Ways<'m> { task: Task<'m>, tip: Tip<'m>, top_dx, second: Pair<'m>, third: Pair<'m> }
}

record! {
    /// A task, with the turn tests of its tip's top and second vertex.
    #[derive(Copy)]
    struct Products<'m> { task: Task<'m>, tip: Tip<'m>, top: Slopes<'m>, second: Slopes<'m>, is_younger }
}

record! {
    /// A task, with its chain's tip.
    #[derive(Copy)]
    struct Loaded<'m> { task: Task<'m>, tip: Tip<'m> }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Planned<'m>> {
    Part::new("tips", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

fn describe<'m>(m: &'m Module, shape: Shape, inputs: Inputs<'m>) -> Planned<'m> {
    let Inputs { task, y, store, seam } = inputs;
    m.section("Stages 1 to 3: read the tip. The table spans many RAMs, so registers flank it.");
    let table = m.memory("tips", store.tip.packed().width(), 2 * shape.used_labels());
    let address = |is_right, label| m.concat([is_right, label]).low(table.address_width());
    table.write(store.valid, address(store.is_right, store.label), store.tip.packed());
    // Even a lean core needs this spare, or a stall would reach the labeller in one cycle.
    let taken = task.with_spare("spare_task").registered("taken");
    let fetched =
        table.read("fetched", taken.ready, address(taken.payload.is_right, taken.payload.source));
    let asked = taken.registered("asked");
    let loaded =
        asked.map(|task| Loaded { task, tip: Tip::unpacked(fetched, shape) }).registered("loaded");

    m.section("Stage 4: the ways from its vertices to the new point.");
    let ways = loaded.map(|Loaded { task, tip }| {
        let tip = seam.map_or(tip, |seam| on_belt(tip, task, y, seam));
        let point = Pair { x: task.x, y };
        let top_dx = way(Pair { x: tip.top_x, y }, point).x;
        Ways {
            task,
            tip,
            top_dx,
            second: way(tip.second.point, point),
            third: way(tip.third.point, point),
        }
    });
    let ways = ways.registered("ways");

    m.section("Stage 5: their slopes. A merge also learns which of its chains began later.");
    let held_line = m.reg("held_line", y.width()).note("the first line of the task before");
    m.when(ways.moves(), || held_line.set(ways.payload.tip.first_line));
    let held_fate = ways.payload.tip.fate.reg_like("held");
    m.when(ways.moves(), || held_fate.set(ways.payload.tip.fate));
    let products = ways.map(|Ways { task, mut tip, top_dx, second, third }| {
        let merges = Job::Merge.is_in(task.job);
        let is_younger = (merges & is_before(shape, held_line, tip.first_line)).named("is_younger");
        tip.fate = tip
            .fate
            .zip(held_fate)
            .map(|(own, held)| own.with(held.map_signals(|mark| mark & merges)));
        let plants = Job::Plant.is_in(task.job).named("plants");
        tip.first_line = plants.mux(y, is_younger.mux(held_line, tip.first_line));
        tip.second.place.exists = tip.second.place.exists & !plants;
        tip.third.place.exists = tip.third.place.exists & !plants;
        let (top, second) = (Slopes::from_line_above(top_dx, second), Slopes::of(second, third));
        Products { task, tip, top, second, is_younger }
    });
    let products = products.registered("products");

    m.section("Stage 6: the plan. A spare register keeps its handshake from the stages before.");
    let judged = eased(products.map(plan), "spare", shape);
    let plan = judged.registered("plan");
    let is_empty =
        !m.or([taken.valid, asked.valid, loaded.valid, ways.valid, judged.valid, plan.valid]);
    Planned { plan, is_empty }
}

/// The tip with what this line makes of its blob. After a fault or a gap, every blob on a slice's
/// first line is void, and is taken to begin there.
fn on_belt<'m>(mut tip: Tip<'m>, task: Task<'m>, y: Signal<'m>, seam: Seam<'m>) -> Tip<'m> {
    let Some((fate, follows_gap)) = tip.fate.zip(task.follows_gap) else { return tip };
    let is_stale = (seam.is_first_line & seam.follows_fault).named("is_stale");
    let is_cut = (is_stale | (seam.is_first_line & follows_gap)).named("is_cut");
    let is_old = (!is_cut & !Job::Plant.is_in(task.job)).named("is_old");
    let outgrows = (Job::Extend.is_in(task.job) & (y - tip.first_line).msb()).named("outgrows");
    tip.fate = Some(Fate {
        is_void: is_cut | (is_old & (fate.is_void | outgrows)),
        is_tall: is_old & (fate.is_tall | outgrows),
    });
    tip.first_line = is_cut.mux(y, tip.first_line);
    tip.second.place.exists = tip.second.place.exists & !is_stale;
    tip.third.place.exists = tip.third.place.exists & !is_stale;
    tip
}

/// A root always stays.
fn plan(Products { task, tip, top, second, is_younger }: Products<'_>) -> Plan<'_> {
    let [plants, extends, sends, drops, merges, ends] =
        [Job::Plant, Job::Extend, Job::Send, Job::Drop, Job::Merge, Job::End]
            .map(|job| job.is_in(task.job));
    let top_stays = (!tip.second.place.exists | top.stays()).named("top_stays");
    let second_stays = (!tip.third.place.exists | second.stays()).named("second_stays");
    let goes_deeper = (extends & !top_stays & !second_stays).named("goes_deeper");
    let whole = Plan {
        stores: plants | extends | merges,
        pushes: extends & top_stays,
        walks: goes_deeper | !(plants | extends),
        loads: !merges,
        frees: sends | drops | (merges & !is_younger),
        shows: sends,
        withholds: None,
        seeks: goes_deeper | is_younger,
        grafts: is_younger,
        ends,
        is_right: task.is_right,
        label: task.label,
        x: (plants | extends).mux(task.x, tip.top_x),
        tip,
        faults: task.faults,
    };
    let Some(Fate { is_void, .. }) = tip.fate else { return whole };
    // A void chain is never searched or shown. It is freed when it would be extended.
    let [pushes, shows, seeks, grafts] =
        [whole.pushes, whole.shows, whole.seeks, whole.grafts].map(|own| own & !is_void);
    let frees = (whole.frees | (is_void & (extends | merges))).named("frees");
    Plan {
        pushes,
        shows,
        seeks,
        grafts,
        frees,
        walks: whole.walks | frees,
        withholds: Some(sends & is_void),
        ..whole
    }
}
