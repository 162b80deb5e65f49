//! The register map. The Verilog, both drivers and the data sheet are made from it.

use std::fmt;
use std::ops::Range;

use crate::protocols::{Protocol, Status};

/// "HULL" in ASCII.
pub const IDENTITY: u32 = 0x4855_4c4c;

/// A 4 KiB page, the least that an AXI interconnect gives to a device.
pub const ADDRESS_BITS: usize = 12;

/// The words of the answer FIFO.
pub const ANSWER_DEPTH: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    /// It reads back what was written.
    Both,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    pub name: &'static str,
    pub offset: u32,
    pub access: Access,
    pub meaning: &'static str,
    pub fields: Vec<Field>,
}

/// Some bits of a register. One with the name of an input of the core drives that input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: &'static str,
    pub bits: Range<usize>,
    pub reset: u32,
    pub meaning: &'static str,
}

/// How requests reach the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intake {
    /// A write for each point.
    Sets,
    /// A write for each operation.
    Operations,
    /// The core's own `s_axis` ports.
    Video,
}

#[derive(Clone, Debug)]
pub struct RegisterMap {
    pub intake: Intake,
    /// Whether the answers are blob records.
    pub has_blobs: bool,
    pub registers: Vec<Register>,
}

impl RegisterMap {
    pub fn new(protocol: &dyn Protocol) -> Self {
        use Access::{Both, Read, Write};
        let intake = match protocol.frame_beats() {
            Some(_) => Intake::Video,
            None if protocol.takes_scripts() => Intake::Operations,
            None => Intake::Sets,
        };
        let has_blobs = protocol.blob_format().is_some();
        let (is_written, has_operations) = (intake != Intake::Video, intake == Intake::Operations);

        let field = |name, bits, meaning| Field { name, bits, reset: 0, meaning };
        let status = vec![
            field(
                "has_room",
                0..1,
                if is_written { "there is room for input" } else { "always 0" },
            ),
            field("has_word", 1..2, "a word waits"),
            field("word_is_last", 2..3, "that word's `tlast`"),
            field("word_status", 4..4 + Status::BITS, "that word's `tuser`"),
        ];
        let operation = vec![field("operation", 0..3, "the `tuser` of the points sent")];
        let mut control = vec![field("irq_enable", 0..1, "`irq` is high while a word waits")];
        if has_blobs {
            control.push(field("dark", 1..2, "foreground is below the threshold"));
            let threshold = field("threshold", 8..16, "the least level that is bright");
            control.push(Field { reset: 128, ..threshold });
        }
        let min_pixels = vec![field("min_pixels", 0..32, "a smaller blob gets no record")];

        let rows = [
            (true, "ID", 0x00, Read, "identifies a hullgen core", Vec::new()),
            (true, "STATUS", 0x04, Read, "the state of both queues", status),
            (is_written, "INPUT", 0x08, Write, "sends a point", Vec::new()),
            (is_written, "INPUT_LAST", 0x0c, Write, "sends a set's last point", Vec::new()),
            (has_operations, "OPERATION", 0x10, Both, "what to do with a point", operation),
            (true, "OUTPUT", 0x14, Read, "takes the waiting word", Vec::new()),
            (true, "CONTROL", 0x18, Both, "settings", control),
            (has_blobs, "MIN_PIXELS", 0x1c, Both, "the smallest blob", min_pixels),
        ];
        let registers = rows.into_iter().filter(|row| row.0).map(
            |(_, name, offset, access, meaning, fields)| Register {
                name,
                offset,
                access,
                meaning,
                fields,
            },
        );
        Self { intake, has_blobs, registers: registers.collect() }
    }
}

impl Field {
    /// Its bits within the register.
    pub fn mask(&self) -> u32 {
        u32::MAX >> (32 - self.bits.len()) << self.bits.start
    }

    /// Whether a driver must shift it.
    pub fn is_number_among_others(&self) -> bool {
        self.bits.len() > 1 && self.bits.start > 0
    }

    /// `2` or `7:4`.
    pub fn position(&self) -> String {
        match self.bits.len() {
            1 => self.bits.start.to_string(),
            _ => format!("{}:{}", self.bits.end - 1, self.bits.start),
        }
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Read => "read",
            Self::Write => "write",
            Self::Both => "both",
        })
    }
}
