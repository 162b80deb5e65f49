//! One cell: a point, the hull edge that leaves it, and the logic that answers broadcasts.

use super::instruction::{Action, Broadcast};
use super::response::{Response, Upward};
use super::sector::Bearing;
use crate::circuits::Pair;
use crate::circuits::angle::{AngleKey, Division};
use crate::geometry::Resolution;
use crate::hdl::{Layout, Module, Part, Record, Signal, record};

const SUMMARY: &str = "One cell of the associative array. It is vacant, or holds a hidden point, \
    or holds a vertex together with the next vertex counter-clockwise.\n\n\
    Points are ordered by x and then y: an edge of the lower hull runs to a later point, and an \
    edge of the upper hull to an earlier one. North is toward larger y.";

/// The cycles from `aim` to the `load` of the divider.
pub const LOAD_DELAY: usize = 1;

struct Cell<'m> {
    m: &'m Module,
    bus: Broadcast<'m>,
    flip: Pair<'m>,
    stored: Signal<'m>,
    vertex: Signal<'m>,
    own: Pair<'m>,
    next: Pair<'m>,
    lower: Signal<'m>,
}

/// The cell's point against the broadcast point.
struct Comparison<'m> {
    offset: Pair<'m>,
    compare: Signal<'m>,
    /// Registers, as of the last `compare`.
    bearing: Bearing<'m>,
    matched: Signal<'m>,
}

record! {
    /// What the dividers of one group of cells share.
    #[derive(Copy)]
    pub struct DividerControls<'m> {
        /// empties the divider; high with aim
        resting,
        /// the opposite of resting
        dividing,
        /// starts the divider, one cycle after aim
        load,
        /// brings down the bit that favours the farther point
        nudge,
    }
}

record! {
    /// Which edge is asked for, one cycle after the point was compared.
    #[derive(Copy)]
    pub struct Find<'m> {
        /// the cell that holds the point responds
        point,
        /// the lower edge that spans it does
        lower,
        /// the upper one does
        upper,
    }
}

record! {
    pub struct Inputs<'m> {
        bus: Broadcast<'m>,
        find: Find<'m>,
        /// this is the first vacant cell
        picked,
        key: DividerControls<'m>,
        /// the MAXNET left this cell alive
        wins,
    }
}

pub fn part<'m>(grid: Resolution, key: AngleKey) -> Part<'m, Inputs<'m>, Upward<'m>> {
    Part::new("cell", SUMMARY, move |m, inputs| describe(m, grid, key, inputs))
}

fn describe<'m>(m: &'m Module, grid: Resolution, key: AngleKey, inputs: Inputs<'m>) -> Upward<'m> {
    let Inputs { bus, find, picked, key: controls, wins } = inputs;
    let DividerControls { resting, dividing, load, nudge } = controls;
    let cell = Cell::new(m, bus, grid);
    let seen = cell.compare();
    cell.update(&seen, picked);
    let response = cell.respond(&seen, find, wins);
    let (competes, ahead, aside) = cell.aim(&seen, grid.bits());
    let ahead = ahead.delayed("ahead").zext(key.span_bits);
    let aside = dividing.mux(0, aside).delayed("aside").zext(key.span_bits);

    m.section("The angle rises with aside / (ahead + aside), which a restoring divider computes.");
    let digit = key.emptied_divider(resting, Division { load, nudge, aside, span: ahead + aside });
    let digit = digit.gated(competes).delayed("digit").fields(1);
    Upward { response, digit, upper_edges: None, is_sole: None }
}

impl<'m> Cell<'m> {
    fn new(m: &'m Module, bus: Broadcast<'m>, grid: Resolution) -> Self {
        m.section("The cell's memory.");
        let stored = m.reg_reset("stored", 1, 0);
        let vertex = m.reg_reset("vertex", 1, 0).note("a stored point that is no vertex is hidden");
        let own = Pair::reg(m, "own", grid.widths());
        let next = Pair::reg(m, "next", grid.widths()).note("of a vertex: where its edge ends");
        let lower = m.reg("lower", 1).note("of a vertex: its edge is on the lower hull");

        m.section(
            "The offset from the broadcast point. A flip borrows one, so that \
             inverting the offset negates it.",
        );
        let flip = Pair { x: bus.sector.bit(0), y: bus.sector.bit(1) }.named("flip");
        Self { m, bus, flip, stored, vertex, own, next, lower }
    }

    fn compare(&self) -> Comparison<'m> {
        let Self { m, bus, flip, stored, own, .. } = *self;
        let x = borrowing("difference_x", own.x, bus.point.x, flip.x);
        let y = borrowing("difference_y", own.y, bus.point.y, flip.y);
        let offset = Pair { x, y }.named("offset");
        let level = offset.map(|side| !side.low(side.width() - 1).any()).named("level");

