//! Frames on the host: a flag, the escaped payload and checksum, and a flag.

use crc::{CRC_32_ISO_HDLC, Crc};

pub const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// The board's FIFO takes 511 bytes, with the checksum.
pub const LONGEST_PAYLOAD: usize = 507;

pub const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;
const ESCAPED_BIT: u8 = 0x20;

pub fn encode(payload: &[u8]) -> Vec<u8> {
    let mut line = vec![FLAG];
    for &byte in payload.iter().chain(&CHECKSUM.checksum(payload).to_le_bytes()) {
        match byte {
            FLAG | ESCAPE => line.extend([ESCAPE, byte ^ ESCAPED_BIT]),
            _ => line.push(byte),
        }
    }
    line.push(FLAG);
    line
}

/// The payload of the bytes between two flags, if they are intact.
pub fn decode(line: &[u8]) -> Option<Vec<u8>> {
    let (mut line, mut bytes) = (line.iter(), Vec::new());
    while let Some(&byte) = line.next() {
        bytes.push(if byte == ESCAPE { line.next()? ^ ESCAPED_BIT } else { byte });
    }
    let (payload, checksum) = bytes.split_last_chunk()?;
    (CHECKSUM.checksum(payload).to_le_bytes() == *checksum).then(|| payload.to_vec())
}
