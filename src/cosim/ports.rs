//! The payload ports of a core's streams, packed into one word a side for Verilog benches.

use std::ops::Range;

use crate::engines::protocol::Beat;
use crate::hdl::Bits;
use crate::hdl::netlist::Definition;

const REQUEST_PORTS: [&str; 4] = ["s_axis_tdata", "s_axis_tlast", "s_axis_tuser", "s_axis_tkeep"];
const ANSWER_PORTS: [&str; 4] = ["m_axis_tdata", "m_axis_tlast", "m_axis_tuser", "m_axis_tkeep"];

/// The widths of `tdata`, `tlast`, `tuser` and `tkeep`, which pack in that order from the lowest
/// bit. A port that the core lacks has none.
#[derive(Clone, Copy, Debug)]
pub struct StreamPorts {
    request: [usize; 4],
    answer: [usize; 4],
}

impl StreamPorts {
    pub fn of(top: &Definition) -> Self {
        let width = |name| top.port(name).map_or(0, |id| top.nodes[id].width);
        Self { request: REQUEST_PORTS.map(width), answer: ANSWER_PORTS.map(width) }
    }

    pub fn request_bits(&self) -> usize {
        self.request.iter().sum()
    }

    pub fn answer_bits(&self) -> usize {
        self.answer.iter().sum()
    }

    pub fn request_fields(&self) -> Vec<(&'static str, Range<usize>)> {
        fields(REQUEST_PORTS, self.request)
    }

    pub fn answer_fields(&self) -> Vec<(&'static str, Range<usize>)> {
        fields(ANSWER_PORTS, self.answer)
    }

    /// Whether the packed answer beat `word` ends its packet, in Verilog.
    pub fn answer_is_last(&self, word: &str) -> String {
        if self.answer[1] == 0 { "1".to_owned() } else { format!("{word}[{}]", self.answer[0]) }
    }

    pub fn pack_request(&self, beat: &Beat) -> Bits {
        pack(beat, self.request)
    }

    pub fn pack_answer(&self, beat: &Beat) -> Bits {
        pack(beat, self.answer)
    }

    pub fn unpack_answer(&self, word: &Bits) -> Beat {
        let [data, last, user, _] = self.answer;
        Beat::new(
            word.slice(0, data),
            last == 0 || word.field(data, 1) == 1,
            word.field(data + last, user) as u8,
        )
    }
}

fn fields(names: [&'static str; 4], widths: [usize; 4]) -> Vec<(&'static str, Range<usize>)> {
    let bits = |index: usize| widths[..index].iter().sum()..widths[..=index].iter().sum();
    (0..4).filter(|&index| widths[index] > 0).map(|index| (names[index], bits(index))).collect()
}

fn pack(beat: &Beat, widths: [usize; 4]) -> Bits {
    let [data, last, user, keep] = widths;
    let mut word = beat.data.slice(0, widths.iter().sum());
    word.set_field(data, last, beat.last.into());
    word.set_field(data + last, user, beat.user.into());
    (0..keep.min(beat.kept_bytes)).for_each(|byte| word.set_field(data + last + user + byte, 1, 1));
    word
}
