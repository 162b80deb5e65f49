//! The bottom layer of a wrapping network: an angle unit for each point, and what they share.

use super::angle::{AngleKey, Rounds};
use super::angle_unit::{Controls, Turn, angle_unit, quadrant_of};
use super::{Keys, Pair, Sweep};
use crate::hdl::{Module, Part, Record, Signal, record};

#[derive(Clone, Copy, Debug)]
pub struct AngleLayer {
    pub key: AngleKey,
    pub sweep: Sweep,
    pub points: usize,
}

record! {
    pub struct Commands<'m> {
        /// gives the point to the next unit
        store,
        /// with store: empties all units; the point is the seed
        store_first,
        point: Pair<'m>,
        /// moves to the next mother and computes every key
        advance,
        next_mother: Pair<'m>,
    }
}

record! {
    pub struct Angles<'m> {
        key: Keys<'m>,
        /// high with the last digits
        last_digit,
        /// what the selected units add to their weights
        ///
        /// One cycle after `store`, it is the vector from the seed to that point.
        step: Pair<'m>,
    }
}

impl AngleLayer {
    /// The cycles from `advance` to the last digits.
    pub fn delay(self) -> usize {
        self.key.rounds() + 3 + usize::from(self.sweep == Sweep::HalfTurn)
    }

    pub fn part<'m>(self) -> Part<'m, Commands<'m>, Angles<'m>> {
        let summary = format!(
            "The bottom layer: {} angle units. Each holds its point as a vector from the mother, so \
             one broadcast step moves them all to the next mother. The last digits of the keys \
             come {} cycles after `advance`.",
            self.points,
            self.delay()
        );
        Part::new("angle_layer", summary, move |m, commands| self.describe(m, commands))
    }

    fn describe<'m>(self, m: &'m Module, commands: Commands<'m>) -> Angles<'m> {
        let Commands { store, store_first, point, advance, next_mother } = commands;
        m.section("Weight updates. The seed stands in for the mother while the points arrive.");
        let mother = point.reg_like("mother");
        let from_seed = point.minus(mother);
        let step = from_seed.reg_like("step");
        let occupied = m.reg("occupied", self.points);
        let update = m.reg("update", self.points);
        let seeding = (store & store_first).named("seeding");
        let clear = seeding.delayed("clear");
        let one_more = occupied.scaled(1).low(self.points) | 1;
        m.when(seeding, || {
            mother.set(point);
            step.clear();
            occupied.set(1);
            update.set(-1);
        })
        .else_when(store, || {
            step.set(from_seed);
            occupied.set(one_more);
            update.set(one_more & !occupied);
        })
        .else_when(advance, || {
            mother.set(next_mother);
            step.set(mother.minus(next_mother));
            update.set(occupied);
        })
        .otherwise(|| update.set(0));

        m.section("The schedule of one search.");
        let moving = advance.delayed_reset("moving");
        let (restart, load, turn) = match self.sweep {
            Sweep::FirstQuadrant => {
                let load = moving.delayed_reset("load");
                (load.delayed("key_restart"), load, None)
            }
            Sweep::HalfTurn => {
                let restart = moving.delayed_reset("key_restart");
                let turn = Turn { heading: heading(m, step, moving, clear), restart };
                (restart, restart.delayed_reset("load"), Some(turn))
            }
        };
        let Rounds { nudge, last } = self.key.count_rounds(m, load);
        let last_digit = last.delayed_reset("last_digit");

        m.section("One angle unit for each point.");
        let units = m.array("unit", self.points, angle_unit(self.key), |unit| Controls {
            update: unit.slice(update),
            clear,
            step,
            load,
            nudge,
            turn,
        });
        Angles { key: Keys { restart, digit: units.side_by_side().digit }, last_digit, step }
    }
}

/// The quadrant from which turns are measured.
///
/// The step points back along the edge, two quadrants from it. The first mother is the farthest
/// point from the seed, so the hull's tangent there is one quadrant further on.
fn heading<'m>(m: &'m Module, step: Pair<'m>, moving: Signal<'m>, clear: Signal<'m>) -> Signal<'m> {
    let at_seed = m.reg("at_seed", 1);
    let heading =
        m.reg("heading", 2).note("the quadrant of the last edge, or of the first tangent");
    m.when(clear, || at_seed.set(1)).else_when(moving, || at_seed.set(0));
    m.when(moving, || {
        heading.set(quadrant_of(step).named("step_quadrant") + at_seed.mux(m.constant(2, 3), 2))
    });
    heading
}
