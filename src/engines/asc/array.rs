//! The cell array as a tree. Each level registers the broadcast on its way down and the response
//! on its way up, and has one group of the MAXNET.

use std::ops::Range;

use super::cell::{self, Find};
use super::instruction::{Action, Broadcast};
use super::response::{Response, Upward};
use super::search::{self, Search};
use crate::circuits::maxnet::{self, Group};
use crate::circuits::{Keys, Pair};
use crate::engines::processors::Processors;
use crate::hdl::{Members, Module, Part, Record, Signal, record};

/// The levels from the bottom up: what one is called, and the most cells that it holds.
const LEVELS: [(&str, usize); 3] = [("group", 16), ("bank", 512), ("rack", 16384)];

pub const MOST_CELLS: usize = LEVELS[LEVELS.len() - 1].1;

/// The levels of an array of `cells` cells.
pub fn levels(cells: usize) -> usize {
    1 + LEVELS[..LEVELS.len() - 1].iter().filter(|(_, most)| cells > *most).count()
}

/// The cycles from broadcasting an instruction to acting on its response.
pub fn round_trip(cells: usize) -> usize {
    2 * levels(cells) + 1
}

record! {
    #[derive(Copy)]
    pub struct Downward<'m> {
        bus: Broadcast<'m>,
        /// one cycle after find_edge: the upper edge is meant
        above,
        /// the leaders of the search respond; rises with aim
        searching: Option<Signal<'m>>,
        /// the first vacant cell is in here
        picked: Option<Signal<'m>>,
    }
}

pub fn part<'m>(processors: Processors) -> Part<'m, Downward<'m>, Upward<'m>> {
    let cells = processors.points;
    let tree = Tree { processors, root: levels(cells) - 1 };
    tree.node(tree.root, cells)
}

#[derive(Clone, Copy)]
struct Tree {
    processors: Processors,
    root: usize,
}

impl Tree {
    fn node<'m>(self, level: usize, cells: usize) -> Part<'m, Downward<'m>, Upward<'m>> {
        let name = if level == self.root {
            "array".to_owned()
        } else {
            format!("{}{cells}", LEVELS[level].0)
        };
        let members = match level.checked_sub(1) {
            Some(below) => format!(", in {}s of up to {}", LEVELS[below].0, LEVELS[below].1),
            None => String::new(),
        };
        let summary = format!(
            "Associative cells for {cells} of the points{members}. It passes the broadcast to \
             every member, registers the OR of their responses, picks the first vacant member, \
             and finds the member with the largest angle key."
        );
        Part::new(name, summary, move |m, inputs| self.describe(m, level, cells, inputs))
    }

