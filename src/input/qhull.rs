//! qhull's input format, as `rbox` writes it: the dimension, the count, then the coordinates.

use super::collect::{Sink, check_count};
use super::number::{Notation, is_number};
use super::options::Columns;
use super::text::content_lines;
use super::{axes, limits, on_line};
use crate::error::Result;

/// The first two lines: each one's position in the file, and the number on it.
pub struct Heading {
    dimension: (usize, usize),
    count: (usize, usize),
}

impl Heading {
    pub fn of(text: &str) -> Option<Self> {
        let mut lines = content_lines(text);
        let ((first_line, first), (second_line, second)) = (lines.next()?, lines.next()?);
        let mut words = first.split_whitespace();
        let dimension = words.next()?.parse().ok()?;
        let count = second.parse().ok()?;
        // Only a remark, such as the command that made the file, may follow the dimension.
        let alone = !words.next().is_some_and(is_number);
        (alone && (2..=limits::COLUMNS).contains(&dimension))
            .then_some(Self { dimension: (first_line, dimension), count: (second_line, count) })
    }
}

pub fn parse(
    text: &str,
    heading: Heading,
    columns: Option<&Columns>,
    sink: &mut dyn Sink,
) -> Result<()> {
    let ((first_line, dimension), (count_line, count)) = (heading.dimension, heading.count);
    let [x, y] = axes::of_tuple(columns, dimension).map_err(|error| on_line(first_line, error))?;
    limits::check_point_count(count).map_err(|error| on_line(count_line, error))?;

    let (mut point, mut found, mut last_line) = (Vec::new(), 0, count_line);
    for (line, content) in content_lines(text).skip(2) {
        let here = |error| on_line(line, error);
        for word in content.split_whitespace().take_while(|w| !w.starts_with('#')) {
            point.push(Notation::PLAIN.parse(word).map_err(here)?);
            if point.len() == dimension {
                sink.push([point[x], point[y]]).map_err(here)?;
                point.clear();
                found += 1;
            }
        }
        last_line = line;
    }
    if !point.is_empty() {
        let cause = format!("the last point lacks some of its {dimension} coordinates");
        return Err(on_line(last_line, cause));
    }
    check_count(count_line, count, found)
}
