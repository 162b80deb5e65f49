//! Video in: finds the ends of each line as it passes, and checks the frame's shape.

use super::row::{Put, Row};
use crate::geometry::{Resolution, bits_for};
use crate::hdl::{Module, Part, Signal, record};

const SUMMARY: &str = "\
Reduces each line of video to its first and last foreground pixel.

A row is put out for every line with foreground, and for the line that ends or breaks a frame. \
Beats outside a frame are dropped.";

/// A beat with its place in the frame.
struct Beat<'m> {
    valid: Signal<'m>,
    starts_frame: Signal<'m>,
    starts_line: Signal<'m>,
    ends_line: Signal<'m>,
    lit: Signal<'m>,
    column: Signal<'m>,
    y: Signal<'m>,
}

record! {
    pub struct Pixels<'m> {
        /// a beat is transferred
        accept,
        pixels,
        start_of_frame,
        end_of_line,
    }
}

pub fn part<'m>(resolution: Resolution) -> Part<'m, Pixels<'m>, Put<'m>> {
    Part::new("lines", SUMMARY, move |m, pixels| describe(m, resolution, pixels))
}

fn describe<'m>(m: &'m Module, resolution: Resolution, pixels: Pixels<'m>) -> Put<'m> {
    let lanes = pixels.pixels.width() as u64 / 8;
    let last_column = u64::from(resolution.width()) / lanes - 1;
    let beat = locate(m, pixels, bits_for(last_column), resolution.y_bits());

    m.section("Stage 2: the line's ends so far.");
    let x_bits = resolution.x_bits();
    let (left, right) = (m.reg("left", x_bits), m.reg("right", x_bits));
    let seen = m.reg("seen", 1).note("the line has foreground");
    let seen_before = (seen & !beat.starts_line).named("seen_before");
    let (first_x, last_x) = outer_pixels(m, &beat, x_bits);
    m.when(beat.valid, || {
        seen.set(seen_before | beat.lit.any());
        m.when(!seen_before, || left.set(first_x));
        m.when(beat.lit.any(), || right.set(last_x));
    });

    m.section("Stage 2: the frame's shape.");
    let in_frame = m.reg_reset("in_frame", 1, 0);
    let last_column = m.parameter("LAST_COLUMN", beat.column.width(), last_column);
    let last_line = m.parameter("LAST_LINE", beat.y.width(), resolution.far_corner().y.into());
    let counts = (beat.valid & (beat.starts_frame | in_frame)).named("beat_counts");
    let wrong_length = (beat.ends_line ^ beat.column.eq(last_column)).named("wrong_length");
    let ends_frame = (wrong_length | (beat.ends_line & beat.y.eq(last_line))).named("ends_frame");
    m.when(counts, || in_frame.set(!ends_frame));
    let line_done = (counts & beat.ends_line).delayed_reset("line_done");
    let frame_done = (counts & ends_frame).delayed_reset("frame_done");
    let broken = wrong_length.delayed("broken");

    m.section(
        "An early start closes the old frame from stage 1, in place of any row of that frame in \
         stage 2. So the new frame's first beat keeps its own turn.",
    );
    let early_start = (beat.valid & beat.starts_frame & in_frame).named("early_start");
    let faulty = (broken | early_start).named("row_faulty");
    let has_ends = (seen & !faulty).named("has_ends");
    let row = Row {
        y: beat.y.delayed("row_y"),
        left,
        right,
        has_left: has_ends,
        has_right: has_ends,
        last: frame_done | early_start,
        faulty,
    };
    Put { valid: (line_done & seen) | frame_done | early_start, row }
}

fn locate<'m>(m: &'m Module, inputs: Pixels<'m>, column_bits: usize, y_bits: usize) -> Beat<'m> {
    let Pixels { accept, pixels, start_of_frame, end_of_line } = inputs;
    m.section("Stage 1: the latest beat and its place in the frame.");
    let beat = Beat {
        valid: accept.delayed_reset("beat_valid"),
        starts_frame: start_of_frame.delayed("beat_starts_frame"),
        starts_line: m.reg("beat_starts_line", 1),
        ends_line: m.reg("beat_ends_line", 1),
        lit: m.concat(pixels.fields(8).into_iter().map(Signal::any)).delayed("beat_lit"),
        column: m.reg("beat_column", column_bits).note("in beats"),
        y: m.reg("beat_y", y_bits),
    };
    let new_line = (start_of_frame | beat.ends_line).named("new_line");
    m.when(accept, || {
        beat.starts_line.set(new_line);
        beat.ends_line.set(end_of_line);
        beat.column.set(new_line.mux(0, beat.column + 1));
        m.when(start_of_frame, || beat.y.set(0))
            .else_when(beat.ends_line, || beat.y.set(beat.y + 1));
    });
    beat
}

/// The columns of the beat's first and last foreground pixel, if it has any.
fn outer_pixels<'m>(m: &'m Module, beat: &Beat<'m>, x_bits: usize) -> (Signal<'m>, Signal<'m>) {
    let lanes = beat.lit.width();
    if lanes == 1 {
        return (beat.column, beat.column);
    }
    let lane_bits = bits_for(lanes as u64 - 1);
    let case = |lane: usize| (beat.lit.bit(lane), m.constant(lane_bits, lane as u64));
    let first = m.first_of((0..lanes - 1).map(case), lanes - 1).named("first_lane");
    let last = m.first_of((1..lanes).rev().map(case), 0).named("last_lane");
    let x = |lane| if x_bits == lane_bits { lane } else { m.concat([lane, beat.column]) };
    (x(first), x(last))
}
