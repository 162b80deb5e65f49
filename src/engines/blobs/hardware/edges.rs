//! Video in: thresholds the pixels, checks the frame's shape, and keeps the beats that matter.

use super::Code;
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Module, Part, Record, Sender, Signal, Stream, record};

const SUMMARY: &str = "\
Thresholds video, and finds where each line changes between background and foreground.

A beat is passed on if it has such an edge, or if it ends a line or breaks a frame. Beats outside \
a frame are dropped. Each frame's `min_pixels` leaves on a stream of its own.";

record! {
    #[derive(Copy)]
    pub struct Pixels<'m> {
        /// a byte for each pixel, leftmost lowest
        levels,
        starts_frame,
        ends_line,
        /// these three count only with `starts_frame`
        threshold,
        dark,
        min_pixels,
    }
}

record! {
    #[derive(Copy)]
    pub struct Edges<'m>(shape: Shape) {
        /// the frame before this beat was cut short
        restarts = 1,
        /// a bit for each pixel that differs from the one before it
        lanes = shape.lanes,
        /// in beats
        column = shape.column_bits(),
        /// what follows this beat
        mark = Mark::bits(),
    }
}

record! {
    pub struct Found<'m> {
        edges: Stream<'m, Edges<'m>>,
        min_pixels: Stream<'m, Signal<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Pixels<'m>>, Found<'m>> {
    Part::new("edges", SUMMARY, move |m, pixels| {
        let beat = latch(m, shape, pixels);
        let limit = Sender::new(m, "limit", beat.payload.min_pixels);
        let may_pass = !beat.payload.starts_frame | !limit.stream.valid;
        let beat = beat.gated("passing", may_pass);
        m.when(beat.moves() & beat.payload.starts_frame, || limit.send(beat.payload.min_pixels));
        Found { edges: differences(m, classify(m, shape, beat)), min_pixels: limit.stream }
    })
}

fn latch<'m>(m: &'m Module, shape: Shape, input: Stream<'m, Pixels<'m>>) -> Stream<'m, Pixels<'m>> {
    m.section("Stage 1: the latest beat, with the controls of its frame.");
    // One bit stands for all of `min_pixels` that no count can reach.
    let (new, count_bits) = (input.payload, bits_for(shape.pixels()));
    let beyond = new.min_pixels.slice(count_bits..new.min_pixels.width()).any();
    let new = Pixels { min_pixels: m.concat([new.min_pixels.low(count_bits), beyond]), ..new };
    let (held, valid) = (new.reg_like("beat"), m.reg_reset("beat_valid", 1, 0));
    let beat = Stream::new("beat", valid, held);
    input.ready.assign(!valid | beat.ready);
    m.when(input.ready, || {
        valid.set(input.valid);
        held.levels.set(new.levels);
        held.starts_frame.set(new.starts_frame);
        held.ends_line.set(new.ends_line);
    });
    m.when(input.moves() & new.starts_frame, || {
        held.threshold.set(new.threshold);
        held.dark.set(new.dark);
        held.min_pixels.set(new.min_pixels);
    });
    beat
}

/// The beats inside a frame. Here `lanes` still has a bit for each foreground pixel.
fn classify<'m>(
    m: &'m Module,
    shape: Shape,
    beat: Stream<'m, Pixels<'m>>,
) -> Stream<'m, Edges<'m>> {
    m.section("Stage 2: its foreground, and its place in the frame.");
    let Pixels { levels, starts_frame, ends_line, threshold, dark, .. } = beat.payload;
    let lanes = m.concat(levels.fields(8).into_iter().map(|level| level.ge(threshold) ^ dark));
    let in_frame = m.reg_reset("in_frame", 1, 0);
    let next_column = m.reg("next_column", shape.column_bits());
    let next_y = m.reg("next_y", shape.grid.y_bits());
    let column = starts_frame.mux(0, next_column).named("column");
    let y = starts_frame.mux(0, next_y).named("y");
    let last_column = m.parameter("LAST_COLUMN", column.width(), shape.line_beats() as u64 - 1);
    let last_line = m.parameter("LAST_LINE", y.width(), shape.grid.far_corner().y.into());
    let wrong_length = (ends_line ^ column.eq(last_column)).named("wrong_length");
    let ends_frame = (ends_line & y.eq(last_line)).named("ends_frame");
    let marks =
        [(wrong_length, Mark::Broken), (ends_frame, Mark::FrameEnd), (ends_line, Mark::LineEnd)];
    let mark = m.first_of(marks.map(|(holds, mark)| (holds, mark.code(m))), Mark::None.code(m));

    let lit = Sender::new(m, "lit", Edges::zeros(m, shape));
    beat.ready.assign(lit.room);
    m.when(beat.moves() & (starts_frame | in_frame), || {
        lit.send(Edges { restarts: starts_frame & in_frame, lanes, column, mark });
        in_frame.set(!wrong_length & !ends_frame);
        next_column.set(ends_line.mux(0, column + 1));
        next_y.set(y + ends_line.zext(y.width()));
    });
    lit.stream
}

fn differences<'m>(m: &'m Module, lit: Stream<'m, Edges<'m>>) -> Stream<'m, Edges<'m>> {
    m.section("The edges. A beat that breaks its line has none.");
    let Edges { restarts, lanes, mark, .. } = lit.payload;
    let has_mark = (!Mark::None.is_in(mark)).named("has_mark");
    let in_run = m.reg_reset("in_run", 1, 0).note("the line so far ends in foreground");
    m.when(lit.moves(), || in_run.set(lanes.msb() & !has_mark));
    let before = m.concat([in_run & !restarts, lanes]).low(lanes.width());
    let lanes = (lanes ^ before).gated(!Mark::Broken.is_in(mark)).named("changes");
    let matters = lit.valid & (restarts | lanes.any() | has_mark);
    let edges = Stream::new("edges", matters, Edges { lanes, ..lit.payload });
    lit.ready.assign(edges.ready);
    edges
}
