//! The circuit: five steps with a register before each, in which every lane works by itself.

use super::{Background, FRACTION_BITS, GAIN, RISE, STEEPEST_FALL, first_line, line, seam};
use crate::circuits::VideoBeat;
use crate::hdl::{Module, Record, Signal, Stream, record};
use crate::protocols::Control;
use crate::stages::front::{Pixels, latched};

const ESTIMATE_BITS: usize = 8 + FRACTION_BITS;

// In the first two records, the beat's pixels are its levels.
record! {
    struct Blended<'m> {
        beat: VideoBeat<'m>,
        smoothed: Vec<Signal<'m>>,
        ground,
        is_first_line,
        is_second_line,
        belt: Option<seam::Line<'m>>,
    }
}

record! {
    struct Estimated<'m> {
        beat: VideoBeat<'m>,
        estimate: Vec<Signal<'m>>,
        belt: Option<seam::Line<'m>>,
    }
}

record! {
    struct Compared<'m> {
        beat: VideoBeat<'m>,
        estimate: Vec<Signal<'m>>,
        contrast: Vec<Signal<'m>>,
        belt: Option<seam::Line<'m>>,
    }
}

record! {
    /// The beat's pixels are its foreground.
    struct Decided<'m> {
        beat: VideoBeat<'m>,
        estimate: Vec<Signal<'m>>,
        change: Vec<Signal<'m>>,
    }
}

pub fn describe<'m>(stage: Background, m: &'m Module, input: Pixels<'m>) -> Pixels<'m> {
    let beat = latched(m, input);
    let updated = Stream::new(
        "updated",
        m.wire("updates", 1),
        m.wire("updated", ESTIMATE_BITS * stage.format.lanes),
    );
    let blended = held(stage, "blended", blend(stage, m, beat, updated));
    let estimated = held(stage, "estimated", blended.map(|own| estimate(m, own)));
    let compared = held(stage, "compared", estimated.map(|own| compare(m, own)));
    let decided = held(stage, "decided", compared.map(|own| decide(m, own)));

    m.section("Step 5: the new estimates wait for the next line.");
    let Decided { estimate, change, .. } = decided.payload.clone();
    let sums =
        estimate.into_iter().zip(change).map(|(own, change)| own + change.sext(ESTIMATE_BITS));
    updated.payload.assign(m.concat(sums));
    updated.valid.assign(decided.moves());
    decided.map(|own| own.beat)
}

fn held<'m, T: Record<'m>>(stage: Background, name: &str, step: Stream<'m, T>) -> Stream<'m, T> {
    if stage.is_pipelined() { step.registered(name) } else { step.map(|own| own.named(name)) }
}

fn blend<'m>(
    stage: Background,
    m: &'m Module,
    beat: Pixels<'m>,
    updated: Stream<'m, Signal<'m>>,
) -> Stream<'m, Blended<'m>> {
    m.section(
        "Step 1: the beat's place, and the estimates above it. Dark objects become light ones.",
    );
    let steps = beat.moves().named("steps");
    beat.map(|mut beat| {
        let VideoBeat { starts_frame, ends_line, .. } = beat;
        let dark = beat.controls.take(Control::Dark);
        let levels = (beat.pixels ^ dark.repeat(beat.pixels.width())).named("levels");
        let inputs = seam::Inputs { steps, starts_frame, ends_line, dark };
        let seam = stage.is_belt.then(|| m.instance("seam", seam::part(stage), inputs));
        let restarts = seam.as_ref().map_or(starts_frame, |seam| seam.restarts);
        let [after_line, in_first, in_second] =
            ["after_line", "in_first_line", "in_second_line"].map(|name| m.reg(name, 1));
        let starts_line = (starts_frame | after_line).named("starts_line");
        let is_first_line = (restarts | in_first).named("is_first_line");
        let is_second_line = (!restarts & in_second).named("is_second_line");
        m.when(steps, || {
            after_line.set(ends_line);
            in_first.set(is_first_line & !ends_line);
            in_second.set(ends_line.mux(is_first_line, is_second_line));
        });
        let above = m.instance(
            "above",
            line::part(stage),
            line::Inputs { steps, starts_line, ends_line, updated },
        );
        let inputs = first_line::Inputs {
            steps,
            restarts,
            starts_line,
            is_first: is_first_line,
            level: levels.low(8),
        };
        Blended {
            beat: VideoBeat { pixels: levels, ..beat },
            smoothed: above.smoothed.fields(ESTIMATE_BITS),
            ground: m.instance("top", first_line::part(stage), inputs).ground,
            is_first_line,
            is_second_line,
            belt: seam.map(|seam| seam.line),
        }
    })
}

fn estimate<'m>(m: &'m Module, blended: Blended<'m>) -> Estimated<'m> {
    m.section("Step 2: the estimate. The first line is its own, and the second's is no lighter than the ground.");
    let Blended { beat, smoothed, ground, is_first_line, is_second_line, belt } = blended;
    let choose = |(level, smoothed): (Signal<'m>, Signal<'m>)| {
        let is_lowered = is_second_line & ground.le(whole_levels(smoothed));
        let fresh = is_first_line.mux(level, ground).scaled(FRACTION_BITS);
        (is_first_line | is_lowered).mux(fresh, smoothed)
    };
    Estimated {
        estimate: beat.pixels.fields(8).into_iter().zip(smoothed).map(choose).collect(),
        beat,
        belt,
    }
}

fn compare<'m>(m: &'m Module, Estimated { beat, estimate, belt }: Estimated<'m>) -> Compared<'m> {
    m.section("Step 3: the contrast, which is signed.");
    let pairs = beat.pixels.fields(8).into_iter().zip(&estimate);
    let contrast = pairs.map(|(level, &own)| level.zext(9) - whole_levels(own).zext(9)).collect();
    Compared { beat, estimate, contrast, belt }
}

fn decide<'m>(
    m: &'m Module,
    Compared { mut beat, estimate, contrast, belt }: Compared<'m>,
) -> Decided<'m> {
    m.section(
        "Step 4: the foreground, and the signed change of each estimate in 16ths of a level.",
    );
    let threshold = beat.controls.take(Control::Threshold);
    let rise =
        m.parameter("RISE", 10, RISE as u64).note("under an object with over twice the threshold");
    let fall = -m.parameter("STEEPEST_FALL", 10, STEEPEST_FALL as u64);
    let judge = |(lane, contrast): (usize, Signal<'m>)| {
        let (is_darker, size) = (contrast.msb(), contrast.low(8));
        let is_lit = (!is_darker & size.ge(threshold)).named(&format!("is_lit_{lane}"));
        let is_strong = size.zext(9).gt(threshold.scaled(1));
        let rises = belt.map_or(is_strong, |line| is_strong | line.heals);
        // A negative number is below -2^k unless its bits from k up are all ones.
        let is_steep = is_darker & !size.slice((STEEPEST_FALL / GAIN).ilog2() as usize..8).all();
        let follows = is_steep.mux(fall, contrast.scaled(GAIN.ilog2() as usize));
        (belt.map_or(is_lit, |line| is_lit | line.is_cut), is_lit.mux(rises.mux(rise, 0), follows))
    };
    let (lit, change): (Vec<_>, _) = contrast.into_iter().enumerate().map(judge).unzip();
    Decided { beat: VideoBeat { pixels: m.concat(lit), ..beat }, estimate, change }
}

fn whole_levels(estimate: Signal<'_>) -> Signal<'_> {
    estimate.slice(FRACTION_BITS..ESTIMATE_BITS)
}
