//! A pipeline of three stages around the neurons.

use super::LATENCY;
use crate::circuits::ranknet::{Comparands, neuron};
use crate::circuits::{AnswerWord, Answers, Requests};
use crate::hdl::{Layout, Module, Stream};
use crate::protocols::ranks::RankFormat;

pub(super) fn describe<'m>(
    format: RankFormat,
    m: &'m Module,
    requests: Requests<'m>,
) -> Answers<'m> {
    let RankFormat { inputs, bits } = format;
    m.section("A spare register catches the vector that enters as the pipeline stalls.");
    let vectors = requests.map(|beat| beat.data.low(inputs * bits)).with_spare("spare");

    m.section("The whole pipeline stalls together.");
    let occupied = m.reg_reset("occupied", LATENCY as usize, 0).note("a bit for each stage");
    let (valid, ready) = (occupied.msb(), m.wire("ranks_ready", 1));
    let advance = (!valid | ready).named("advance");
    vectors.ready.assign(advance);
    let values = m.reg("values", inputs * bits);
    m.when(advance, || {
        values.set(vectors.payload);
        occupied.set(m.concat([vectors.valid, occupied.low(occupied.width() - 1)]));
    });

    m.section("One neuron for each value, connected to all of them.");
    let neurons = m.array("neuron", inputs, neuron(), |neuron| Comparands {
        advance,
        values,
        own: neuron.slice(values),
    });
    let data = neurons.side_by_side().rank.zext(format.bus_width(format.rank_bits()));
    let payload = AnswerWord { data, last: m.constant(1, 1), ..AnswerWord::zeros(m, 1) };
    Stream { payload, valid, ready }
}
