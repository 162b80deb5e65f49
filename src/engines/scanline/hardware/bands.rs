//! Points far down the grid, which hide most row ends above them.

use super::compare::{is_larger, tournament};
use super::extremes::step_of;
use crate::circuits::Pair;
use crate::engines::scanline::sweep::Sweep;
use crate::hdl::{Module, Part, Record, Signal, record};

const SUMMARY: &str = "\
For each step of a sweep, a point below it that reaches far right, and one that reaches far left.

The bands are the bottom quarter of the grid, the bottom sixteenth, and so on. Each keeps its \
extremes of x while the set comes in, and a step gets those of the largest band below it. Only \
the point with the largest y in each beat is looked at; near the bottom that misses few.";

record! {
    #[derive(Copy)]
    pub struct Reach<'m> {
        x,
        /// there is such a point
        seen,
    }
}

record! {
    #[derive(Copy)]
    pub struct Reaches<'m> {
        right: Reach<'m>,
        /// complemented
        left: Reach<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Sample<'m> {
        valid,
        point: Pair<'m>,
    }
}

record! {
    pub struct Inputs<'m> {
        /// the lanes, side by side
        beat: Sample<'m>,
        /// a row of the step whose points are wanted on the next cycle
        next_y,
        /// the sweep is over
        restart,
    }
}

record! {
    struct BandInputs<'m> {
        /// the step at which the band starts
        start,
        /// the step that the sweep is at
        sweep_step,
        valid,
        x,
        step,
        restart,
    }
}

record! {
    struct Band<'m> {
        /// the sweep has not come to the band
        is_below,
        farthest: Reaches<'m>,
    }
}

pub fn part<'m>(plan: Sweep) -> Part<'m, Inputs<'m>, Reaches<'m>> {
    Part::new("bands", SUMMARY, move |m, inputs| describe(m, plan, inputs))
}

fn describe<'m>(m: &'m Module, plan: Sweep, inputs: Inputs<'m>) -> Reaches<'m> {
    let Inputs { beat, next_y, restart } = inputs;
    m.section("The beat's point with the largest y.");
    let lane = |lane: usize| beat.map_signals(|all| all.fields(all.width() / plan.lanes)[lane]);
    let lowest = tournament("lower", (0..plan.lanes).map(lane).collect(), |name, a, b| {
        a.valid & (!b.valid | is_larger(name, a.point.y, b.point.y))
    });

    m.section("The bands, largest first.");
    let sweep_step = step_of(plan, next_y);
    let start = |(index, step): (usize, usize)| {
        m.parameter(&format!("START_{index}"), sweep_step.width(), step as u64)
    };
    let starts: Vec<_> = plan.band_starts().into_iter().enumerate().map(start).collect();
    let bands = m.array("band", starts.len(), band(), |band| BandInputs {
        start: band.each(starts),
        sweep_step,
        valid: lowest.valid,
        x: lowest.point.x,
        step: step_of(plan, lowest.point.y),
        restart,
    });
    let bands = bands.records();
    let like = bands[0].farthest;
    let below = m.first_of(bands.iter().map(|band| (band.is_below, band.farthest.packed())), 0);
    like.unpacked_like(below.delayed("below"))
}

fn band<'m>() -> Part<'m, BandInputs<'m>, Band<'m>> {
    let summary = "The extremes of x among the points from one row down.";
    Part::new("band", summary, |m, BandInputs { start, sweep_step, valid, x, step, restart }| {
        let inside = (valid & !is_larger("outside", start, step)).named("is_inside");
        let seen = m.reg("seen", 1);
        seen.set(!restart & (seen | inside));
        let reach = |name: &str, x: Signal<'m>| {
            let farthest = m.reg(name, x.width());
            m.when(inside & (!seen | is_larger(name, x, farthest)), || farthest.set(x));
            Reach { x: farthest, seen }
        };
        let farthest = Reaches { right: reach("right", x), left: reach("left", !x) };
        Band { is_below: is_larger("ahead", start, sweep_step), farthest }
    })
}
