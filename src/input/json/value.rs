//! What the reader keeps of each value.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::input::number::Notation;

pub enum Value<'a> {
    Number(f64),
    Text(Cow<'a, str>),
    /// A list or object whose points, this many, have gone to the sink.
    Points(usize),
    /// The values under a key such as "x".
    Series(Vec<f64>),
    Other,
}

impl Value<'_> {
    pub fn coordinate(&self) -> Result<f64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Text(text) => Notation::PLAIN.parse(text.trim()),
            _ => Err(Error::input("a coordinate is not a number; fill it in or remove the point")),
        }
    }
}
