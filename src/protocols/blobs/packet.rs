//! A frame's answer: a record for each blob, and then a trailer.

use crate::geometry::Point;
use crate::geometry::blobs::Blob;
use crate::protocols::{Answer, Beat, Role, Status, Word};

/// The highest four bits of a record's first word, and of the trailer.
pub const RECORD_TAG: u32 = 1;
pub const TRAILER_TAG: u32 = 2;
pub const TAG_SHIFT: usize = 28;

/// The words of a record before its vertices.
pub const HEADER_WORDS: usize = 8;

/// The bits of the trailer's count of records. The status lies above them.
pub const COUNT_BITS: usize = 24;

pub const TABLE: &str = "\
| Word | Contents |
| --- | --- |
| 0 | `0x1000_0000 + h` |
| 1 | the number of pixels |
| 2, 3 | the bounding box: the least x and y of its pixels, then the greatest, each as a point |
| 4, 5 | the sum of its pixels' x, low word first |
| 6, 7 | the sum of their y |
| then | `h` vertices, counter-clockwise with y up (clockwise on a screen) |
| trailer | `0x2000_0000 + (status << 24) + records`, the count modulo 2^24 |";

/// What a packet says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    /// In the order sent, and each hull from the vertex that was sent first.
    pub blobs: Vec<Blob>,
    pub status: Status,
}

pub fn record(blob: &Blob) -> Vec<Word> {
    let [x, y] = blob.sums.map(|sum| [sum as u32, (sum >> 32) as u32]);
    let counts = [RECORD_TAG << TAG_SHIFT | blob.hull.len() as u32, blob.pixels as u32];
    let header = [counts, blob.bounds.map(Point::word), x, y].into_iter().flatten();
    let header = header.map(|data| Word::new(data, Status::Ok, Role::Data));
    header.chain(Word::vertices(&blob.hull)).collect()
}

pub fn trailer(status: Status, records: usize) -> Word {
    let count = (records % (1 << COUNT_BITS)) as u32;
    let data = TRAILER_TAG << TAG_SHIFT | u32::from(status.code()) << COUNT_BITS | count;
    let mut word = Word::new(data, status, Role::Data);
    word.beat.last = true;
    word
}

fn data(beat: &Beat) -> u32 {
    beat.data.field(0, 32) as u32
}

/// The words of the record that starts with `first`, if one does.
pub fn record_length(first: &Beat) -> Option<usize> {
    let vertices = data(first).checked_sub(RECORD_TAG << TAG_SHIFT)?;
    (1..1 << 16).contains(&vertices).then_some(HEADER_WORDS + vertices as usize)
}

/// `beats` with their roles, as far as they are records.
pub fn with_roles(beats: Vec<Beat>) -> Answer {
    let (mut answer, mut start) = (Answer::of_beats(beats, Role::Data), 0);
    while let Some(length) = answer.words.get(start).and_then(|word| record_length(&word.beat)) {
        for (word, index) in answer.words[start..].iter_mut().zip(1..=length).skip(HEADER_WORDS) {
            word.role = if index == length { Role::LastVertex } else { Role::Vertex };
        }
        start += length;
    }
    answer
}

/// The whole records at the start of `answer`, which has no measures.
pub fn records(answer: &Answer) -> Vec<Blob> {
    let mut rest = &answer.words[..];
    let next = || {
        let record = rest.split_off(..record_length(&rest.first()?.beat)?)?;
        let word = |index: usize| u64::from(data(&record[index].beat));
        Some(Blob {
            pixels: word(1),
            bounds: [2, 3].map(|index| record[index].beat.point()),
            sums: [4, 6].map(|low| word(low + 1) << 32 | word(low)),
            hull: record[HEADER_WORDS..].iter().map(|vertex| vertex.beat.point()).collect(),
        })
    };
    std::iter::from_fn(next).collect()
}

/// The status on the last word of `answer`.
pub fn status(answer: &Answer) -> Option<Status> {
    Status::from_code(answer.words.last()?.beat.user)
}

impl Packet {
    /// None unless `answer` is whole records and their trailer, and nothing else.
    pub fn read(answer: &Answer) -> Option<Self> {
        let (blobs, status) = (records(answer), status(answer)?);
        let words = blobs.iter().flat_map(record).chain([trailer(status, blobs.len())]);
        words.eq(answer.words.iter().cloned()).then_some(Self { blobs, status })
    }
}
