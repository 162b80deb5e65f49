//! Video in: checks the frame's shape, and keeps the beats that matter.

use super::Code;
use crate::circuits::VideoBeat;
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Layout, Module, Part, Sender, Signal, Stream, record};
use crate::protocols::Control;

const SUMMARY: &str = "\
Finds where each line changes between background and foreground.

A beat is passed on if it has such an edge, or if it ends a line or breaks a frame. Beats outside \
a frame are dropped. Each frame's `min_pixels` leaves on a stream of its own.";

record! {
    #[derive(Copy)]
    pub struct Edges<'m>(shape: Shape) {
        /// the frame before this beat was cut short
        restarts = 1,
        /// a bit for each pixel that differs from the one before it
        lanes = shape.lanes,
        /// a run ends with the line's last pixel
        reaches_border = 1,
        /// in beats
        column = shape.column_bits(),
        /// what follows this beat
        mark = Mark::bits(),
    }
}

record! {
    /// What holds for a whole frame.
    #[derive(Copy)]
    pub struct Frame<'m> {
        min_pixels,
        /// beats were dropped since the frame before
        follows_gap: Option<Signal<'m>>,
    }
}

record! {
    pub struct Found<'m> {
        edges: Stream<'m, Edges<'m>>,
        frame: Stream<'m, Frame<'m>>,
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, VideoBeat<'m>>, Found<'m>> {
    Part::new("edges", SUMMARY, move |m, mut beat: Stream<'m, VideoBeat<'m>>| {
        m.section("The frame's `min_pixels`. One bit stands for all that no count can reach.");
        let (asked, count_bits) =
            (beat.payload.controls.take(Control::MinPixels), bits_for(shape.pixels()));
        let min_pixels =
            m.concat([asked.low(count_bits), asked.slice(count_bits..asked.width()).any()]);
        let follows_gap = shape.is_continuous.then(|| m.reg_reset("follows_gap", 1, 0));
        let frame = Frame { min_pixels, follows_gap };
        let (limit, starts_frame) = (Sender::new(m, "limit", frame), beat.payload.starts_frame);
        let beat = beat.gated("passing", !starts_frame | !limit.stream.valid);
        m.when(beat.moves() & starts_frame, || limit.send(frame));
        let moves = beat.moves();
        let (lit, in_frame) = classify(m, shape, beat);
        if let Some(follows_gap) = follows_gap {
            let has_frame = m.reg_reset("has_frame", 1, 0).note("one has begun since the reset");
            m.when(moves, || {
                has_frame.set(has_frame | starts_frame);
                follows_gap.set(has_frame & !starts_frame & !in_frame);
            });
        }
        Found { edges: differences(m, lit), frame: limit.stream }
    })
}

/// The beats inside a frame, and whether one is under way. Here `lanes` still has a bit for each foreground pixel.
fn classify<'m>(
    m: &'m Module,
    shape: Shape,
    beat: Stream<'m, VideoBeat<'m>>,
) -> (Stream<'m, Edges<'m>>, Signal<'m>) {
    m.section("The beat's place in the frame.");
    let VideoBeat { pixels: lanes, starts_frame, ends_line, .. } = beat.payload;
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
        let reaches_border = ends_line & !wrong_length & lanes.msb();
        lit.send(Edges { restarts: starts_frame & in_frame, lanes, reaches_border, column, mark });
        in_frame.set(!wrong_length & !ends_frame);
        next_column.set(ends_line.mux(0, column + 1));
        next_y.set(y + ends_line.zext(y.width()));
    });
    (lit.stream, in_frame)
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
