//! Schemas: the fields of a record, declared once.
//!
//! The circuit's word multiplexer, the model's words, the host's parser, the drivers' parsers, the
//! table's columns and the data sheet all follow from them.

use crate::geometry::Point;
use crate::hdl::Signal;

/// What a field's words hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Number,
    /// A number of two words, the low one first.
    Wide,
    Point,
    TwoPoints,
}

/// How a field shows in the table of blobs.
#[derive(Clone, Copy, Debug)]
pub enum Column {
    Count(&'static str),
    /// The columns of its x and y.
    Place([&'static str; 2]),
    /// Over the pixels, it is a coordinate on this axis: 0 for x, and 1 for y.
    Mean(&'static str, usize),
}

/// One field of a `T`. Its value is its words, the first lowest.
#[derive(Debug)]
pub struct Field<T> {
    /// Its name in the drivers.
    pub name: &'static str,
    pub form: Form,
    pub meaning: &'static str,
    pub column: Option<Column>,
    pub get: fn(&T) -> u64,
    pub set: fn(&mut T, u64),
}

impl<T> Field<T> {
    pub const fn words(&self) -> usize {
        if matches!(self.form, Form::Number | Form::Point) { 1 } else { 2 }
    }
}

/// Fields in the order that they are sent.
#[derive(Clone, Debug)]
pub struct Schema<T: 'static> {
    /// The words that come before them in their record.
    pub start: usize,
    pub fields: Vec<&'static Field<T>>,
}

impl<T> Schema<T> {
    /// The place in the record after the last field.
    pub fn end(&self) -> usize {
        self.start + self.fields.iter().map(|field| field.words()).sum::<usize>()
    }

    /// Each field with the place of its first word.
    pub fn placed(&self) -> impl Iterator<Item = (usize, &'static Field<T>)> + '_ {
        let fields = self.fields.iter().copied();
        fields
            .scan(self.start, |at, field| Some((std::mem::replace(at, *at + field.words()), field)))
    }

    pub fn write(&self, value: &T) -> impl Iterator<Item = u32> {
        self.fields.iter().flat_map(|field| {
            let bits = (field.get)(value);
            (0..field.words()).map(move |word| (bits >> (32 * word)) as u32)
        })
    }

    /// Fills in `value` from a record, which must reach to [`end`](Self::end).
    pub fn read(&self, record: &[u32], mut value: T) -> T {
        for (at, field) in self.placed() {
            let words = record[at..at + field.words()].iter();
            (field.set)(&mut value, words.rfold(0, |bits, &word| bits << 32 | u64::from(word)));
        }
        value
    }

    /// Each word of a circuit that has these `values` for the fields, with a name for its place.
    pub fn signals<'m>(&self, values: &[(&str, Signal<'m>)]) -> Vec<(String, Signal<'m>)> {
        let words = |field: &&Field<T>| {
            let value = values.iter().find(|(name, _)| *name == field.name);
            let (_, value) = value.expect("a circuit has a value for each field of its schema");
            let ends: &[&str] = if field.words() == 1 { &[""] } else { &["_LOW", "_HIGH"] };
            let names = ends.iter().map(|end| format!("WORD_{}{end}", field.name.to_uppercase()));
            Vec::from_iter(names.zip(value.zext(32 * field.words()).fields(32)))
        };
        self.fields.iter().flat_map(words).collect()
    }

    /// The fields' rows of a Markdown table whose columns are the word and its contents.
    pub fn rows(&self) -> String {
        let row = |(at, field): (usize, &Field<T>)| {
            let places = Vec::from_iter((at..at + field.words()).map(|at| at.to_string()));
            let order = if field.form == Form::Wide { ", low word first" } else { "" };
            format!("| {} | `{}`: {}{order} |", places.join(", "), field.name, field.meaning)
        };
        Vec::from_iter(self.placed().map(row)).join("\n")
    }
}

/// Declares a [`Field`] from the place that holds it in `$value`.
macro_rules! field {
    ($name:literal, $form:ident, $column:expr, $meaning:literal, |$value:ident| $place:expr) => {
        $crate::protocols::schema::Field {
            name: $name,
            form: $crate::protocols::schema::Form::$form,
            meaning: $meaning,
            column: $column,
            get: |$value| $crate::protocols::schema::Packed::pack($place),
            set: |$value, bits| $place = $crate::protocols::schema::Packed::unpack(bits),
        }
    };
}
pub(crate) use field;

/// A value that a field can hold.
pub trait Packed {
    fn pack(self) -> u64;
    fn unpack(bits: u64) -> Self;
}

macro_rules! packed {
    ($($type:ty: $pack:expr, $unpack:expr;)*) => {$(
        impl Packed for $type {
            fn pack(self) -> u64 {
                $pack(self)
            }

            fn unpack(bits: u64) -> Self {
                $unpack(bits)
            }
        }
    )*};
}

packed! {
    u64: u64::from, u64::from;
    u32: u64::from, |bits| bits as u32;
    Point: |point: Point| point.word().into(), |bits| Point::from_word(bits as u32);
    [Point; 2]: |[a, b]: Self| b.pack() << 32 | a.pack(), |bits| [bits, bits >> 32].map(Point::unpack);
}
