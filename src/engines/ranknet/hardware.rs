//! The top module of `ranknet`.

use super::LATENCY;
use crate::blocks::ranknet::neuron;
use crate::engines::protocol::RankFormat;
use crate::error::Result;
use crate::hdl::{Circuit, Feed, Module};

pub(super) fn circuit(format: RankFormat) -> Result<Circuit> {
    let RankFormat { inputs, bits } = format;
    let summary = format!(
        "RANKNET: ranks {inputs} unsigned values of {bits} bits. The rank of a value is the count of \
         values greater than or equal to it. A vector goes in every clock, and its ranks come out {LATENCY} cycles later."
    );
    let m = Module::new("top", summary);
    let s_data = m
        .input("s_axis_tdata", format.bus_width(bits))
        .note(format!("{bits} bits a value, first lowest"));
    let s_valid = m.input("s_axis_tvalid", 1);
    let s_ready = m.output("s_axis_tready", m.reg_reset("s_axis_tready", 1, 1));
    let m_data =
        m.output("m_axis_tdata", m.wire("m_axis_tdata", format.bus_width(format.rank_bits())));
    m_data.note(format!("{} bits a rank, first lowest", format.rank_bits()));
    let m_valid = m.output("m_axis_tvalid", m.wire("m_axis_tvalid", 1));
    let m_ready = m.input("m_axis_tready", 1);

    m.section("The whole pipeline stalls together. A spare register catches the vector that is accepted meanwhile, so that s_axis_tready comes from a flip-flop.");
    let advance = (!m_valid | m_ready).named("advance");
    let offered = s_data.low(inputs * bits);
    let [spare, values] = ["spare", "values"].map(|name| m.reg(name, offered.width()));
    let occupied = m.reg_reset("occupied", LATENCY as usize, 0).note("a bit for each stage");
    m.when(s_ready, || spare.set(offered));
    m.when(advance, || {
        values.set(s_ready.mux(offered, spare));
        occupied.set(m.concat([s_valid | !s_ready, occupied.low(occupied.width() - 1)]));
        s_ready.set(1);
    })
    .else_when(s_valid, || s_ready.set(0));
    m_valid.assign(occupied.msb());

    m.section("One neuron for each value, connected to all of them.");
    let feeds = [
        ("advance", Feed::Shared(advance)),
        ("values", Feed::Shared(values)),
        ("own", Feed::Sliced(values)),
    ];
    let neurons = m.array_by_name("neuron", &neuron(inputs, bits)?, inputs, feeds);
    m_data.assign(neurons.output("rank").zext(m_data.width()));
    m.finish()
}
