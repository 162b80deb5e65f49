//! Well-known text: any number of geometries, whose vertices are the points.

use std::borrow::Cow;
use std::str::FromStr;

use wkt::Wkt;
use wkt::types::{Coord, Dimension, LineString, Polygon};

use super::collect::Sink;
use super::text::{comment_in, line_at};
use super::{limits, on_line};
use crate::error::{Error, Result};

pub fn matches(text: &str) -> bool {
    let start: String = next_geometry(text).chars().take(64).collect();
    let start = start.to_ascii_uppercase().replace(char::is_whitespace, "");
    let single = start.strip_prefix("MULTI").unwrap_or(&start);
    let shapes = ["POINT", "LINESTRING", "POLYGON"].iter();
    let has_body = |rest: &str| match rest.trim_start_matches(['Z', 'M']).as_bytes() {
        [b'(', b'(' | b')' | b'-' | b'+' | b'.' | b'0'..=b'9', ..] => true,
        body => body.starts_with(b"EMPTY") || body.starts_with(b"(EMPTY"),
    };
    start.starts_with("GEOMETRYCOLLECTION")
        || shapes.filter_map(|s| single.strip_prefix(s)).any(has_body)
}

pub fn parse(text: &str, sink: &mut dyn Sink, notes: &mut Vec<String>) -> Result<()> {
    let mut flattened = false;
    let mut rest = next_geometry(text);
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let here = |error| on_line(line_at(text.as_bytes(), offset), error);
        let (source, after) = rest.split_at(length_of_geometry(rest).map_err(here)?);
        let geometry = Wkt::from_str(&without_empty_members(source)).map_err(|cause| {
            here(Error::input(format!("the geometry that starts here is not valid WKT: {cause}")))
        })?;
        flattened |= geometry.dimension() != Dimension::XY;
        push_vertices(&geometry, sink).map_err(here)?;
        rest = next_geometry(after);
    }
    notes.extend(flattened.then(|| "read x and y, and ignored the Z and M values".to_owned()));
    Ok(())
}

/// Steps over what exports put around geometries: a column name, quotes, `SRID=4326;`, comments.
fn next_geometry(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || "\"',;".contains(c));
        let word_length = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '=');
        let (word, after) = text.split_at(word_length.unwrap_or(text.len()));
        let is_label = |label: &&str| word.eq_ignore_ascii_case(label);
        text = if comment_in(text).is_some() {
            text.split_once('\n').map_or("", |(_, below)| below)
        } else if word.starts_with("SRID=") || ["wkt", "geom", "geometry"].iter().any(is_label) {
            after
        } else {
            return text;
        };
    }
}

/// The parser reads one geometry, ignores what follows and has no limits, so its end is found here.
fn length_of_geometry(text: &str) -> Result<usize> {
    let bytes = text.as_bytes();
    let (mut depth, mut commas) = (0, 0);
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'(' => {
                depth += 1;
                limits::check_nesting(depth)?;
            }
            b')' if depth <= 1 => return Ok(at + 1),
            b')' => depth -= 1,
            b',' => {
                commas += 1;
                limits::check_geometry_size(commas + 1)?;
            }
            _ if depth == 0 && bytes[at.saturating_sub(4)..=at].eq_ignore_ascii_case(b"EMPTY") => {
                return Ok(at + 1);
            }
            _ => {}
        }
    }
    Err(Error::input(
        "the text that starts here is not a whole WKT geometry; check its parentheses",
    ))
}

/// The parser refuses `MULTIPOINT (EMPTY, (3 4))`, and an empty member has no vertex to lose.
fn without_empty_members(source: &str) -> Cow<'_, str> {
    if !source.as_bytes().windows(5).any(|word| word.eq_ignore_ascii_case(b"EMPTY")) {
        return source.into();
    }
    const REWRITES: [(&str, &str); 7] = [
        ("( ", "("),
        (", ", ","),
        (" ,", ","),
        (" )", ")"),
        (",EMPTY", ""),
        ("(EMPTY,", "("),
        ("(EMPTY)", " EMPTY"),
    ];
    let mut text = source.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_uppercase();
    while REWRITES.iter().any(|(from, _)| text.contains(from)) {
        text = REWRITES.iter().fold(text, |text, (from, to)| text.replace(from, to));
    }
    text.into()
}

fn push_vertices(geometry: &Wkt, sink: &mut dyn Sink) -> Result<()> {
    let push = |vertex: &Coord| sink.push([vertex.x, vertex.y]);
    fn of_lines(lines: &[LineString]) -> impl Iterator<Item = &Coord> {
        lines.iter().flat_map(LineString::coords)
    }
    match geometry {
        Wkt::Point(point) => point.coord().into_iter().try_for_each(push),
        Wkt::MultiPoint(multi) => {
            (multi.points().iter()).filter_map(|point| point.coord()).try_for_each(push)
        }
        Wkt::LineString(line) => line.coords().iter().try_for_each(push),
        Wkt::MultiLineString(multi) => of_lines(multi.line_strings()).try_for_each(push),
        Wkt::Polygon(polygon) => of_lines(polygon.rings()).try_for_each(push),
        Wkt::MultiPolygon(multi) => {
            (multi.polygons().iter().map(Polygon::rings)).flat_map(of_lines).try_for_each(push)
        }
        Wkt::GeometryCollection(collection) => {
            (collection.geometries().iter()).try_for_each(|part| push_vertices(part, sink))
        }
    }
}
