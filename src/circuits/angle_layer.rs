//! The bottom layer of a wrapping network: an angle unit for each point, and what they share.

use super::angle::{AngleKey, Direction, Rounds};
use super::angle_unit::{Controls, Turn, angle_unit, quadrant_of};
use super::{Keys, Pair, Sweep};
use crate::geometry::{Point, bits_for};
use crate::hdl::{Module, Part, Record, Signal, record};

#[derive(Clone, Copy, Debug)]
pub struct AngleLayer {
    pub key: AngleKey,
    pub sweep: Sweep,
    pub points: usize,
    /// Whether `advance` may come before the last digits.
    pub early_exit: bool,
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

impl<'m> Angles<'m> {
    /// The cycle on which a search has its winner, if the middle layer takes `delay` cycles over a
    /// digit. With that layer's `is_sole`, a search ends as soon as one candidate is left, or with
    /// a `turn` on the first cycle from then on that has it high.
    pub fn chosen(
        &self,
        delay: usize,
        is_sole: Option<Signal<'m>>,
        turn: Option<Signal<'m>>,
    ) -> Signal<'m> {
        let Some(is_sole) = is_sole else {
            return self.last_digit.delayed_by("chosen", delay);
        };
        let m = is_sole.module();
        m.section(
            "A search ends when one candidate is left, or equal points have used up the digits.",
        );
        let opens = self.key.restart.delayed_by("search_opens", delay);
        let searching = m.reg_reset("searching", 1, 0).note("the winner is that of this search");
        let exhausted = m.reg("exhausted", 1).note("the last digits have been compared");
        let settled = searching & (is_sole | exhausted);
        let chosen = turn.map_or(settled, |turn| settled & turn).named("chosen");
        searching.set(opens | (searching & !chosen));
        exhausted.set(self.last_digit.delayed_by("exhausts", delay - 1) | (exhausted & !opens));
        chosen
    }
}

impl AngleLayer {
    /// The cycles from `advance` to the last digits.
    pub fn delay(self) -> usize {
        self.key.rounds() + 3 + usize::from(self.sweep == Sweep::HalfTurn)
    }

    /// The rounds that an early exit spares in the search from `mother`, whose turns are measured
    /// from the quadrant `heading`.
    pub fn spared_rounds(self, heading: usize, mother: Point, points: &[Point]) -> u64 {
        if !self.early_exit {
            return 0;
        }
        let AngleKey { digits, .. } = self.key;
        let key = |direction: Direction| {
            let turn = (direction.quadrant + 4 - heading % 4) % 4;
            let value = self.key.value(direction);
            match self.sweep {
                Sweep::FirstQuadrant if turn == 0 => value,
                Sweep::FirstQuadrant => 0,
                Sweep::HalfTurn => {
                    let score = 3 - turn as u128;
                    let leading = (score >> 1) << digits | score & 1;
                    leading << (self.key.rounds() * digits) | value
                }
            }
        };
        let directions = points.iter().filter_map(|&point| Direction::between(mother, point));
        self.key.spare_rounds(directions.map(key)) as u64
    }

    /// The same for a typical search among `points` uniform points. Four times as many take about
    /// one more key bit: 2.4 bits on average for 16, and 3.8 for 128.
    pub fn typically_spared_rounds(self, points: u64) -> u64 {
        let needed = bits_for(points).div_ceil(2).div_ceil(self.key.digits);
        if self.early_exit { self.key.rounds().saturating_sub(needed) as u64 } else { 0 }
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
                // An early exit times its search from the restart, so none may outlive a reset.
                let delayed = if self.early_exit { Signal::delayed_reset } else { Signal::delayed };
                (delayed(load, "key_restart"), load, None)
            }
            Sweep::HalfTurn => {
                let restart = moving.delayed_reset("key_restart");
                let turn = Turn { heading: heading(m, step, moving, clear), restart };
                (restart, restart.delayed_reset("load"), Some(turn))
            }
        };
        let Rounds { nudge, last } =
            self.key.count_rounds(m, load, self.early_exit.then_some(advance));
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
