//! One cell: a point, the hull edge that leaves it, and the logic that answers broadcasts.

use super::instruction::{Action, Broadcast};
use super::response::Response;
use super::sector::Bearing;
use crate::blocks::Pair;
use crate::blocks::angle::{AngleKey, Division};
use crate::blocks::planes::Planes;
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Module, Signal};

const SUMMARY: &str = "One cell of the associative array. It is vacant, or holds a hidden point, \
    or holds a vertex together with the next vertex counter-clockwise.\n\n\
    Points are ordered by x and then y, so no edge is vertical: an edge of the lower hull runs to \
    a later point and an edge of the upper hull to an earlier one. North is toward larger y.";

/// The cycles from `aim` to the `load` of the divider.
pub const LOAD_DELAY: usize = 1;

pub fn circuit(board: Resolution, key: AngleKey) -> Result<Circuit> {
    let m = Module::new("cell", SUMMARY);
    let Broadcast { instruction, sector, point } = Broadcast::input(&m, board);
    let picked = m.input("picked", 1).note("this is the first vacant cell");
    let load = m.input("load", 1).note("starts the divider, one cycle after aim");
    let nudge = m.input("nudge", 1).note("brings down the bit that favours the farther point");
    let wins = m.input("wins", 1).note("the MAXNET left this cell alive");

    m.section("The instruction.");
    use Action::*;
    let [compare, find_point, find_lower, find_upper, link, aim, store, erase, clear] =
        [Compare, FindPoint, FindLower, FindUpper, Link, Aim, Store, Erase, Clear]
            .map(|action| action.of(instruction));
    let flip = Pair { x: sector.bit(0), y: sector.bit(1) }.named("flip");
    let swap = sector.bit(2).named("swap");

    m.section("The cell's memory.");
    let stored = m.reg_reset("stored", 1, 0);
    let vertex = m.reg_reset("vertex", 1, 0).note("a stored point that is no vertex is hidden");
    let own = Pair::reg(&m, "own", board.widths());
    let next = Pair::reg(&m, "next", board.widths()).note("of a vertex: where its edge ends");
    let lower = m.reg("lower", 1).note("of a vertex: its edge is on the lower hull");

    m.section(
        "Where the cell's point lies from the broadcast point. A flip borrows one, so that \
         inverting the offset negates it.",
    );
    let offset = Pair {
        x: borrowing("difference_x", own.x, point.x, flip.x),
        y: borrowing("difference_y", own.y, point.y, flip.y),
    }
    .named("offset");
    let level = offset.map(|side| !side.low(side.width() - 1).any()).named("level");
    let now = Bearing {
        east: (stored & !offset.x.msb() & !level.x).named("east"),
        west: (stored & offset.x.msb()).named("west"),
        north: (stored & !offset.y.msb() & !level.y).named("north"),
        south: (stored & offset.y.msb()).named("south"),
    };
    let same = (stored & level.x & level.y).named("same");
    let (earlier, later) = (now.is_before().named("earlier"), now.is_after().named("later"));

    m.section("The same, from the point that was last compared.");
    let noted = |name, flag| {
        let register = m.reg(name, 1);
        m.when(compare, || register.set(flag));
        register
    };
    let was = Bearing {
        east: noted("was_east", now.east),
        west: noted("was_west", now.west),
        north: noted("was_north", now.north),
        south: noted("was_south", now.south),
    };
    let matched = noted("matched", same);
    let occupied = was.sectors().named("occupied");

    m.section("A link gives the previous point its edge, and hides the vertices that it passes.");
    let passed = lower.mux(was.is_after() & earlier, was.is_before() & later).named("passed");
    m.when(store & picked, || {
        stored.set(1);
        own.set(point);
    });
    m.when(link & matched, || {
        vertex.set(1);
        next.set(point);
        lower.set(earlier);
    });
    m.when(link & passed, || vertex.set(0));
    m.when(clear | (erase & matched), || {
        stored.set(0);
        vertex.set(0);
    });

    m.section("Searches. An edge spans the points after its tail, up to and including its head.");
    let [end, target] = [next, point].map(|point| m.concat([point.y, point.x]));
    let ends_earlier = borrowing("head_difference", end, target, find_upper)
        .msb()
        .named("ends_earlier")
        .note("with find_upper: or at the point");
    let spans = (find_lower & earlier & !ends_earlier) | (find_upper & later & ends_earlier);
    let responds = (wins | (find_point & same) | (vertex & spans.named("spans"))).delayed("responds");
    let [tail, head] = [own, next].map(|point| point.map(|side| side.gated(responds)));
    Response { tail, head, occupied, matched, matched_vertex: matched & vertex, vacant: !stored }.output();

    m.section("The offset, carried from the sector into the first quadrant.");
    let length = offset
        .zip(flip, |side, flip| {
            let bits = side.width() - 1;
            (side.low(bits) ^ flip.repeat(bits)).zext(board.bits())
        })
        .named("length");
    let ahead = swap.mux(length.y, length.x).delayed("ahead").zext(key.span_bits);
    let aside = swap.mux(length.x, length.y).delayed("aside").zext(key.span_bits);
    let competes = m.reg("competes", 1).note("the point is in the sector");
    m.when(aim, || competes.set((occupied >> sector).bit(0)));

    m.section("The angle rises with aside / (ahead + aside), which a restoring divider computes.");
    let digit = key.divider(&m, Division { load, nudge, aside, span: ahead + aside });
    Planes::of_digit(digit.gated(competes).delayed("digit")).output("digit");
    m.finish()
}

/// `a - b - borrow` with its sign, from one carry chain called `name`.
fn borrowing<'m>(name: &str, a: Signal<'m>, b: Signal<'m>, borrow: Signal<'m>) -> Signal<'m> {
    let width = a.width() + 2;
    let difference = a.scaled(1).zext(width) - a.module().concat([borrow, b]).zext(width);
    difference.named(name).slice(1..width)
}
