//! The cell array as a tree. Each level registers the broadcast on its way down and the response
//! on its way up, and has one group of the MAXNET.

use std::ops::Range;

use super::cell::{self, DividerControls, LOAD_DELAY};
use super::instruction::{Action, Broadcast};
use super::response::{Response, Upward};
use crate::circuits::angle::AngleKey;
use crate::circuits::maxnet::{self, Group};
use crate::circuits::{Keys, Pair};
use crate::geometry::Resolution;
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

/// How much later a search responds than a find: the divider's load, the rounds, the register for
/// the digits, and the last inhibition.
pub fn search_delay(key: AngleKey) -> usize {
    LOAD_DELAY + key.rounds() + 2
}

/// The fewest cycles between two searches: the MAXNET shows its winner before it restarts.
pub fn search_interval(key: AngleKey) -> usize {
    key.rounds() + 1
}

record! {
    struct Downward<'m> {
        bus: Broadcast<'m>,
        /// the first vacant cell is in here
        picked: Option<Signal<'m>>,
    }
}

/// An array of `cells` cells on `bus`.
pub fn instantiate(
    bus: Broadcast<'_>,
    board: Resolution,
    key: AngleKey,
    cells: usize,
) -> Response<'_> {
    let tree = Tree { board, key, root: levels(cells) - 1 };
    let root = tree.node(tree.root, cells);
    bus.instruction.module().instance("array", root, Downward { bus, picked: None }).response
}

#[derive(Clone, Copy)]
struct Tree {
    board: Resolution,
    key: AngleKey,
    root: usize,
}

/// The pulses of one search, as one node of the tree sees it.
struct Search<'m> {
    restart: Signal<'m>,
    decided: Signal<'m>,
    /// Only the bottom level has dividers.
    dividers: Option<DividerControls<'m>>,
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
        let Downward { mut bus, picked } = inputs;
        if level < self.root {
            m.section("The broadcast, registered for this part of the array.");
            m.keep_registers();
            let relay = Broadcast::registers(m, "relayed", self.board);
            relay.set(bus);
            bus = relay;
        }
        let Search { restart, decided, dividers } = self.time_search(level, bus);

        m.section("The members.");
        let count = level.checked_sub(1).map_or(cells, |below| cells.div_ceil(LEVELS[below].1));
        let picks = m.reg("picks", count).note("the member that stores the next point");
        let wins = dividers.map(|_| m.wire("wins", count));
        let members = match dividers.zip(wins) {
            Some((key, wins)) => {
                vec![m.array("cells", count, cell::part(self.board, self.key), |cell| {
                    cell::Inputs { bus, picked: cell.slice(picks), key, wins: cell.slice(wins) }
                })]
            }
            None => self.nodes(level - 1, cells, bus, picks),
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
        let digit = (0..self.key.digits).map(|plane| joined(&|run| run.digit[plane])).collect();
        let Group { alive, lead } = maxnet::group(m, Keys { restart, digit });
        wins.inspect(|wins| wins.assign(alive.gated(decided)));
        let heard = (level > 0).then(|| {
            decided.mux(alive, -1).delayed("heard").note("after a search, only its winner is read")
        });

        m.section("The response: the OR over the members.");
        let each: Vec<_> =
            members.iter().flat_map(Members::records).map(|up| up.response).collect();
        let response = Response {
            tail: read_out(each.iter().map(|member| member.tail), heard),
            head: read_out(each.iter().map(|member| member.head), heard),
            occupied: m.or(each.iter().map(|member| member.occupied)),
            matched: joined(&|run| run.response.matched).any(),
            matched_vertex: joined(&|run| run.response.matched_vertex).any(),
            vacant: vacancies.any(),
        };
        let digit = if level < self.root { lead } else { Vec::new() };
        Upward { response: response.delayed("response"), digit }
    }

    /// Full nodes of `level` for as many of `cells` as fill them, and one for the remainder.
    fn nodes<'m>(
        self,
        level: usize,
        cells: usize,
        bus: Broadcast<'m>,
        picks: Signal<'m>,
    ) -> Vec<Members<'m, Upward<'m>>> {
        let (name, size) = LEVELS[level];
        let (full, rest) = (cells / size, cells % size);
        let runs =
            [(format!("{name}s"), size, 0..full), (format!("last_{name}"), rest, full..full + 1)];
        let instantiate = |(name, size, run): (String, usize, Range<usize>)| {
            picks.module().array(&name, run.len(), self.node(level, size), |node| Downward {
                bus,
                picked: Some(node.slice(picks.slice(run))),
            })
        };
        runs.into_iter().filter(|(_, size, run)| size * run.len() > 0).map(instantiate).collect()
    }

    fn time_search<'m>(&self, level: usize, broadcast: Broadcast<'m>) -> Search<'m> {
        let m = broadcast.instruction.module();
        m.section("Each search moves a bit along `since_aim`. Bit 0 is the cycle after aim.");
        m.keep_registers();
        // The digits take as long to come up from the cells as `aim` takes to get down to them.
        let restart_at = LOAD_DELAY + 1 + 2 * level;
        let decided_at = restart_at + search_interval(self.key);
        let aim = Action::Aim.of(broadcast.instruction);
        let since_aim = m.reg_reset("since_aim", decided_at, 0);
        since_aim.set(m.concat([aim, since_aim.low(decided_at - 1)]));
        let after = |name, cycles: usize| since_aim.bit(cycles - 1).named(name);
        let restart = after("restart", restart_at).note("the cycle before the first digits");
        let decided = after("decided", decided_at).note("the cycle after the last digits");
        if level > 0 {
            return Search { restart, decided, dividers: None };
        }

        let load = after("load", LOAD_DELAY);
        let nudge = after("nudge", restart_at + self.key.nudge_round());
        let ending = after("ending", self.key.rounds()).note("the cycle before the last round");
        let dividing = m.reg_reset("dividing", 1, 0);
        let resting = m
            .reg_reset("resting", 1, 1)
            .note("its own register, because both drive flip-flop resets");
        let busy = (aim | (dividing & !ending)).named("busy");
        dividing.set(busy);
        resting.set(!busy);
        let dividers = Some(DividerControls { resting, dividing, load, nudge });
        Search { restart, decided, dividers }
    }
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
