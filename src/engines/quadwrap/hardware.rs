//! The top module of `quadwrap`.

use super::{Quadwrap, subnetwork};
use crate::blocks::intake::{AfterReset, Intake};
use crate::blocks::{Pair, index_bits, link_layer};
use crate::engines::Engine;
use crate::engines::network::Network;
use crate::error::Result;
use crate::hdl::{Circuit, Module};

const SUBNETWORKS: [(&str, &str); 4] = [
    ("a", "from the smallest y to the largest x"),
    ("b", "from the largest x to the largest y"),
    ("c", "from the largest y to the smallest x"),
    ("d", "from the smallest x to the smallest y"),
];

pub(super) fn circuit(quadwrap: Quadwrap) -> Result<Circuit> {
    let Network { board, points, .. } = quadwrap.0;
    let summary = format!(
        "The convex hull of up to {points} points on a {board} board, by wrapping four arcs at once.\n\n\
         Send one packet of points. The answer is one packet of vertices, counter-clockwise with y \
         up. Four subnetworks start from the four extreme points, and the top layer joins their \
         links into one loop.\n\n{}",
        quadwrap.cycle_formulas().join(" ")
    );
    let m = Module::new("top", summary);
    let intake = Intake::new(&m, quadwrap.0.format(), AfterReset::Ready)?;

    m.section("The subnetworks start one cycle apart and their searches take equally long, so they never want the top layer in the same cycle.");
    let starts = m.reg_reset("starts", 4, 0);
    starts.set(m.concat([intake.valid & intake.last, starts.low(3)]));
    let abandon = intake.fault.any().delayed("abandon");
    let fetched = Pair::wire(&m, "fetched", board.widths());
    let stops = SUBNETWORKS.map(|(name, _)| m.wire(&format!("{name}_stop"), index_bits(points)));

    let subnetwork = subnetwork::circuit(quadwrap)?;
    let instantiate = |side: usize| {
        let (name, arc) = SUBNETWORKS[side];
        m.section(format!("Subnetwork {}: {arc}.", name.to_uppercase()));
        let [point, fetched] = [intake.lanes[0].point, fetched]
            .map(|point| turned(point.map(|axis| axis.zext(board.bits())), side));
        let inputs = [
            ("store", intake.valid),
            ("store_first", intake.first),
            ("store_index", intake.beat.resize(index_bits(points))),
            ("point_x", point.x),
            ("point_y", point.y),
            ("start", starts.bit(side)),
            ("stop", stops[side]),
            ("abandon", abandon),
            ("fetched_x", fetched.x),
            ("fetched_y", fetched.y),
        ];
        m.instance_by_name(name, &subnetwork, inputs)
    };
    let sides = [0, 1, 2, 3].map(instantiate);

    m.section(
        "Each arc stops where the next one starts. The loop is closed when all four have stopped.",
    );
    (0..4).for_each(|side| stops[side].assign(sides[(side + 1) % 4].output("first")));
    let finished = m.reg_reset("finished", 4, 0);
    let report = finished.all().named("report");
    finished.set(report.mux(0, finished | m.concat(sides.map(|side| side.output("finishes")))));

    m.section("Top layer: the links of all four subnetworks.");
    let of_active = |when: &str, port: &str| {
        m.one_hot(sides.map(|side| (side.output(when), side.output(port)))).named(port)
    };
    let commands = link_layer::Commands {
        wanted: of_active("wants", "wanted"),
        link: m.or(sides.map(|side| side.output("born"))).named("link"),
        mother: of_active("born", "mother"),
        daughter: of_active("born", "daughter"),
        report,
        first: sides[0].output("first"),
    };
    fetched.assign(link_layer::instantiate(&m, board, points, &intake, commands)?);
    m.finish()
}

/// `point` on a board turned clockwise by `quarters` right angles. Only differences between
/// points matter, so inverting a coordinate serves to negate it.
fn turned(point: Pair<'_>, quarters: usize) -> Pair<'_> {
    let Pair { x, y } = point;
    [Pair { x, y }, Pair { x: y, y: !x }, Pair { x: !x, y: !y }, Pair { x: !y, y: x }][quarters]
}
