//! The ten words.

use super::gauge::Lengths;
use super::shifted_up;
use super::sweep::Segment;
use crate::circuits::Pair;
use crate::geometry::measures::Measures;
use crate::hdl::{Part, Signal, Stream, record};

record! {
    pub struct Inputs<'m> {
        /// the other inputs hold from the next cycle until the last word has left
        starts,
        /// the hull is just `point`, and the inputs after that mean nothing
        is_point,
        point: Pair<'m>,
        twice_area,
        feret_ends: Segment<'m>,
        lengths: Lengths<'m>,
        edge: Segment<'m>,
    }
}

record! {
    #[derive(Copy)]
    pub struct Word<'m> {
        data,
        is_last,
    }
}

#[derive(Clone, Copy)]
enum Entry<'m> {
    Number(Signal<'m>),
    Vertex(Pair<'m>),
}

const SUMMARY: &str = "\
Sends the measures, a word in each cycle. For a single point, every number is 0 and every vertex \
is that point.";

pub fn part<'m>() -> Part<'m, Inputs<'m>, Stream<'m, Word<'m>>> {
    Part::new("measure_report", SUMMARY, |m, inputs: Inputs<'m>| {
        let Inputs { starts, is_point, point, twice_area, feret_ends, lengths, edge } = inputs;
        let area = twice_area.zext(64);
        let entries: [_; Measures::WORDS] = [
            Entry::Number(area.low(32)),
            Entry::Number(area.slice(32..64)),
            Entry::Number(lengths.feret),
            Entry::Vertex(feret_ends.from),
            Entry::Vertex(feret_ends.to),
            Entry::Number(lengths.width),
            Entry::Number(lengths.along),
            Entry::Number(lengths.across),
            Entry::Vertex(edge.from),
            Entry::Vertex(edge.to),
        ];

        let valid = m.reg_reset("out_valid", 1, 0);
        let turn = m.reg("turn", Measures::WORDS).note("one-hot: the word on offer");
        let turns = || turn.fields(1).into_iter().zip(entries);
        let of_hull = turns().map(|(turn, entry)| match entry {
            Entry::Number(number) => (turn & !is_point, number.zext(32)),
            Entry::Vertex(vertex) => (turn & !is_point, vertex.word()),
        });
        let vertex_turns = turns().filter(|(_, entry)| matches!(entry, Entry::Vertex(_)));
        let of_point = (is_point & m.or(vertex_turns.map(|(turn, _)| turn)), point.word());
        let word = Word { data: m.one_hot(of_hull.chain([of_point])), is_last: turn.msb() };

        let words = Stream::new("out", valid, word);
        m.when(starts, || {
            valid.set(1);
            turn.set(1);
        })
        .else_when(words.moves(), || {
            valid.set(!word.is_last);
            turn.set(shifted_up(turn, m.constant(1, 0)));
        });
        words
    })
}
