//! Drives a [`Reader`] from serde's events.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use smallvec::SmallVec;

use super::reader::{EXPECTED_POINT, Reader, Role};
use super::value::Value;
use crate::input::limits;

/// One value of a document.
pub struct Node<'r, 'a> {
    reader: &'r mut Reader<'a>,
    role: Role,
    depth: usize,
}

impl<'r, 'a> Node<'r, 'a> {
    pub fn root(reader: &'r mut Reader<'a>) -> Self {
        Self { reader, role: Role::Holder, depth: 1 }
    }

    fn child(&mut self, role: Role) -> Node<'_, 'a> {
        Node { reader: self.reader, role, depth: self.depth + 1 }
    }

    /// A list holds either the members of one tuple or further points, never both.
    fn list<'de, A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Value<'de>, A::Error> {
        limits::check_nesting(self.depth).map_err(de::Error::custom)?;
        let names = self.role == Role::Names;
        let inner = if names { Role::Scalar } else { Role::Holder };
        let mut members = SmallVec::<[Value; 4]>::new();
        let mut points = None;
        while let Some(value) = list.next_element_seed(self.child(inner))? {
            match value {
                Value::Points(count) => *points.get_or_insert(0) += count,
                member => members.push(member),
            }
            limits::check_column_count(members.len()).map_err(de::Error::custom)?;
            if points.is_some() && !members.is_empty() {
                return Err(de::Error::custom(EXPECTED_POINT));
            }
        }
        let value = match points {
            _ if names => self.reader.name_tuples(&members).map(|()| Value::Other),
            None if !members.is_empty() => self.reader.tuple(&members).map(|()| Value::Points(1)),
            _ => Ok(Value::Points(points.unwrap_or(0))),
        };
        value.map_err(de::Error::custom)
    }

    fn object<'de, A: MapAccess<'de>>(mut self, mut object: A) -> Result<Value<'de>, A::Error> {
        limits::check_nesting(self.depth).map_err(de::Error::custom)?;
        let mut keys = SmallVec::<[Cow<str>; 4]>::new();
        let mut values = SmallVec::<[Value; 4]>::new();
        while let Some(Value::Text(key)) = object.next_key_seed(self.child(Role::Scalar))? {
            limits::check_column_count(keys.len() + 1).map_err(de::Error::custom)?;
            let role = self.reader.role_of(&key);
            self.reader.shapes.enter(&key);
            let value = object.next_value_seed(self.child(role))?;
            values.push(self.reader.shapes.leave(&key, value));
            keys.push(key);
        }
        let count = self.reader.object(&keys, &values);
        count.map(Value::Points).map_err(de::Error::custom)
    }
}

/// Gathers the values that `next` yields as one coordinate of many points.
fn series<'de, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<Value<'de>>, E>,
) -> Result<Value<'de>, E> {
    let mut series = Vec::new();
    while let Some(value) = next()? {
        limits::check_point_count(series.len() + 1).map_err(E::custom)?;
        series.push(value.coordinate().map_err(E::custom)?);
    }
    Ok(Value::Series(series))
}

impl<'de> DeserializeSeed<'de> for Node<'_, '_> {
    type Value = Value<'de>;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Value<'de>, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Node<'_, '_> {
    type Value = Value<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("points")
    }

    fn visit_unit<E>(self) -> Result<Value<'de>, E> {
        Ok(Value::Other)
    }

    fn visit_bool<E>(self, _: bool) -> Result<Value<'de>, E> {
        Ok(Value::Other)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value<'de>, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value<'de>, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value<'de>, E> {
        Ok(Value::Number(number))
    }

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Value<'de>, E> {
        Ok(Value::Text(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'de>, E> {
        Ok(Value::Text(Cow::Owned(text.to_owned())))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Value<'de>, A::Error> {
        match self.role {
            Role::Holder | Role::Names => self.list(list),
            Role::Axis => series(|| list.next_element_seed(self.child(Role::Scalar))),
            Role::Scalar => IgnoredAny.visit_seq(list).map(|_| Value::Other),
        }
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Value<'de>, A::Error> {
        match self.role {
            Role::Holder => self.object(object),
            // pandas writes a column as an object keyed by row.
            Role::Axis => series(|| match object.next_key::<IgnoredAny>()? {
                Some(_) => object.next_value_seed(self.child(Role::Scalar)).map(Some),
                None => Ok(None),
            }),
            Role::Scalar | Role::Names => IgnoredAny.visit_map(object).map(|_| Value::Other),
        }
    }
}
