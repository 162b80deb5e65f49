//! A frame's answer: a record for each blob, and then a trailer.

use crate::geometry::Point;
use crate::geometry::blobs::Blob;
use crate::protocols::schema::{Column, Field, Schema, field};
use crate::protocols::{Answer, Beat, Role, Status, Word};

/// The highest four bits of a record's first word, and of the trailer.
pub const RECORD_TAG: u32 = 1;
pub const TRAILER_TAG: u32 = 2;
pub const TAG_SHIFT: usize = 28;

/// The bits of the trailer's count of records. The status lies above them.
pub const COUNT_BITS: usize = 24;

#[rustfmt::skip]
const FIELDS: &[Field<Blob>] = &[
    field!("pixels", Number, Some(Column::Count("pixels")), "the number of pixels", |blob| blob.pixels),
    field!("least", Point, Some(Column::Place(["min_x", "min_y"])), "the least x and y of its pixels", |blob| blob.bounds[0]),
    field!("greatest", Point, Some(Column::Place(["max_x", "max_y"])), "their greatest x and y", |blob| blob.bounds[1]),
    field!("sum_x", Wide, Some(Column::Mean("centroid_x", 0)), "the sum of their x", |blob| blob.sums[0]),
    field!("sum_y", Wide, Some(Column::Mean("centroid_y", 1)), "the sum of their y", |blob| blob.sums[1]),
];

/// The fields between a record's first word and its vertices.
pub fn header() -> Schema<Blob> {
    Schema { start: 1, fields: FIELDS.iter().collect() }
}

/// The data sheet's table of words.
pub fn table() -> String {
    format!(
        "| Word | Contents |\n| --- | --- |\n| 0 | `0x1000_0000 + h` |\n{}\n\
         | then | `h` vertices, counter-clockwise with y up (clockwise on a screen) |\n\
         | trailer | `0x2000_0000 + (status << 24) + records`, the count modulo 2^24 |",
        header().rows()
    )
}

/// What a packet says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    /// In the order sent, and each hull from the vertex that was sent first.
    pub blobs: Vec<Blob>,
    pub status: Status,
}

pub fn record(blob: &Blob) -> Vec<Word> {
    let (first, header) = (RECORD_TAG << TAG_SHIFT | blob.hull.len() as u32, header());
    let words = [first].into_iter().chain(header.write(blob));
    let words = words.map(|data| Word::new(data, Status::Ok, Role::Data));
    words.chain(Word::vertices(&blob.hull)).collect()
}

pub fn trailer(status: Status, records: usize) -> Word {
    let count = (records % (1 << COUNT_BITS)) as u32;
    let data = TRAILER_TAG << TAG_SHIFT | u32::from(status.code()) << COUNT_BITS | count;
    let mut word = Word::new(data, status, Role::Data);
    word.beat.last = true;
    word
}

/// The words of the record that starts with `first`, if one does.
pub fn record_length(first: &Beat) -> Option<usize> {
    let vertices = first.word().checked_sub(RECORD_TAG << TAG_SHIFT)?;
    (1..1 << 16).contains(&vertices).then_some(header().end() + vertices as usize)
}

/// `beats` with their roles, as far as they are records.
pub fn with_roles(beats: Vec<Beat>) -> Answer {
    let (mut answer, mut start) = (Answer::of_beats(beats, Role::Data), 0);
    while let Some(length) = answer.words.get(start).and_then(|word| record_length(&word.beat)) {
        for (word, index) in answer.words[start..].iter_mut().zip(1..=length).skip(header().end()) {
            word.role = if index == length { Role::LastVertex } else { Role::Vertex };
        }
        start += length;
    }
    answer
}

/// The whole records at the start of `answer`, which has no measures.
pub fn records(answer: &Answer) -> Vec<Blob> {
    let (mut rest, header) = (&answer.words[..], header());
    let next = || {
        let record = rest.split_off(..record_length(&rest.first()?.beat)?)?;
        let data = Vec::from_iter(record.iter().map(|word| word.beat.word()));
        let hull = data[header.end()..].iter().copied().map(Point::from_word).collect();
        Some(header.read(&data, Blob { hull, ..Blob::default() }))
    };
    std::iter::from_fn(next).collect()
}

impl Packet {
    /// None unless `answer` is whole records and their trailer, and nothing else.
    pub fn read(answer: &Answer) -> Option<Self> {
        let (blobs, status) = (records(answer), answer.status()?);
        let words = blobs.iter().flat_map(record).chain([trailer(status, blobs.len())]);
        words.eq(answer.words.iter().cloned()).then_some(Self { blobs, status })
    }
}
