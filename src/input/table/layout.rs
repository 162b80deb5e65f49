//! Works out a table's delimiter, title and header from its first rows.

use super::rows::{Delimiter, Row, Rows};
use crate::error::{Error, Result};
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

    /// Takes the line, and the number on it, that announces how many points a bare list has.
    pub fn take_count(&mut self) -> Option<(usize, usize)> {
        let last = self.titles.last().filter(|_| self.header.is_none())?;
        let count = (last.line, last.text.parse().ok()?);
        self.titles.pop();
        Some(count)
    }

    /// Refuses a comment that is just as likely a point with a label such as `#12` or `#ff8000`.
    pub fn check_comment(&self, row: &Row<'a>) -> Result<()> {
        let doubtful = self.header.as_ref().is_some_and(|header| {
            let fits = |row: Row| {
                row.fields.len() == header.fields.len()
                    && row.fields[1..].iter().filter(|field| is_number(field)).count() >= 2
            };
            row.comment.is_some_and(|text| text.starts_with(char::is_alphanumeric))
                && axes::axis_called(header.fields[0]).is_none()
                && uncommented(row, self.delimiter).is_some_and(fits)
        });
        if !doubtful {
            return Ok(());
        }
        let cause = format!(
            "{} could be a comment or a point; put a space after the # to skip it, or quote the label to keep it",
            quoted(row.text)
        );
        Err(on_line(row.line, cause))
    }
}

struct Sample<'a> {
    delimiter: Delimiter,
    rows: Vec<Row<'a>>,
    /// A header written as a comment, as `numpy.savetxt` and gnuplot files have it.
    commented_header: Option<Row<'a>>,
    /// The first row that could not be split, by its position in `rows`.
    fault: Option<(usize, Error)>,
}

impl<'a> Sample<'a> {
    fn take(text: &'a str, delimiter: Delimiter, options: &Options) -> Self {
        let mut reader = Rows::new(text, delimiter);
        let (mut rows, mut comments, mut fault) = (Vec::new(), Vec::new(), None);
        while rows.len() < SAMPLE_ROWS {
            let mut row = Row::default();

            match reader.read(&mut row) {
                Ok(false) => break,
                Err(error) => {
                    row.fields.clear();
                    fault.get_or_insert((rows.len(), error));
                }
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
            .find(|row| row.fields.len() == width && names_axes(row, options) && !is_prose(row));
        Self { delimiter, rows, commented_header, fault }
    }

    /// How much the rows look like a table of points.
    fn score(&self, options: &Options) -> usize {
        // Spaces split any prose, so they count for less than a delimiter proper.
        let proper = usize::from(self.delimiter != Delimiter::Spaces);
        // Tabs that line up columns leave ragged rows, which runs of white space do not.
        let mut widths =
            self.rows.iter().filter(|row| is_all_numbers(row)).map(|row| row.fields.len());
        let even = widths.next().is_some_and(|first| widths.all(|width| width == first));
        let row_score = |row: &Row| match numbers_in(row) {
            0 if row.fields.is_empty() => 1,
            0 if names_axes(row, options) => 3,
            0 => proper * usize::from(row.fields.len() > 1),
            1 => usize::from(row.fields.len() > 1),
            _ if self.delimiter == Delimiter::Byte(b',') && has_decimal_commas(row) => 2,
            _ if is_all_numbers(row) => 5 + proper + 2 * usize::from(even),
            _ => 3 + proper,
        };
        self.rows.iter().map(row_score).sum()
    }

    /// The position of a header that names x and y. Of two in a row, the first is a title.
    fn named_header(&self, options: &Options) -> Option<usize> {
        let is_header = |row: &Row| numbers_in(row) < 2 && names_axes(row, options);
        let above_numbers = self.rows.iter().take_while(|row| !is_all_numbers(row)).count();
        (0..above_numbers).find(|&at| {
            let row = &self.rows[at];
            // A last row such as "x=3,y=4" heads nothing, and must not read as an empty table.
            let has_digit = (row.fields.iter())
                .any(|f| f.contains(|c: char| c.is_ascii_digit()) && axes::numbered(f).is_none());
            is_header(row) && self.rows.get(at + 1).map_or(!has_digit, |next| !is_header(next))
        })
    }

    fn into_layout(self, options: &Options) -> Result<Layout<'a>> {
        let named = self.named_header(options);
        let Self { delimiter, rows: mut titles, commented_header, fault } = self;
        if let Some(at) = named {
            let mut data = titles.split_off(at + 1);
            let header = titles.pop();
            if data.len() > 1 && is_units(&data[0]) {
                titles.push(data.remove(0));
            }
            return Ok(Layout { delimiter, titles, header, data });
        }
        let data = titles.split_off(start_of_data(&titles));
        if let Some((_, error)) = fault.filter(|&(at, _)| at < titles.len()) {
            return Err(error);
        }
        // No header marks where the points start, so a damaged first point must not pass for a title.
        let width = data.first().map(|row| row.fields.len());
        if let Some(row) = titles.iter().find(|row| width.is_none_or(|w| is_broken_point(row, w))) {
            let cause = format!(
                "expected two numbers, such as 3,4, and found {}; if it is a remark, start it with #",
                quoted(row.text)
            );
            return Err(on_line(row.line, cause));
        }
        let units = if titles.len() > 1 { titles.pop_if(|row| is_units(row)) } else { None };
        let header = titles.pop_if(|row| is_other_header(row, width.unwrap_or(0)));
        titles.extend(units);
        Ok(Layout { delimiter, titles, header: header.or(commented_header), data })
    }
}

fn uncommented<'a>(comment: &Row<'a>, delimiter: Delimiter) -> Option<Row<'a>> {
    let mut row = Row::default();
    let found = Rows::new(comment.comment?, delimiter).read(&mut row).ok()?;
    row.line = comment.line;
    (found && row.comment.is_none()).then_some(row)
}

