//! TSPLIB: `KEY : value` lines, then sections of numbered nodes.

use super::collect::{Sink, check_count};
use super::number::Notation;
use super::options::Columns;
use super::text::{content_lines, quoted};
use super::{axes, limits, on_line};
use crate::error::{Error, Result};

/// The sections with coordinates, best first.
const SECTIONS: [&str; 2] = ["NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"];

pub fn matches(text: &str) -> bool {
    let mut top = content_lines(text).take(64).map(|(_, line)| keyword(line).0);
    top.any(|key| SECTIONS.contains(&key) || key == "EDGE_WEIGHT_TYPE")
}

fn keyword(line: &str) -> (&str, &str) {
    let (key, value) = line.split_once(':').unwrap_or((line, ""));
    (key.trim(), value.trim())
}

pub fn parse(text: &str, columns: Option<&Columns>, sink: &mut dyn Sink) -> Result<()> {
    let find = |wanted| content_lines(text).find(|(_, line)| keyword(line).0 == wanted);
    let (start, _) = SECTIONS.into_iter().find_map(find).ok_or_else(|| {
        Error::input("this TSPLIB file has no coordinates; it needs a NODE_COORD_SECTION")
    })?;
    let ends_section = |line| {
        let key = keyword(line).0;
        key == "EOF" || key.ends_with("_SECTION")
    };
    let nodes = content_lines(text)
        .skip_while(|&(line, _)| line <= start)
        .take_while(|&(_, content)| !ends_section(content));

    let (mut values, mut found) = (Vec::new(), 0);
    for (line, content) in nodes {
        let here = |error| on_line(line, error);
        values.clear();
        for word in content.split_whitespace().take(limits::COLUMNS) {
            values.push(Notation::PLAIN.parse(word).map_err(here)?);
        }
        let coordinates = &values[1..];
        let [x, y] = axes::of_tuple(columns, coordinates.len()).map_err(here)?;
        sink.push([coordinates[x], coordinates[y]]).map_err(here)?;
        found += 1;
    }
    let Some((line, content)) = find("DIMENSION") else {
        return Ok(());
    };
    let stated = keyword(content).1;
    match stated.parse() {
        Ok(count) => check_count(line, count, found),
        Err(_) => Err(on_line(line, format!("{} is not a count", quoted(stated)))),
    }
}
