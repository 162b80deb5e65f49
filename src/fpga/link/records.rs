//! Requests as the records of frames, and replies as output beats.

use std::ops::Range;

use super::frame::LONGEST_PAYLOAD;
use crate::cosim::StreamPorts;
use crate::engines::protocol::{Beat, Protocol, Request};
use crate::hdl::Bits;

/// The bit of a record's control byte that asks for an answer. The other seven count repeats.
const AWAITS_ANSWER: u8 = 0x80;
const MOST_REPEATS: u8 = 0x7f;

pub const ANSWER_BEAT_BYTES: usize = 5;

/// What one frame carries after its header.
pub struct Batch {
    /// The first and the last may be partial.
    pub records: Vec<u8>,
    /// The requests that end in it, and whose answers its reply holds.
    pub answered: Range<usize>,
}

/// `requests` in as few frames as hold them. Equal beats in a row share a record.
pub fn batches(protocol: Protocol, ports: StreamPorts, requests: &[Request]) -> Vec<Batch> {
    let beat_bytes = ports.request_bits().div_ceil(8);
    let (mut stream, mut request_ends) = (Vec::new(), Vec::new());
    for request in requests {
        let mut beats =
            protocol.request_beats(request).map(|beat| plain(protocol, beat)).peekable();
        while let Some(beat) = beats.next() {
            let mut repeats = 0;
            while repeats < MOST_REPEATS && beats.next_if_eq(&beat).is_some() {
                repeats += 1;
            }
            stream.push(if beats.peek().is_none() { repeats | AWAITS_ANSWER } else { repeats });
            let word = ports.pack_request(&beat);
            stream.extend((0..beat_bytes).map(|byte| word.field(8 * byte, 8) as u8));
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

/// The stimulus varies its foreground pixels on purpose, which would defeat the repeats.
fn plain(protocol: Protocol, mut beat: Beat) -> Beat {
    if let Protocol::Video(format) = protocol {
        for low in (0..format.lanes).map(|lane| 8 * lane) {
            beat.data.set_field(low, 8, beat.data.field(low, 8).min(1));
        }
    }
    beat
}

/// The `count` packets of a reply, if that is exactly what it holds.
pub fn packets(ports: StreamPorts, reply: &[u8], count: usize) -> Option<Vec<Vec<Beat>>> {
    let (words, []) = reply.as_chunks::<ANSWER_BEAT_BYTES>() else {
        return None;
    };
    let beat = |bytes: &[u8; ANSWER_BEAT_BYTES]| {
        ports.unpack_answer(&Bits::from_fields(8 * bytes.len(), 8, bytes.map(u64::from)))
    };
    let beats: Vec<Beat> = words.iter().map(beat).collect();
    let packets: Vec<_> = beats.split_inclusive(|beat| beat.last).map(<[Beat]>::to_vec).collect();
    (packets.len() == count && beats.last().is_none_or(|beat| beat.last)).then_some(packets)
}
