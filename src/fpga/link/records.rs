//! Requests as the records of frames, and replies as output beats.

use std::ops::Range;

use super::frame::LONGEST_PAYLOAD;
use crate::hdl::Bits;
use crate::protocols::{Beat, Bus, Protocol, Request};

/// The bit of a record's control byte that asks for an answer. The other seven count repeats.
const AWAITS_ANSWER: u8 = 0x80;
const MOST_REPEATS: u8 = 0x7f;

/// What one frame carries after its header.
pub struct Batch {
    /// The first and the last may be partial.
    pub records: Vec<u8>,
    /// The requests that end in it, and whose answers its reply holds.
    pub answered: Range<usize>,
}

/// `requests` in as few frames as hold them. Equal beats in a row share a record.
pub fn batches(protocol: &Protocol, requests: &[Request]) -> Vec<Batch> {
    let bus = protocol.ports().request;
    let (mut stream, mut request_ends) = (Vec::new(), Vec::new());
    for request in requests {
        let mut beats = protocol.takes.beats(request).peekable();
        while let Some(beat) = beats.next() {
            let mut repeats = 0;
            while repeats < MOST_REPEATS && beats.next_if_eq(&beat).is_some() {
                repeats += 1;
            }
            stream.push(if beats.peek().is_none() { repeats | AWAITS_ANSWER } else { repeats });
            let word = bus.pack(&beat);
            stream.extend((0..bus.bytes()).map(|byte| word.field(8 * byte, 8) as u8));
        }
        request_ends.push(stream.len());
    }
    // The header takes one byte of a payload.
    let room = LONGEST_PAYLOAD - 1;
    let ended_by = |frames: usize| request_ends.partition_point(|&end| end <= frames * room);
    let batch = |(index, records): (usize, &[u8])| Batch {
        records: records.to_vec(),
        answered: ended_by(index)..ended_by(index + 1),
    };
    stream.chunks(room).enumerate().map(batch).collect()
}

/// The beats of a reply, if it holds a whole number of them.
pub fn beats(bus: &Bus, reply: &[u8]) -> Option<Vec<Beat>> {
    let beat = |bytes: &[u8]| {
        bus.unpack(&Bits::from_fields(8 * bytes.len(), 8, bytes.iter().map(|&byte| byte.into())))
    };
    reply.len().is_multiple_of(bus.bytes()).then(|| reply.chunks(bus.bytes()).map(beat).collect())
}
