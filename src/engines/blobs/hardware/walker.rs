//! Everything that needs to read the pool.

use super::history;
use super::pool::{Link, Node, Write};
use super::tips::{Plan, Vertex};
use super::turn::{Slopes, is_before, way};
use crate::circuits::Pair;
use crate::engines::blobs::shape::Shape;
use crate::geometry::blobs::Outline;
use crate::hdl::{Layout, Module, Part, Record, Signal, record, states};

const SUMMARY: &str = "\
Walks down the chain in hand, a node in each cycle. It frees the chain, or it seeks.

To seek is to pop what a point, the pivot, hides. The first vertex that stays is the anchor. That \
is all that a new top needs.

A graft puts the outer chain of a younger blob on the chain in hand. The pivot starts as the \
younger chain's top. Each round seeks its anchor, and tests the vertex ahead of it on the younger \
chain. If that stays, it is the next pivot. If not, the pivot is linked to the anchor, and the rest \
of the younger chain is freed.";

states! {
    enum Step {
        /// Wait for a plan.
        Idle,
        /// Read the vertex ahead of the pivot.
        Ahead,
        /// Read the first node of the chain in hand.
        First,
        /// Read its second.
        Second,
        /// Follow the links, to the chain's end or until a vertex stays.
        Follow,
        /// Give the keeper the new tip, and link the pivot.
        Anchor,
        /// Link the pivot before that one.
        Relink,
    }
}

record! {
    pub struct Inputs<'m> {
        /// carry out `plan`; only with `is_free`
        starts,
        plan: Plan<'m>,
        /// the chain's top, or the new one
        top: Pair<'m>,
        /// from the pool
        node: Node<'m>,
    }
}

record! {
    /// A vertex of a finished blob. A chain shows them from its top to its root.
    #[derive(Copy)]
    pub struct Visit<'m> {
        valid,
        is_right,
        is_top,
        is_root,
        /// on the left, with the complement of x
        point: Pair<'m>,
    }
}

