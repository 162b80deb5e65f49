//! Works out a table's delimiter, title and header from its first rows.

use super::rows::{Delimiter, Row, Rows};
use crate::error::Result;
use crate::input::number::is_number;
use crate::input::text::quoted;
use crate::input::{Options, axes, on_line};

/// Rows that are examined. Comments do not count.
const SAMPLE_ROWS: usize = 200;

/// The top of a table, split with its own delimiter.
pub struct Layout<'a> {
    pub delimiter: Delimiter,
    /// The rows above the header and the data, and any between the two.
    pub titles: Vec<Row<'a>>,
    pub header: Option<Row<'a>>,
    /// The first rows of data.
    pub data: Vec<Row<'a>>,
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str, options: &Options) -> Result<Self> {
        let mut best = Sample::take(text, Delimiter::ALL[0], options);
        for &delimiter in &Delimiter::ALL[1..] {
            let sample = Sample::take(text, delimiter, options);
            if sample.score(options) > best.score(options) {
                best = sample;
            }
        }
        best.into_layout(options)
    }
}

struct Sample<'a> {
    delimiter: Delimiter,
    rows: Vec<Row<'a>>,
    /// A header written as a comment, as `numpy.savetxt` and gnuplot files have it.
    commented_header: Option<Row<'a>>,
}

impl<'a> Sample<'a> {
    fn take(text: &'a str, delimiter: Delimiter, options: &Options) -> Self {
        let mut reader = Rows::new(text, delimiter);
        let (mut rows, mut comments) = (Vec::new(), Vec::new());
        while rows.len() < SAMPLE_ROWS {
            let mut row = Row::default();
            // A row that this delimiter cannot split has no fields; the real pass reports it.
            match reader.read(&mut row) {
                Ok(false) => break,
                Err(_) => row.fields.clear(),
                Ok(true) => {}
            }
            match row.comment {
                None => rows.push(row),
                Some(_) if rows.is_empty() && comments.len() < SAMPLE_ROWS => comments.push(row),
                Some(_) => {}
            }
        }
        let width = rows.first().map_or(0, |row| row.fields.len());
        let commented_header = (comments.iter().rev())
            .filter_map(|comment| uncommented(comment, delimiter))
            .find(|row| row.fields.len() == width && names_axes(row, options));
        Self { delimiter, rows, commented_header }
    }

    /// How much the rows look like a table of points.
    fn score(&self, options: &Options) -> usize {
        let row_score = |row: &Row| match numbers_in(row) {
            0 if names_axes(row, options) => 3,
            0 => usize::from(row.fields.len() > 1 && self.delimiter != Delimiter::Spaces),
            1 => usize::from(row.fields.len() > 1),
            _ if is_all_numbers(row) && self.delimiter != Delimiter::Spaces => 5,
            _ if is_all_numbers(row) || self.delimiter != Delimiter::Spaces => 4,
            _ => 3,
        };
        self.rows.iter().map(row_score).sum()
    }

    fn into_layout(self, options: &Options) -> Result<Layout<'a>> {
        let mut titles = self.rows;
        let mut above_numbers = titles.iter().take_while(|row| !is_all_numbers(row));
        let is_header = |(at, row): (usize, &Row)| {
            let heads = |next: &Row| numbers_in(next) > 0 || !names_axes(next, options);
            numbers_in(row) < 2 && names_axes(row, options) && titles.get(at + 1).is_none_or(heads)
        };
        let named = (above_numbers.by_ref().enumerate()).position(is_header);
        let (header, data) = if let Some(at) = named {
            let mut data = titles.split_off(at + 1);
            let header = titles.pop();
            if data.len() > 1 && is_units(&data[0]) {
                titles.push(data.remove(0));
            }
            (header, data)
        } else {
            let first = titles.iter().position(is_data).unwrap_or(titles.len());
            let data = titles.split_off(first);
            let header = titles.pop_if(|row| is_other_header(row, data.first()));
            check_titles(&titles, header.is_some() || !data.is_empty())?;
            (header.or(self.commented_header), data)
        };
        if let (Some(header), None, []) = (&header, named, &data[..]) {
            check_titles(std::slice::from_ref(header), false)?;
        }
        Ok(Layout { delimiter: self.delimiter, titles, header, data })
    }
}

fn uncommented<'a>(comment: &Row<'a>, delimiter: Delimiter) -> Option<Row<'a>> {
    let mut row = Row::default();
    let found = Rows::new(comment.comment?, delimiter).read(&mut row).ok()?;
    row.line = comment.line;
    found.then_some(row)
}

fn numbers_in(row: &Row) -> usize {
    row.fields.iter().filter(|field| is_number(field)).count()
}

fn is_all_numbers(row: &Row) -> bool {
    numbers_in(row) >= 2 && (row.fields.iter()).all(|field| field.is_empty() || is_number(field))
}

fn is_data(row: &Row) -> bool {
    // pandas heads an index and unnamed columns with ",0,1".
    let numbered = |(at, field): (usize, &&str)| *field == at.to_string();
    let pandas_header = row.line == 1
        && row.fields.first() == Some(&"")
        && row.fields[1..].iter().enumerate().all(numbered);
    numbers_in(row) >= 2 && !pandas_header
}

fn names_axes(row: &Row, options: &Options) -> bool {
    let has = |name: &String| row.fields.iter().any(|f| f.eq_ignore_ascii_case(name));
    let chosen = options.columns.as_ref();
    chosen.is_some_and(|columns| columns.0.iter().all(|name| has(name) && !is_number(name)))
        || axes::candidates(&row.fields).is_some()
}

/// A header whose names say nothing of x and y.
fn is_other_header(row: &Row, first_data: Option<&Row>) -> bool {
    let filled = row.fields.iter().filter(|field| !field.is_empty()).count();
    let wide_enough = first_data.is_none_or(|data| {
        (row.fields.len()..=row.fields.len() + 1).contains(&data.fields.len())
            || row.fields.len() > data.fields.len() && !row.text.contains(' ')
    });
    filled >= 2 && wide_enough && !is_broken_point(row)
}

/// The row of units that instruments write under the header.
fn is_units(row: &Row) -> bool {
    const UNITS: [&str; 10] = ["px", "pixel", "pixels", "nm", "um", "µm", "mm", "cm", "m", "deg"];
    let is_unit = |field: &&&str| UNITS.contains(&field.trim_matches(['(', ')', '[', ']']));
    numbers_in(row) == 0 && row.fields.iter().filter(is_unit).count() >= 2
}

/// Whether a row above the data is more likely a damaged point than a title.
fn is_broken_point(row: &Row) -> bool {
    let has_word = row.text.split(|c: char| !c.is_alphabetic()).any(|word| {
        let missing = ["nan", "na", "null", "none", "inf"];
        word.chars().count() > 3 && !missing.contains(&word.to_lowercase().as_str())
    });
    let starts_with_number = row.fields.first().is_some_and(|field| is_number(field));
    match numbers_in(row) {
        0 => !has_word && row.text.starts_with(|c: char| c.is_ascii_digit()),
        1 if row.fields.len() == 1 => false,
        1 => !has_word || starts_with_number && row.fields.len() == 2,
        _ => false,
    }
}

fn check_titles(titles: &[Row], table_follows: bool) -> Result<()> {
    match titles.iter().find(|row| !table_follows || is_broken_point(row)) {
        Some(row) => Err(on_line(
            row.line,
            format!(
                "expected two numbers, such as 3,4, and found {}; if it is a remark, start it with #",
                quoted(row.text)
            ),
        )),
        None => Ok(()),
    }
}
