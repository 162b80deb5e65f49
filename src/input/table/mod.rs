//! CSV, TSV and other text with one point a row.

mod columns;
mod layout;
mod rows;

use super::collect::{Sink, check_count};
use super::text::{Text, counted, quoted};
use super::{Options, on_line};
use crate::error::Result;
use columns::Columns;
use layout::Layout;
use rows::{Row, Rows};

pub fn parse(
    source: Text,
    options: &Options,
    sink: &mut dyn Sink,
    notes: &mut Vec<String>,
) -> Result<()> {
    let text = source.text;
    let mut layout = Layout::of(text, options)?;
    let stated_count = layout.take_count();
    notes.extend(stated_count.map(|(line, _)| format!("took line {line} as the number of points")));
    if let [first, ..] = &layout.titles[..] {
        notes.push(format!(
            "skipped {} above the points, from line {}: {}",
            counted(layout.titles.len(), "line"),
            first.line,
            quoted(first.text)
        ));
    }
    let header = layout.header.as_ref();
    let body = layout.data.first().map(|first| {
        let columns = Columns::of(&layout, source.xyz, options, notes);
        let located = columns.map_err(|error| on_line(header.unwrap_or(first).line, error));
        located.map(|columns| (first.line, columns))
    });
    let body = body.transpose()?;

    let (mut rows, mut row) = (Rows::new(text, layout.delimiter), Row::default());
    let (mut points, mut comments, mut headers) = (0, 0, 0);
    loop {
        let split = rows.read(&mut row);
        if let Ok(false) = split {
            break;
        }
        if row.comment.is_some() {
            layout.check_comment(&row)?;
            comments += usize::from(header.is_none_or(|header| header.line != row.line));
        } else if let Some((first_line, columns)) = &body
            && row.line >= *first_line
        {
            split?;
            match columns.point(&row) {
                Err(_) if header.is_some_and(|header| header.fields == row.fields) => headers += 1,
                point => {
                    let pushed = point.and_then(|point| sink.push(point));
                    pushed.map_err(|error| on_line(row.line, error))?;
                    points += 1;
                }
            }
        }
    }
    for (count, what) in [(comments, "comment line"), (headers, "repeated header")] {
        notes.extend((count > 0).then(|| format!("skipped {}", counted(count, what))));
    }
    stated_count.map_or(Ok(()), |(line, stated)| check_count(line, stated, points))
}