/// Whether a name has several words besides its unit, as in the remark `y down, x right`.
fn is_prose(row: &Row) -> bool {
    let words = |field: &str| field.split(' ').filter(|word| !word.starts_with(['(', '['])).count();
    row.fields.iter().any(|field| words(field) > 1)
}

fn numbers_in(row: &Row) -> usize {
    row.fields.iter().filter(|field| is_number(field)).count()
}

fn is_all_numbers(row: &Row) -> bool {
    numbers_in(row) >= 2 && (row.fields.iter()).all(|field| field.is_empty() || is_number(field))
}

/// Cutting `1,5 2,5` at its commas leaves the field `5 2`.
fn has_decimal_commas(row: &Row) -> bool {
    let two_numbers = |field: &&str| field.contains(' ') && field.split_whitespace().all(is_number);
    row.fields.iter().any(two_numbers)
}

/// The first row with two numbers, unless it is a title such as `Frame 12 of 30` over bare numbers.
fn start_of_data(rows: &[Row]) -> usize {
    let is_title = |at: usize| {
        let (row, below) = (&rows[at], &rows[at + 1..]);
        let is_unlike =
            |next: &Row| is_all_numbers(next) && next.fields.len() + 1 < row.fields.len();
        row.text.starts_with(char::is_alphabetic)
            && !below.is_empty()
            && below.iter().all(is_unlike)
    };
    let is_data = |at: usize| numbers_in(&rows[at]) >= 2 && !is_numbered_header(&rows[at]);
    (0..rows.len()).find(|&at| is_data(at) && !is_title(at)).unwrap_or(rows.len())
}

/// pandas heads an index and unnamed columns with `,0,1`.
fn is_numbered_header(row: &Row) -> bool {
    let numbered = |(at, field): (usize, &&str)| *field == at.to_string();
    row.line == 1
        && matches!(&row.fields[..], ["", rest @ ..] if rest.len() > 1 && rest.iter().enumerate().all(numbered))
}

fn names_axes(row: &Row, options: &Options) -> bool {
    let has = |name: &String| row.fields.iter().any(|f| f.eq_ignore_ascii_case(name));
    let chosen = options.columns.as_ref();
    chosen.is_some_and(|columns| columns.0.iter().all(|name| has(name) && !is_number(name)))
        || axes::candidates(&row.fields).is_some()
}

/// A header whose names say nothing of x and y.
fn is_other_header(row: &Row, width: usize) -> bool {
    let filled = row.fields.iter().filter(|field| !field.is_empty()).count();
    filled >= 2 && (width - 1..=width).contains(&row.fields.len())
}

/// The row of units that instruments write under the header.
fn is_units(row: &Row) -> bool {
    const UNITS: [&str; 11] =
        ["-", "px", "pixel", "pixels", "nm", "um", "µm", "mm", "cm", "m", "deg"];
    let is_unit = |field: &&&str| UNITS.contains(&field.trim_matches(['(', ')', '[', ']']));
    numbers_in(row) == 0 && row.fields.iter().filter(is_unit).count() >= 2
}

/// Whether a row above data of `width` columns is more likely a damaged point than a title.
fn is_broken_point(row: &Row, width: usize) -> bool {
    const MISSING: [&str; 7] = ["nan", "na", "n/a", "#n/a", "null", "none", "inf"];
    let is_missing = |field: &&str| MISSING.contains(&field.to_lowercase().as_str());
    let has_word = row.text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 3);
    let is_count = row.text.parse::<usize>().is_ok();
    let starts_with_digit =
        row.text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    row.fields.iter().any(is_missing)
        || numbers_in(row) == 1 && row.fields.len() == width
        || starts_with_digit && !has_word && !is_count
}