        m.section("Where the cell's point lies from the point that was last compared.");
        let compare = Action::Compare.of(bus.instruction);
        let [east, west, north, south, matched] =
            ["east", "west", "north", "south", "matched"].map(|name| m.reg(name, 1));
        m.when(compare, || {
            east.set(stored & !offset.x.msb() & !level.x);
            west.set(stored & offset.x.msb());
            north.set(stored & !offset.y.msb() & !level.y);
            south.set(stored & offset.y.msb());
            matched.set(stored & level.x & level.y);
        });
        Comparison { offset, compare, bearing: Bearing { east, west, north, south }, matched }
    }

    fn update(&self, seen: &Comparison<'m>, picked: Signal<'m>) {
        let Self { m, bus, stored, vertex, own, next, lower, .. } = *self;
        m.section(
            "Changes to the memory. A link makes an edge from the previous point, its tail, to the \
             broadcast point. In its second cycle it hides the vertices that the edge passes.",
        );
        let [store, link, erase, clear] =
            [Action::Store, Action::Link, Action::Erase, Action::Clear]
                .map(|action| action.of(bus.instruction));
        let earlier =
            seen.bearing.is_before().named("earlier").note("the cell's point comes first");
        let later = seen.bearing.is_after().named("later");
        let [before_tail, after_tail, is_tail] =
            ["before_tail", "after_tail", "is_tail"].map(|name| m.reg(name, 1));
        let passed = lower.mux(after_tail & earlier, before_tail & later).named("passed");
        let linked = link.delayed("linked").note("the second cycle of a link");
        m.when(seen.compare, || {
            before_tail.set(earlier);
            after_tail.set(later);
            is_tail.set(seen.matched);
        });
        m.when(store & picked, || {
            stored.set(1);
            own.set(bus.point);
        });
        m.when(linked & passed, || vertex.set(0));
        m.when(linked & is_tail, || lower.set(earlier));
        m.when(link & seen.matched, || {
            vertex.set(1);
            next.set(bus.point);
        });
        m.when(clear | (erase & seen.matched), || {
            stored.set(0);
            vertex.set(0);
        });
    }

    fn respond(&self, seen: &Comparison<'m>, find: Find<'m>, wins: Signal<'m>) -> Response<'m> {
        let Self { m, bus, stored, vertex, own, next, lower, .. } = *self;
        m.section(
            "The response. An edge spans the columns after its tail, through that of its head. \
             So for an upper edge, a borrow makes the point's own column count as west.",
        );
        let ends_west =
            borrowing("next_difference", next.x, bus.point.x, !lower).msb().delayed("ends_west");
        let Bearing { east, west, .. } = seen.bearing;
        let spans = (find.lower & west & !ends_west) | (find.upper & east & ends_west);
        let responds = (wins | (find.point & seen.matched) | (vertex & spans.named("spans")))
            .delayed("responds");
        let [tail, head] = [own, next].map(|point| point.map(|side| side.gated(responds)));
        let (occupied, matched) = (seen.bearing.sectors(), seen.matched);
        Response {
            tail,
            head,
            from_vertex: responds & vertex,
            occupied,
            matched,
            matched_vertex: matched & vertex,
            vacant: !stored,
            upper_edge: vertex & !lower,
        }
    }

    /// Whether the point is in the sector, and its lengths along the sector's two axes.
    fn aim(&self, seen: &Comparison<'m>, bits: usize) -> (Signal<'m>, Signal<'m>, Signal<'m>) {
        let Self { m, bus, flip, .. } = *self;
        m.section("The offset, carried from the sector into the first quadrant.");
        let (aim, swap) = (Action::Aim.of(bus.instruction), bus.sector.bit(2).named("swap"));
        let Bearing { east, west, north, south } = seen.bearing;
        let along = Pair { x: flip.x.mux(west, east), y: flip.y.mux(south, north) }.named("along");
        let against =
            Pair { x: flip.x.mux(east, west), y: flip.y.mux(north, south) }.named("against");
        let competes = m.reg("competes", 1).note("the point is in the sector");
        m.when(aim, || competes.set(swap.mux(along.y & !against.x, along.x & !against.y)));

        let wide = seen.offset.map(|side| side.sext(bits + 1).low(bits));
        let negate_ahead = swap.mux(flip.y, flip.x).named("negate_ahead");
        let negate_aside = swap.mux(flip.x, flip.y).named("negate_aside");
        let ahead = swap.mux(wide.y, wide.x) ^ negate_ahead.repeat(bits);
        let aside = swap.mux(wide.x, wide.y) ^ negate_aside.repeat(bits);
        (competes, ahead, aside)
    }
}

/// `a - b - borrow` with its sign, from one carry chain called `name`.
fn borrowing<'m>(name: &str, a: Signal<'m>, b: Signal<'m>, borrow: Signal<'m>) -> Signal<'m> {
    let width = a.width() + 2;
    let difference = a.scaled(1).zext(width) - a.module().concat([borrow, b]).zext(width);
    difference.named(name).slice(1..width)
}
