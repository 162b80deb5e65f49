//! Splits text into rows and fields.
//!
//! A CSV library would not do here: runs of spaces separate fields, comments follow data, and a
//! quote that is never closed must be an error, not a field that swallows the rows after it.

use crate::error::Result;
use crate::input::text::comment_in;
use crate::input::{limits, on_line};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Spaces,
}

impl Delimiter {
    /// Those that occur inside other kinds of table come last.
    pub const ALL: [Self; 5] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b'|'), Self::Byte(b','), Self::Spaces];

    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Spaces => byte == b' ' || byte == b'\t',
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    pub line: usize,
    /// The row's first line, trimmed.
    pub text: &'a str,
    /// Trimmed and unquoted. A comment has none.
    pub fields: Vec<&'a str>,
    /// What follows the marker, if the whole row is a comment.
    pub comment: Option<&'a str>,
}

#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    delimiter: Delimiter,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        Self { rest: text, line: 1, delimiter }
    }

    /// Fills `row` with the next row that is not blank, reusing its memory. False at the end.
    /// After an error, reading goes on from the next line.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            let source = self.rest;
            let end = memchr::memchr(b'\n', source.as_bytes()).unwrap_or(source.len());
            self.rest = source.get(end + 1..).unwrap_or("");
            row.line = self.line;
            self.line += 1;
            row.text = trim(&source[..end]);
            row.fields.clear();
            row.comment = comment_in(row.text);
            if row.comment.is_some() {
                return Ok(true);
            }
            if let Some(tuple) = inside_parentheses(row.text) {
                self.split(tuple, row)?;
            } else if !is_rule(row.text) {
                let used = self.split(source, row)?;
                if used > end {
                    self.line += source[end..used].matches('\n').count();
                    self.rest = source.get(used + 1..).unwrap_or("");
                }
            }
            if row.fields.iter().any(|field| !field.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Splits the row that `source` starts with, and returns the offset of its end.
    fn split(&self, source: &'a str, row: &mut Row<'a>) -> Result<usize> {
        let bytes = source.as_bytes();
        let spaces = self.delimiter == Delimiter::Spaces;
        let is_padding =
            |byte| Delimiter::Spaces.matches(byte) && (spaces || !self.delimiter.matches(byte));
        let ends_field = |at: usize| {
            bytes.get(at).is_none_or(|&byte| {
                byte == b'\n' || self.delimiter.matches(byte) || starts_remark(bytes, at)
            })
        };
        let mut at = 0;
        loop {
            while bytes.get(at).is_some_and(|&byte| is_padding(byte)) {
                at += 1;
            }
            let start = at;
            let mut closed = None;
            if bytes.get(at) == Some(&b'"') {
                at = closing_quote(bytes, at).ok_or_else(|| {
                    on_line(row.line, "a quote opens here and is not closed; close or remove it")
                })?;
                closed = Some(at);
            }
            while !ends_field(at) {
                at += 1;
            }
            let field = match closed {
                Some(close) if trim(&source[close + 1..at]).is_empty() => &source[start + 1..close],
                Some(close) if source[start..close].contains('\n') => {
                    let cause = "a quote opens here and runs into a later row; close or remove it";
                    return Err(on_line(row.line, cause));
                }
                _ => &source[start..at],
            };
            if !spaces || at > start {
                row.fields.push(trim(field));
            }
            limits::check_column_count(row.fields.len())
                .map_err(|error| on_line(row.line, error))?;
            match bytes.get(at) {
                Some(&byte) if self.delimiter.matches(byte) => at += 1,
                None | Some(b'\n') => return Ok(at),
                Some(_) => return Ok(source[at..].find('\n').map_or(bytes.len(), |n| at + n)),
            }
        }
    }
}

/// Also drops the invisible marks that pasting and joining files leave behind.
fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// Whether a comment starts at `at`, after data. `Part #3` and `#ff8000` are data.
fn starts_remark(bytes: &[u8], at: usize) -> bool {
    if !matches!(bytes[at], b'#' | b'/') {
        return false;
    }
    let (before, after) = bytes.split_at(at);
    let spaced = before.last().is_some_and(u8::is_ascii_whitespace);
    match after {
        [b'#', b' ', ..] | [b'/', b'/', ..] if spaced => true,
        [b'#', ..] if before.ends_with(b" ") => {
            (before.trim_ascii_end().last()).is_some_and(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// The inside of a row written as `(3, 4)`.
fn inside_parentheses(line: &str) -> Option<&str> {
    let inside = line.strip_prefix('(')?.trim_end_matches(',');
    inside.strip_suffix(')').filter(|text| !text.contains(')'))
}

/// A ruled line, as under the header of a Markdown or SQL table.
fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+|: ".contains(&byte))
        && (line.contains("---") || line.contains("==="))
}
