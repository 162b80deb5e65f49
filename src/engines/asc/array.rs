//! The cell array as a tree. Each level registers the broadcast on its way down and the response
//! on its way up, and has one group of the MAXNET.

use super::cell::{self, LOAD_DELAY};
use super::instruction::{Action, Broadcast};
use super::response::Response;
use crate::blocks::angle::AngleKey;
use crate::blocks::maxnet::{self, Group};
use crate::blocks::planes::Planes;
use crate::error::Result;
use crate::geometry::Resolution;
use crate::hdl::{Circuit, Feed, Instance, Module, Signal};

/// The levels from the bottom up: what one is called, and the most cells that it holds.
const LEVELS: [(&str, usize); 3] = [("group", 16), ("bank", 512), ("block", 16384)];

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

/// Inputs: the [`Broadcast`]. Outputs: the [`Response`].
pub fn circuit(board: Resolution, key: AngleKey, cells: usize) -> Result<Circuit> {
    let tree = Tree { board, key, cell: cell::circuit(board, key)?, root: levels(cells) - 1 };
    tree.node(tree.root, cells)
}

struct Tree {
    board: Resolution,
    key: AngleKey,
    cell: Circuit,
    root: usize,
}

/// Like members side by side, and which of a node's members they are.
struct Run {
    name: String,
    circuit: Circuit,
    members: std::ops::Range<usize>,
}

/// The pulses of one search, as one node of the tree sees it.
struct Search<'m> {
    restart: Signal<'m>,
    decided: Signal<'m>,
    /// What the cells' dividers need, by port. Only the bottom level has any.
    divider_controls: Vec<(String, Signal<'m>)>,
}

impl Tree {
    fn node(&self, level: usize, cells: usize) -> Result<Circuit> {
        let runs = self.runs(level, cells)?;
        let count = runs.last().map_or(0, |run| run.members.end);
        let m = self.module(level, cells);
        let mut broadcast = Broadcast::input(&m, self.board);
        let picked = (level < self.root).then(|| {
            let picked = m.input("picked", 1).note("the first vacant cell is in here");
            m.section("The broadcast, registered for this part of the array.");
            m.keep_registers();
            let relay = Broadcast::registers(&m, "relayed_", self.board);
            relay.set(broadcast);
            broadcast = relay;
            picked
        });
        let Search { restart, decided, divider_controls } = self.time_search(level, broadcast);

        m.section("The members.");
        let shared = [broadcast.ports(), divider_controls].concat();
        let picks = m.reg("picks", count).note("the member that stores the next point");
        let wins = (level == 0).then(|| m.wire("wins", count));
        let instantiate = |run: &Run| {
            let each = [("picked", picks)].into_iter().chain(wins.map(|wins| ("wins", wins)));
            let each = each.map(|(port, bits)| {
                (port.to_owned(), Feed::Sliced(bits.slice(run.members.clone())))
            });
            let shared = shared.iter().map(|(port, signal)| (port.clone(), Feed::Shared(*signal)));
            m.array_by_name(&run.name, &run.circuit, run.members.len(), shared.chain(each))
        };
        let members: Vec<Instance<'_>> = runs.iter().map(instantiate).collect();

        m.section(
            "Picks the first member with a vacant cell: subtracting one \
             clears the lowest bit that is set.",
        );
        let vacancies = m.concat(members.iter().map(|run| run.output("vacant"))).named("vacancies");
        let first = vacancies & !(vacancies - 1);
        picks.set(picked.map_or(first, |picked| first.gated(picked)));

        m.section("The MAXNET: in each round the members that lead inhibit the rest.");
        let planes: Vec<_> =
            members.iter().map(|&run| Planes::output_of(run, "digit", self.key.digits)).collect();
        let plane = |bit: usize| m.concat(planes.iter().map(|run| run.0[bit]));
        let Group { alive, lead } =
            maxnet::group(&m, restart, &Planes((0..self.key.digits).map(plane).collect()));
        if level < self.root {
            lead.output("digit");
        }
        wins.inspect(|wins| wins.assign(alive.gated(decided)));
        let heard = (level > 0).then(|| {
            decided.mux(alive, -1).delayed("heard").note("after a search, only its winner is read")
        });

        m.section("The response: the OR over the members.");
        Response::from_ports(|port| gather(&m, &members, port, heard).delayed(port)).output();
        m.finish()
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
            return Search { restart, decided, divider_controls: Vec::new() };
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
        let controls =
            [("load", load), ("nudge", nudge), ("dividing", dividing), ("resting", resting)];
        let divider_controls = controls.map(|(port, signal)| (port.to_owned(), signal)).to_vec();
        Search { restart, decided, divider_controls }
    }

    /// A node's members: cells, or else full nodes of the level below and one for the remainder.
    fn runs(&self, level: usize, cells: usize) -> Result<Vec<Run>> {
        let Some(below) = level.checked_sub(1) else {
            return Ok(vec![Run {
                name: "cells".into(),
                circuit: self.cell.clone(),
                members: 0..cells,
            }]);
        };
        let (name, size) = LEVELS[below];
        let (full, rest) = (cells / size, cells % size);
        let runs =
            [(format!("{name}s"), size, 0..full), (format!("last_{name}"), rest, full..full + 1)];
        runs.into_iter()
            .filter(|(_, size, members)| size * members.len() > 0)
            .map(|(name, size, members)| {
                Ok(Run { name, circuit: self.node(below, size)?, members })
            })
            .collect()
    }

    fn module(&self, level: usize, cells: usize) -> Module {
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
        Module::new(name, summary)
    }
}

/// The OR of one response port over `members`. Only those that are `heard` give an edge.
fn gather<'m>(
    m: &'m Module,
    members: &[Instance<'m>],
    port: &str,
    heard: Option<Signal<'m>>,
) -> Signal<'m> {
    let values: Vec<_> = members.iter().flat_map(|run| run.outputs(port)).collect();
    match heard.filter(|_| Response::is_read_out(port)) {
        Some(heard) => m.one_hot(heard.fields(1).into_iter().zip(values)),
        None if values[0].width() == 1 => {
            m.concat(members.iter().map(|run| run.output(port))).any()
        }
        None => m.or(values),
    }
}
