//! The four subnetworks of `quadwrap`, under one link layer.

use super::Quadwrap;
use super::subnetwork::{self, Inputs, Progress};
use crate::circuits::intake::{AfterReset, Intake};
use crate::circuits::{Answers, Pair, Requests, index_bits, link_layer};
use crate::engines::processors::Processors;
use crate::hdl::{Layout, Module, Signal};

const SUBNETWORKS: [(&str, &str); 4] = [
    ("a", "from the smallest y to the largest x"),
    ("b", "from the largest x to the largest y"),
    ("c", "from the largest y to the smallest x"),
    ("d", "from the smallest x to the smallest y"),
];

pub(super) fn summary(quadwrap: Quadwrap) -> String {
    let Processors { grid, points, .. } = quadwrap.processors;
    format!(
        "The convex hull of up to {points} points on a {grid} grid, by wrapping four arcs at once.\n\n\
         Send one packet of points. The answer is one packet of vertices, counter-clockwise with y \
         up. Four subnetworks start from the four extreme points, and the top layer joins their \
         links into one loop."
    )
}

pub(super) fn describe<'m>(
    quadwrap: Quadwrap,
    m: &'m Module,
    requests: Requests<'m>,
) -> Answers<'m> {
    let Processors { grid, points, .. } = quadwrap.processors;
    let intake = Intake::new(requests, quadwrap.processors.format(), AfterReset::Ready);

    m.section(if quadwrap.early_exit {
        "The subnetworks start one cycle apart, and from then on each has the top layer in every fourth cycle."
    } else {
        "The subnetworks start one cycle apart and their searches take equally long, so they never want the top layer in the same cycle."
    });
    let starts = m.reg_reset("starts", 4, 0);
    let all_in = intake.valid & intake.last;
    starts.set(m.concat([all_in, starts.low(3)]));
    let turns = quadwrap.early_exit.then(|| {
        let turns = m.reg("turns", 4);
        turns.set(all_in.mux(1, m.concat([turns.msb(), turns.low(3)])));
        turns
    });
    let abandon = intake.fault.any().delayed("abandon");
    let fetched = Pair::wire(m, "fetched", grid.widths());
    let firsts =
        SUBNETWORKS.map(|(name, _)| m.wire(&format!("first_of_{name}"), index_bits(points)));

    let instantiate = |side: usize| {
        let (name, arc) = SUBNETWORKS[side];
        m.section(format!("Subnetwork {}: {arc}.", name.to_uppercase()));
        // It sees the grid turned, so both coordinates have the larger width.
        let [point, fetched] = [intake.lanes[0].point, fetched]
            .map(|point| turned(point.map(|axis| axis.zext(grid.bits())), side));
        let inputs = Inputs {
            store: intake.has_point(),
            store_first: intake.first,
            store_index: intake.beat.resize(index_bits(points)),
            point,
            start: starts.bit(side),
            stop: firsts[(side + 1) % 4],
            abandon,
            fetched,
            turn: turns.map(|turns| turns.bit(side)),
        };
        let progress = m.instance(name, subnetwork::part(quadwrap), inputs);
        firsts[side].assign(progress.first);
        progress
    };
    let sides = [0, 1, 2, 3].map(instantiate);

    m.section(
        "Each arc stops where the next one starts. The loop is closed when all four have stopped.",
    );
    let finished = m.reg_reset("finished", 4, 0);
    let report = finished.all().named("report");
    finished.set(report.mux(0, finished | m.concat(sides.iter().map(|side| side.finishes))));

    m.section("Top layer: the links of all four subnetworks.");
    let of_active = |name, case: fn(&Progress<'m>) -> (Signal<'m>, Signal<'m>)| {
        m.one_hot(sides.iter().map(case)).named(name)
    };
    let commands = link_layer::Commands {
        wanted: of_active("wanted", |side| (side.wants, side.wanted)),
        link: m.or(sides.iter().map(|side| side.born)).named("link"),
        mother: of_active("mother", |side| (side.born, side.mother)),
        daughter: of_active("daughter", |side| (side.born, side.daughter)),
        report,
        first_mother: firsts[0],
    };
    link_layer::instantiate(&intake, points, commands, fetched)
}

/// `point` on a grid turned clockwise by `quarters` right angles. Only differences between
/// points matter, so inverting a coordinate serves to negate it.
fn turned(point: Pair<'_>, quarters: usize) -> Pair<'_> {
    let Pair { x, y } = point;
    [Pair { x, y }, Pair { x: y, y: !x }, Pair { x: !x, y: !y }, Pair { x: !y, y: x }][quarters]
}
