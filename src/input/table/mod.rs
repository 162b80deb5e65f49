//! CSV, TSV and other text with one point a row.

mod columns;
mod layout;
mod rows;

use super::collect::{Sink, check_count};
use super::text::{counted, quoted};
use super::{Options, on_line};
use crate::error::Result;
use columns::Columns;
use layout::Layout;
use rows::{Row, Rows};

pub fn parse(
    text: &str,
    options: &Options,
    sink: &mut dyn Sink,
    notes: &mut Vec<String>,
) -> Result<()> {
    let layout = Layout::of(text, options)?;
    let count_line = match (&layout.header, &layout.titles[..]) {
        (None, [.., last]) => last.text.parse::<usize>().ok().map(|n| (last.line, n)),
        _ => None,
    };
    let titles = &layout.titles[..layout.titles.len() - usize::from(count_line.is_some())];
    if let [first, ..] = titles {
        notes.push(format!(
            "skipped {} above the points, from line {}: {}",
            counted(titles.len(), "line"),
            first.line,
            quoted(first.text)
        ));
    }
    let Some(first) = layout.data.first() else {
        return Ok(());
    };
    let header = layout.header.as_ref();
    let columns = Columns::of(&layout, first, options, notes)
        .map_err(|error| on_line(header.unwrap_or(first).line, error))?;

    let (mut rows, mut row) = (Rows::new(text, layout.delimiter), Row::default());
    let (mut points, mut comments, mut headers) = (0, 0, 0);
    loop {
        match rows.read(&mut row) {
            Ok(false) => break,
            _ if row.comment.is_some() => {
                comments += usize::from(header.is_none_or(|header| header.line != row.line));
            }
            _ if row.line < first.line => {}
            Err(error) => return Err(error),
            Ok(true) => match columns.point(&row) {
                Err(_) if header.is_some_and(|header| header.fields == row.fields) => headers += 1,
                point => {
                    let pushed = point.and_then(|point| sink.push(point));
                    pushed.map_err(|error| on_line(row.line, error))?;
                    points += 1;
                }
            },
        }
    }
    for (count, what) in [(comments, "comment line"), (headers, "repeated header")] {
        notes.extend((count > 0).then(|| format!("skipped {}", counted(count, what))));
    }
    count_line.map_or(Ok(()), |(line, stated)| check_count(line, stated, points))
}
