//! Pairs edges into runs.

use super::Code;
use super::edges::Edges;
use crate::circuits::position_of;
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::hdl::{Layout, Module, Part, Sender, Signal, Stream, record};

const SUMMARY: &str = "\
Pairs the edges of a line into runs, and follows the runs with the line's mark.

A beat takes a cycle for each of these in turn: the mark of a frame that it cuts short, its edges, \
the end of a run that reaches the border, and its own mark.";

record! {
    /// A run, or a mark.
    #[derive(Copy)]
    pub struct Token<'m>(shape: Shape) {
        /// none for a run
        mark = Mark::bits(),
        /// the run's first column
        start = shape.grid.x_bits(),
        /// the column after its last
        end = shape.length_bits(),
    }
}

pub fn part<'m>(shape: Shape) -> Part<'m, Stream<'m, Edges<'m>>, Stream<'m, Token<'m>>> {
    Part::new("runs", SUMMARY, move |m, beats: Stream<'m, Edges<'m>>| {
        m.section("What is left to do for the beat: a bit for each step, the first lowest.");
        let (beat, tokens) = (beats.payload, Sender::new(m, "token", Token::zeros(m, shape)));
        let steps = m.reg_reset("steps", shape.lanes + 3, 0);
        let (column, mark) = (m.reg("column", shape.column_bits()), m.reg("mark", Mark::bits()));
        let later = without_lowest(m, steps).named("later");
        let has_step = steps.any().named("has_step");
        let is_free = (tokens.room | !has_step).named("is_free");
        beats.ready.assign(is_free & !later.any());
        m.when(beats.moves(), || {
            let has_mark = !Mark::None.is_in(beat.mark);
            steps.set(m.concat([beat.restarts, beat.lanes, beat.reaches_border, has_mark]));
            column.set(beat.column);
            mark.set(beat.mark);
        })
        .else_when(tokens.room, || steps.set(later));

        m.section("This step.");
        let step = (steps & !later).named("step");
        let (restarts, at_border, marks) = (step.bit(0), step.bit(shape.lanes + 1), step.msb());
        let is_edge = (!restarts & !marks).named("is_edge");
        let lane = (shape.lanes > 1).then(|| position_of(step.slice(1..shape.lanes + 1)));
        let x = m.concat(lane.into_iter().chain([column])).resize(shape.grid.x_bits()).named("x");
        let (in_run, start) = (m.reg_reset("in_run", 1, 0), m.reg("start", x.width()));
        let width = m.parameter("WIDTH", shape.length_bits(), shape.grid.width().into());
        let token = Token {
            mark: restarts.mux(Mark::Broken.code(m), marks.mux(mark, Mark::None.code(m))),
            start,
            end: at_border.mux(width, x.zext(width.width())),
        };
        m.when(has_step & tokens.room, || {
            in_run.set(is_edge & !in_run);
            start.set(x);
            m.when(in_run | !is_edge, || tokens.send(token));
        });
        tokens.stream
    })
}

fn without_lowest<'m>(m: &'m Module, bits: Signal<'m>) -> Signal<'m> {
    let higher = (1..bits.width()).map(|index| bits.bit(index) & bits.low(index).any());
    m.concat([m.constant(1, 0)].into_iter().chain(higher))
}
