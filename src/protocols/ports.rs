//! The payload ports of a core's two streams, and the beats that cross them.

use std::ops::Range;

use super::Status;
use crate::geometry::Point;
use crate::hdl::Bits;

/// One transfer on either stream. A core may lack the ports of some fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Beat {
    pub data: Bits,
    pub last: bool,
    pub user: u8,
    /// The values of the [side ports](Bus::side), first lowest.
    pub side: Bits,
}

impl Beat {
    pub fn new(data: Bits, last: bool, user: u8) -> Self {
        Self { data, last, user, side: Bits::zero(0) }
    }

    /// The lowest 32 bits of its data.
    pub fn word(&self) -> u32 {
        self.data.field(0, 32) as u32
    }

    pub fn point(&self) -> Point {
        Point::from_word(self.word())
    }
}

#[derive(Clone, Debug)]
pub struct Port {
    pub name: &'static str,
    pub width: usize,
    /// Its comment in the Verilog, and its meaning in the data sheet.
    pub note: String,
}

impl Port {
    pub fn new(name: &'static str, width: usize, note: impl Into<String>) -> Self {
        Self { name, width, note: note.into() }
    }
}

/// The payload of one stream. Benches and the board link pack its ports in this order, first
/// lowest.
#[derive(Clone, Debug)]
pub struct Bus {
    pub data: Port,
    /// Without it, every beat is a packet.
    pub last: Option<Port>,
    pub user: Option<Port>,
    /// Further inputs that are sampled with a beat, such as `s_axis_tkeep`.
    pub side: Vec<Port>,
}

#[derive(Clone, Debug)]
pub struct Ports {
    pub request: Bus,
    pub answer: Bus,
}

impl Bus {
    /// `m_axis` ports for words with a status, and the notes of `tdata`, `tlast` and `tuser`.
    pub fn of_words(data: &str, last: &str, user: &str) -> Self {
        Self {
            data: Port::new("m_axis_tdata", 32, data),
            last: Some(Port::new("m_axis_tlast", 1, last)),
            user: Some(Port::new("m_axis_tuser", Status::BITS, user)),
            side: Vec::new(),
        }
    }

    pub fn ports(&self) -> impl Iterator<Item = &Port> {
        [&self.data].into_iter().chain(&self.last).chain(&self.user).chain(&self.side)
    }

    /// The width of a packed beat.
    pub fn bits(&self) -> usize {
        self.ports().map(|port| port.width).sum()
    }

    /// The same in whole bytes.
    pub fn bytes(&self) -> usize {
        self.bits().div_ceil(8)
    }

    /// Each port's name, and its bits in a packed beat.
    pub fn fields(&self) -> Vec<(&'static str, Range<usize>)> {
        let mut end = 0;
        let field = |port: &Port| {
            end += port.width;
            (port.name, end - port.width..end)
        };
        self.ports().map(field).collect()
    }

    /// Whether the packed beat `word` ends its packet, in Verilog.
    pub fn is_last(&self, word: &str) -> String {
        self.last.as_ref().map_or("1".to_owned(), |_| format!("{word}[{}]", self.data.width))
    }

    /// The `tuser` of the packed beat `word`, in Verilog.
    pub fn user_of(&self, word: &str) -> String {
        match self.widths() {
            [_, _, 0] => "1'b0".to_owned(),
            [data, last, user] => format!("{word}[{}+:{user}]", data + last),
        }
    }

    pub fn pack(&self, beat: &Beat) -> Bits {
        let [data, last, user] = self.widths();
        let mut word = beat.data.slice(0, self.bits());
        word.set_field(data, last, beat.last.into());
        word.set_field(data + last, user, beat.user.into());
        for low in (0..beat.side.width()).step_by(64) {
            let width = (beat.side.width() - low).min(64);
            word.set_field(data + last + user + low, width, beat.side.field(low, width));
        }
        word
    }

    pub fn unpack(&self, word: &Bits) -> Beat {
        let [data, last, user] = self.widths();
        Beat {
            data: word.slice(0, data),
            last: last == 0 || word.field(data, 1) == 1,
            user: word.field(data + last, user) as u8,
            side: word.slice(data + last + user, self.bits() - data - last - user),
        }
    }

    /// Of `tdata`, `tlast` and `tuser`.
    fn widths(&self) -> [usize; 3] {
        let width = |port: &Option<Port>| port.as_ref().map_or(0, |port| port.width);
        [self.data.width, width(&self.last), width(&self.user)]
    }
}
