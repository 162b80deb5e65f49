//! Pairs edges into runs.

use super::Code;
use super::edges::Edges;
use crate::engines::blobs::codes::Mark;
use crate::engines::blobs::shape::Shape;
use crate::geometry::bits_for;
use crate::hdl::{Module, Part, Signal, Stream, record};

const SUMMARY: &str = "\
Pairs the edges of a line into runs, and follows the runs with the line's mark.

A beat takes a cycle to load, and then a cycle for each of these in turn: the mark of a frame that \
it cuts short, its edges, the end of a run that reaches the border, and its own mark.";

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
        m.section("What is left of the beat.");
        let restarts = m.reg_reset("restarts", 1, 0);
        let lanes = m.reg_reset("lanes", shape.lanes, 0);
        let mark = m.reg_reset("mark", Mark::bits(), Mark::None as u64);
        let column = m.reg("column", shape.column_bits());
        let has_edge = lanes.any().named("has_edge");
        let has_mark = (!Mark::None.is_in(mark)).named("has_mark");
        beats.ready.assign(!(restarts | has_edge | has_mark));
        let x = first_edge(m, lanes, column).resize(shape.grid.x_bits()).named("x");

        m.section("The next token.");
        let in_run = m.reg_reset("in_run", 1, 0);
        let start = m.reg("start", x.width());
        let ends_run = (in_run & (has_edge | !Mark::Broken.is_in(mark))).named("ends_run");
        let width = m.parameter("WIDTH", shape.length_bits(), shape.grid.width().into());
        let token = Token {
            mark: restarts.mux(Mark::Broken.code(m), ends_run.mux(Mark::None.code(m), mark)),
            start,
            end: has_edge.mux(x.zext(width.width()), width),
        };
        let tokens = Stream::new("token", restarts | has_edge.mux(in_run, has_mark), token);

        m.when(beats.moves(), || {
            restarts.set(beats.payload.restarts);
            lanes.set(beats.payload.lanes);
            column.set(beats.payload.column);
            mark.set(beats.payload.mark);
        })
        .else_when(tokens.ready & restarts, || {
            restarts.set(0);
            in_run.set(0);
        })
        .else_when(tokens.ready & has_edge, || {
            lanes.set(without_lowest(m, lanes));
            in_run.set(!in_run);
            start.set(x);
        })
        .else_when(tokens.ready & has_mark, || {
            in_run.set(0);
            m.when(!ends_run, || mark.set(Mark::None.code(m)));
        });
        tokens
    })
}

/// The column of the pixel in the lowest of `lanes`.
fn first_edge<'m>(m: &'m Module, lanes: Signal<'m>, column: Signal<'m>) -> Signal<'m> {
    let last = lanes.width() - 1;
    if last == 0 {
        return column;
    }
    let case = |lane: usize| (lanes.bit(lane), m.constant(bits_for(last as u64), lane as u64));
    m.concat([m.first_of((0..last).map(case), last).named("lane"), column])
}

fn without_lowest<'m>(m: &'m Module, lanes: Signal<'m>) -> Signal<'m> {
    let higher = (1..lanes.width()).map(|lane| lanes.bit(lane) & lanes.low(lane).any());
    m.concat([m.constant(1, 0)].into_iter().chain(higher))
}
