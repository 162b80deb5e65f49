//! The ten words.

use super::gauge::Lengths;
use super::shifted_up;
use super::sweep::Segment;
use crate::circuits::Pair;
use crate::geometry::measures::Measures;
use crate::hdl::{Part, Stream, record};
use crate::protocols::schema::Form;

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

const SUMMARY: &str = "\
Sends the measures, a word in each cycle. For a single point, every number is 0 and every vertex \
is that point.";

pub fn part<'m>() -> Part<'m, Inputs<'m>, Stream<'m, Word<'m>>> {
    Part::new("measure_report", SUMMARY, |m, inputs: Inputs<'m>| {
        let Inputs { starts, is_point, point, twice_area, feret_ends, lengths, edge } = inputs;
        let (schema, ends) =
            (Measures::schema(), |own: Segment<'m>| m.concat([own.from.word(), own.to.word()]));
        let values = schema.signals(&[
            ("twice_area", twice_area),
            ("feret", lengths.feret),
            ("feret_ends", ends(feret_ends)),
            ("width", lengths.width),
            ("along", lengths.along),
            ("across", lengths.across),
            ("edge", ends(edge)),
        ]);

        let valid = m.reg_reset("out_valid", 1, 0);
        let turn = m.reg("turn", schema.end()).note("one-hot: the word on offer");
        let of_hull = turn
            .fields(1)
            .into_iter()
            .zip(values)
            .map(|(turn, (_, word))| (turn & !is_point, word));
        let vertices = schema.placed().filter(|(_, field)| field.form == Form::TwoPoints);
        let vertex_turns = vertices.flat_map(|(at, _)| [turn.bit(at), turn.bit(at + 1)]);
        let of_point = (is_point & m.or(vertex_turns), point.word());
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