record! {
    pub struct Walker<'m> {
        is_free,
        /// it has also given back every node
        is_idle,
        /// a seek ends; these are the vertices below the top
        has_found,
        second: Vertex<'m>,
        third: Vertex<'m>,
        visit: Visit<'m>,
        read_at,
        write: Write<'m>,
        /// the node `given` is free again
        gives,
        given,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Inputs<'m>, Walker<'m>> {
    Part::new("walker", SUMMARY, move |m, inputs| describe(m, shape, inputs))
}

fn describe<'m>(m: &'m Module, shape: Shape, inputs: Inputs<'m>) -> Walker<'m> {
    let Inputs { starts, plan, top, node } = inputs;
    m.section("The chain in hand, and the younger chain from the pivot on.");
    let step = m.machine("step", Step::Idle);
    let [first, second, ahead, ahead_2, ahead_3] =
        ["first", "second", "ahead", "ahead_2", "ahead_3"].map(|name| Link::reg(m, name, shape));
    let [pivot, behind] = ["pivot", "behind"].map(|name| Vertex::reg(m, name, shape));
    let [seeks, shows, is_right] = ["seeks", "shows", "is_right"].map(|name| m.reg(name, 1));

    m.section("The node to read, and those that were read lately.");
    let link = node
        .link
        .if_else(step.is(Step::Follow), ahead.if_else(step.is(Step::Ahead), first))
        .named("link");
    let reads = m.or([Step::First, Step::Second, Step::Follow].map(|own| step.is(own)));
    let frees = (reads & !seeks & link.exists).named("frees");
    let ends = (reads & !seeks & !link.exists).named("ends");
    // A chain of squares has a corner more than it has vertices, which takes a cycle.
    let is_spared = if shape.outline == Outline::Corners { ends & !shows } else { ends };
    let is_free = (step.is(Step::Idle) | is_spared).named("is_free");
    let shows_top = (starts & plan.shows).named("shows_top");
    let top_is_due = shows_top.delayed_by("top_is_due", 2);
    let places = history("place", link, 6);
    let points =
        history("point", pivot.point.delayed("shown_top").if_else(top_is_due, node.point), 5);

    m.section("The turn test. A node's verdict comes six cycles after it is read.");
    let ways = history("way", way(node.point, pivot.point), 2);
    let stays = Slopes::of(ways[2], ways[1]).delayed("slope").stays().named("stays");
    let is_below_pivot = (!is_before(shape, points[3].y, pivot.point.y)).named("is_below_pivot");
    let is_hidden = (is_below_pivot | (places[4].exists & !stays)).delayed("is_hidden");
    let ahead_stays = stays.delayed("stayed").delayed("ahead_stays");
    let has_popped = m.reg_reset("has_popped", 1, 0);
    let judges = ((step.is(Step::Second) & seeks).delayed_by("judges_first", 5) | has_popped)
        .named("judges");
    has_popped.set(judges & is_hidden);

    m.section("The steps.");
    let start_round =
        |has_ahead| m.when(has_ahead, || step.go(Step::Ahead)).otherwise(|| step.go(Step::First));
    let free_the_rest = || {
        first.set(ahead);
        second.set(ahead_2);
        seeks.set(0);
        step.go(Step::First);
    };
    step.on(Step::Ahead, || step.go(Step::First));
    step.on(Step::First, || {
        first.set(second);
        step.go(Step::Second);
    });
    step.on(Step::Second, || {
        ahead_3.set(node.link);
        step.go(Step::Follow);
    });
    step.on(Step::Follow, || {
        m.when(judges & !is_hidden, || {
            first.set(places[6]);
            second.set(places[5]);
            // After a pop, the vertex ahead was tested against the wrong anchor.
            m.when(ahead.exists & has_popped, || step.go(Step::Ahead))
                .else_when(ahead.exists & ahead_stays, || {
                    behind.set(pivot);
                    pivot.set(Vertex { point: points[5], place: ahead });
                    ahead.set(ahead_2);
                    ahead_2.set(ahead_3);
                    start_round(ahead_2.exists);
                })
                .otherwise(|| step.go(Step::Anchor));
        });
    });
    step.on(Step::Anchor, || {
        m.when(behind.place.exists, || step.go(Step::Relink)).otherwise(free_the_rest)
    });
    step.on(Step::Relink, free_the_rest);
    m.when(ends, || step.go(Step::Idle));

    m.section("A plan starts the walk.");
    let has_ahead = plan.grafts & plan.tip.second.place.exists;
    m.when(is_free, || {
        pivot.point.set(top);
        pivot.place.exists.set(0);
        behind.place.exists.set(0);
        ahead.set(Link { exists: has_ahead, ..plan.tip.second.place });
        ahead_2.set(plan.tip.third.place);
        seeks.set(plan.seeks);
        shows.set(plan.shows);
        is_right.set(plan.is_right);
    });
    m.when(starts, || {
        m.when(plan.loads, || {
            first.set(plan.tip.second.place);
            second.set(plan.tip.third.place);
        });
        m.when(plan.frees | plan.seeks, || start_round(has_ahead));
    });

    m.section("What a seek has found: the pivots so far, then the anchor and the vertex below it.");
    let has_found = step.is(Step::Anchor);
    let anchor = Vertex { point: points[5], place: first };
    let below = Vertex { point: points[4], place: second };
    let linked = |vertex: Vertex<'m>, link, step: Signal<'m>| Write {
        valid: step & vertex.place.exists,
        at: vertex.place.at,
        node: Node { point: vertex.point, link },
    };
    Walker {
        is_free,
        is_idle: step.is(Step::Idle),
        has_found,
        second: plan.tip.second.if_else(pivot.place.exists, anchor),
        third: plan
            .tip
            .third
            .if_else(behind.place.exists, anchor.if_else(pivot.place.exists, below)),
        visit: Visit {
            valid: (shows_top | (frees & shows)).delayed_by("visits", 3),
            is_right: is_right.delayed("was_right").delayed("visits_right"),
            is_top: top_is_due.delayed("visits_top"),
            is_root: (ends & shows).delayed_by("visits_root", 2),
            point: points[1],
        },
        read_at: link.at,
        write: linked(pivot, second, has_found)
            .if_else(has_found, linked(behind, first, step.is(Step::Relink))),
        gives: (frees | (judges & is_hidden)).delayed_reset("gives"),
        given: seeks.mux(places[6].at, link.at).delayed("given"),
    }
}