    fn describe<'m>(
        self,
        m: &'m Module,
        level: usize,
        cells: usize,
        inputs: Downward<'m>,
    ) -> Upward<'m> {
        let Processors { grid, key, .. } = self.processors;
        let picked = inputs.picked;
        let down = if level < self.root { self.relay(m, inputs) } else { inputs };
        let Downward { bus, above, searching, .. } = down;
        let Search { restart, listening, dividers } = search::time(key, level, bus, searching);

        m.section("The members.");
        let count = level.checked_sub(1).map_or(cells, |below| cells.div_ceil(LEVELS[below].1));
        let picks = m.reg("picks", count).note("the member that stores the next point");
        let wins = dividers.map(|_| m.wire("wins", count));
        let members = match dividers.zip(wins) {
            Some((controls, wins)) => {
                let [point, edge] = [(Action::FindPoint, "point"), (Action::FindEdge, "edge")].map(
                    |(action, name)| {
                        action.of(bus.instruction).delayed_reset(&format!("finding_{name}"))
                    },
                );
                let lower = (edge & !above).named("finding_lower");
                let find = Find { point, lower, upper: (edge & above).named("finding_upper") };
                vec![m.array("cells", count, cell::part(grid, key), |cell| cell::Inputs {
                    bus,
                    find,
                    picked: cell.slice(picks),
                    key: controls,
                    wins: cell.slice(wins),
                })]
            }
            None => self.nodes(level - 1, cells, down, picks),
        };
        let runs: Vec<_> = members.iter().map(Members::side_by_side).collect();
        let joined = |field: &dyn Fn(&Upward<'m>) -> Signal<'m>| m.concat(runs.iter().map(field));

        m.section(
            "Picks the first member with a vacant cell: subtracting one \
             clears the lowest bit that is set.",
        );
        let vacancies = joined(&|run| run.response.vacant).named("vacancies");
        let first = vacancies & !(vacancies - 1);
        picks.set(picked.map_or(first, |picked| first.gated(picked)));

        m.section("The MAXNET: in each round the members that lead inhibit the rest.");
        let digit = (0..key.digits).map(|plane| joined(&|run| run.digit[plane])).collect();
        let Group { alive, lead } = maxnet::group(m, Keys { restart, digit });
        wins.inspect(|wins| wins.assign(alive.gated(listening)));
        let heard = (level > 0).then(|| {
            listening.mux(alive, -1).delayed("heard").note("of a search, only the winner is read")
        });
        let of_nodes = |field: fn(&Upward<'m>) -> Option<Signal<'m>>| {
            runs.iter().map(field).collect::<Option<Vec<_>>>().map(|flags| m.concat(flags))
        };
        let is_sole = searching.map(|_| {
            let one_member = !several("alive", alive);
            let within = of_nodes(|run| run.is_sole).map(|sole| (sole & alive).any());
            within.map_or(one_member, |within| one_member & within).delayed("is_sole")
        });

        m.section("The response: the OR over the members.");
        let each: Vec<_> =
            members.iter().flat_map(Members::records).map(|up| up.response).collect();
        let with_upper_edge = joined(&|run| run.response.upper_edge).named("with_upper_edge");
        let response = Response {
            tail: read_out(each.iter().map(|member| member.tail), heard),
            head: read_out(each.iter().map(|member| member.head), heard),
            from_vertex: {
                let from_vertex = joined(&|run| run.response.from_vertex);
                heard.map_or(from_vertex, |heard| from_vertex & heard).any()
            },
            occupied: m.or(each.iter().map(|member| member.occupied)),
            matched: joined(&|run| run.response.matched).any(),
            matched_vertex: joined(&|run| run.response.matched_vertex).any(),
            vacant: vacancies.any(),
            upper_edge: with_upper_edge.any(),
        };
        let digit = if level < self.root { lead } else { Vec::new() };
        let response = response.delayed("response");
        let within = of_nodes(|run| run.upper_edges).map(Signal::any);
        let upper_edges = m.or(within.into_iter().chain([several("upper", with_upper_edge)]));
        Upward { response, digit, upper_edges: Some(upper_edges.delayed("upper_edges")), is_sole }
    }

    fn relay<'m>(self, m: &'m Module, inputs: Downward<'m>) -> Downward<'m> {
        m.section("The broadcast, registered for this part of the array.");
        m.keep_registers();
        let bus = Broadcast::registers(m, "relayed", self.processors.grid);
        bus.set(inputs.bus);
        let above = inputs.above.delayed("relayed_above");
        let searching = inputs.searching.delayed("relayed_searching");
        Downward { bus, above, searching, ..inputs }
    }

    /// Full nodes of `level` for as many of `cells` as fill them, and one for the remainder.
    fn nodes<'m>(
        self,
        level: usize,
        cells: usize,
        down: Downward<'m>,
        picks: Signal<'m>,
    ) -> Vec<Members<'m, Upward<'m>>> {
        let (name, size) = LEVELS[level];
        let (full, rest) = (cells / size, cells % size);
        let runs =
            [(format!("{name}s"), size, 0..full), (format!("last_{name}"), rest, full..full + 1)];
        let instantiate = |(name, size, run): (String, usize, Range<usize>)| {
            picks.module().array(&name, run.len(), self.node(level, size), |node| Downward {
                picked: Some(node.slice(picks.slice(run))),
                ..down
            })
        };
        runs.into_iter().filter(|(_, size, run)| size * run.len() > 0).map(instantiate).collect()
    }
}

/// Whether more than one of `flags` is high, as a tree of fours with wires that end in `name`.
fn several<'m>(name: &str, flags: Signal<'m>) -> Signal<'m> {
    let (m, width) = (flags.module(), flags.width());
    if width <= 4 {
        return m.or((1..width).map(|flag| flags.bit(flag) & flags.low(flag).any()));
    }
    let fours =
        Vec::from_iter((0..width).step_by(4).map(|low| flags.slice(low..width.min(low + 4))));
    let any = m.concat(fours.iter().map(|four| four.any())).named(&format!("fours_{name}"));
    let within = m.or(fours.iter().map(|&four| several(name, four)));
    within.named(&format!("two_in_four_{name}")) | several(&format!("fours_{name}"), any)
}

/// The OR of the members' `points`, or of those that are `heard`.
fn read_out<'m>(points: impl Iterator<Item = Pair<'m>>, heard: Option<Signal<'m>>) -> Pair<'m> {
    let (xs, ys): (Vec<_>, Vec<_>) = points.map(|point| (point.x, point.y)).unzip();
    let m = xs[0].module();
    let [x, y] = [xs, ys].map(|values| match heard {
        Some(heard) => m.one_hot(heard.fields(1).into_iter().zip(values)),
        None => m.or(values),
    });
    Pair { x, y }
}
