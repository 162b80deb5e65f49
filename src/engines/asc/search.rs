//! The timing of a search, as one node of the array sees it.
//!
//! A search of fixed length responds once, after its last round. With an early exit the leaders
//! respond in every cycle, and the instruction stream takes the response when one is left.

use super::cell::{DividerControls, LOAD_DELAY};
use super::instruction::{Action, Broadcast};
use crate::circuits::angle::AngleKey;
use crate::hdl::Signal;

/// How much later a search responds than the survey of a `compare`, apart from its rounds: the divider's load,
/// the register for the digits, and the last inhibition.
pub const OVERHEAD: usize = LOAD_DELAY + 2;

/// The fewest cycles between two searches of fixed length: the MAXNET shows its winner before it
/// restarts.
pub fn interval(key: AngleKey) -> usize {
    key.rounds() + 1
}

pub struct Search<'m> {
    pub restart: Signal<'m>,
    /// The members that are alive respond.
    pub listening: Signal<'m>,
    /// Only the bottom level has dividers.
    pub dividers: Option<DividerControls<'m>>,
}

/// Times the searches on `bus`. With `searching`, each lasts until that falls or the next begins.
pub fn time<'m>(
    key: AngleKey,
    level: usize,
    bus: Broadcast<'m>,
    searching: Option<Signal<'m>>,
) -> Search<'m> {
    let m = bus.instruction.module();
    m.section("Each search moves a bit along `since_aim`. Bit 0 is the cycle after aim.");
    m.keep_registers();
    // The digits take as long to come up from the cells as `aim` takes to get down to them.
    let restart_at = LOAD_DELAY + 1 + 2 * level;
    let nudge_at = restart_at + key.nudge_round();
    let length = match searching {
        None => restart_at + interval(key),
        Some(_) if level == 0 => nudge_at,
        Some(_) => restart_at,
    };
    let aim = Action::Aim.of(bus.instruction);
    let since_aim = m.reg_reset("since_aim", length, 0);
    let earlier = since_aim.low(length - 1);
    // A search that is cut short must not nudge the next.
    since_aim.set(m.concat([aim, searching.map_or(earlier, |_| aim.mux(0, earlier))]));
    let after = |name, cycles: usize| since_aim.bit(cycles - 1).named(name);
    let restart = after("restart", restart_at).note("the cycle before the first digits");
    let listening = searching
        .unwrap_or_else(|| after("decided", length).note("the cycle after the last digits"));

    let dividers = (level == 0).then(|| {
        let (load, nudge) = (after("load", LOAD_DELAY), after("nudge", nudge_at));
        if let Some(searching) = searching {
            let dividing = (searching & !aim).named("dividing");
            let resting = (!searching | aim)
                .named("resting")
                .note("as !dividing, Yosys would give each flip-flop's reset its own inverter");
            return DividerControls { resting, dividing, load, nudge };
        }
        let ending = after("ending", key.rounds()).note("the cycle before the last round");
        let dividing = m.reg_reset("dividing", 1, 0);
        let resting = m
            .reg_reset("resting", 1, 1)
            .note("its own register, because both drive flip-flop resets");
        let busy = (aim | (dividing & !ending)).named("busy");
        dividing.set(busy);
        resting.set(!busy);
        DividerControls { resting, dividing, load, nudge }
    });
    Search { restart, listening, dividers }
}
