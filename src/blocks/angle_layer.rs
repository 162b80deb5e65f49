//! The bottom layer of a wrapping network: an angle unit for each point, and what they share.

use super::Pair;
use super::angle::{AngleKey, Rounds};
use super::angle_unit::{angle_unit, quadrant_of};
use super::planes::Planes;
use crate::error::Result;
use crate::hdl::{Circuit, Feed, Module, Signal};

/// The directions that compete for the next edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sweep {
    /// From +x up to, but not including, +y.
    FirstQuadrant,
    /// Up to 180 degrees counter-clockwise from the last edge.
    HalfTurn,
}

#[derive(Clone, Copy, Debug)]
pub struct AngleLayer {
    pub key: AngleKey,
    pub sweep: Sweep,
    pub points: usize,
    /// The bits of the points' coordinates.
    pub widths: [usize; 2],
}

/// What an angle layer is told.
pub struct Commands<'m> {
    /// Gives `point` to the next unit.
    pub store: Signal<'m>,
    /// With `store`: empties all units first. The point is the seed.
    pub store_first: Signal<'m>,
    pub point: Pair<'m>,
    /// Makes `next_mother` the mother, and computes every key.
    pub advance: Signal<'m>,
    pub next_mother: Pair<'m>,
}

/// What an angle layer gives.
pub struct Keys<'m> {
    /// High in the cycle before the first digits.
    pub restart: Signal<'m>,
    pub digits: Planes<'m>,
    /// High with the last digits.
    pub last_digit: Signal<'m>,
    /// One cycle after `store`: the vector from the seed to that point.
    pub step: Pair<'m>,
}

impl AngleLayer {
    /// The cycles from `advance` to the last digits.
    pub fn delay(self) -> usize {
        self.key.rounds() + 3 + usize::from(self.sweep == Sweep::HalfTurn)
    }

    pub fn instantiate<'m>(self, m: &'m Module, commands: Commands<'m>) -> Result<Keys<'m>> {
        let flags = [
            ("store", commands.store),
            ("store_first", commands.store_first),
            ("advance", commands.advance),
        ];
        let inputs = (flags.map(|(port, flag)| (port.to_owned(), flag)).into_iter())
            .chain(commands.point.ports("point"))
            .chain(commands.next_mother.ports("next_mother"));
        let layer = m.instance_by_name("angles", &self.circuit()?, inputs);
        Ok(Keys {
            restart: layer.output("restart"),
            digits: Planes::output_of(layer, "digit", self.key.digits),
            last_digit: layer.output("last_digit"),
            step: Pair::output_of(layer, "step"),
        })
    }

    fn circuit(self) -> Result<Circuit> {
        let summary = format!(
            "The bottom layer: {} angle units. Each holds its point as a vector from the mother, so \
             one broadcast step moves them all to the next mother. The last digits of the keys \
             come {} cycles after `advance`.",
            self.points,
            self.delay()
        );
        let m = Module::new("angle_layer", summary);
        let store = m.input("store", 1).note("gives the point to the next unit");
        let store_first =
            m.input("store_first", 1).note("with store: empties all units; the point is the seed");
        let point = Pair::input(&m, "point", self.widths);
        let advance = m.input("advance", 1).note("moves to the next mother and computes every key");
        let next_mother = Pair::input(&m, "next_mother", self.widths);

        m.section("Weight updates. The seed stands in for the mother while the points arrive.");
        let signed_widths = self.widths.map(|width| width + 1);
        let mother = Pair::reg(&m, "mother", self.widths);
        let step = Pair::reg(&m, "step", signed_widths)
            .output("step")
            .note("what the selected units add to their weights");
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
            step.set(point.minus(mother));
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
        let mut shared = Vec::new();
        let (restart, load) = match self.sweep {
            Sweep::FirstQuadrant => {
                let load = moving.delayed_reset("load");
                (load.delayed("restart"), load)
            }
            Sweep::HalfTurn => {
                let restart = moving.delayed_reset("restart");
                shared
                    .extend([("restart", restart), ("heading", heading(&m, step, moving, clear))]);
                (restart, restart.delayed_reset("load"))
            }
        };
        let Rounds { nudge, last } = self.key.count_rounds(&m, load);
        m.output("restart", restart).note("the cycle before the first digits");
        m.output("last_digit", last.delayed_reset("last_digit"));

        m.section("One angle unit for each point.");
        shared.extend([
            ("clear", clear),
            ("step_x", step.x),
            ("step_y", step.y),
            ("load", load),
            ("nudge", nudge),
        ]);
        let feeds = shared
            .into_iter()
            .map(|(port, signal)| (port, Feed::Shared(signal)))
            .chain([("update", Feed::Sliced(update))]);
        let units = m.array_by_name(
            "unit",
            &angle_unit(self.key, self.sweep, signed_widths)?,
            self.points,
            feeds,
        );
        Planes::output_of(units, "digit", self.key.digits).output("digit");
        m.finish()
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
