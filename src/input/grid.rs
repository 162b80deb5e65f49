//! An image as text with a number for each pixel, as `numpy.savetxt` and ImageJ write it.

use super::Options;
use super::image::{Picture, Samples, check_size};
use super::limits;
use super::text::content_lines;
use crate::error::Result;

/// With fewer columns, a grid of numbers is as likely a table of points.
pub const NARROWEST: usize = 8;
/// From this many, it is an image whatever its values.
pub const WIDE: usize = 32;

/// The image, if `text` is a grid that looks like a mask or that the flags take for an image.
pub fn picture(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<Option<Picture>> {
    const FEW_VALUES: usize = 16;
    let stated = options.asks_for_image();
    let (mut values, mut width) = (Vec::new(), None);
    let mut lines = content_lines(text).map(|(_, line)| line).peekable();
    let header = lines.next_if(|line| numbers_its_columns(line));
    let has_index = (header.zip(lines.peek()))
        .is_some_and(|(header, row)| cells(row).count() == cells(header).count() + 1);
    for line in lines {
        let start = values.len();
        for cell in cells(line).skip(has_index.into()) {
            match cell.parse::<f64>() {
                Ok(value) if (values.len() as u64) < limits::PIXELS => values.push(value),
                _ => return Ok(None),
            }
        }
        let length = values.len() - start;
        // Cutting "0,5;1,5" at every mark would double its columns.
        let decimal_commas =
            line.contains(',') && (line.contains([';', '\t']) || spaced_pairs(line));
        let narrow = length < if stated { 3 } else { NARROWEST };
        if *width.get_or_insert(length) != length || narrow || decimal_commas {
            return Ok(None);
        }
    }
    let Some(width) = width else { return Ok(None) };
    let height = values.len() / width;

    let mut distinct = Vec::new();
    let few = values.iter().all(|value| {
        if !distinct.contains(&value.to_bits()) {
            distinct.push(value.to_bits());
        }
        distinct.len() <= FEW_VALUES
    });
    // A table's columns may be constant too, but seldom equal to each other.
    let repeats = values.windows(2).filter(|pair| pair[0] == pair[1]).count();
    let mask = match options.columns.is_some() {
        true => few && 4 * repeats >= 3 * values.len() && is_blank_sided(&values, width),
        false => 2 * repeats >= values.len() && (few || width >= WIDE),
    };
    if !(stated || mask && height > 3) {
        return Ok(None);
    }
    let size = check_size(width as u64, height as u64, 8)?;
    notes.push(
        "read the grid of numbers as a mask, a pixel each; a row of names makes it a table"
            .to_owned(),
    );
    notes.extend(header.map(|_| "skipped the row that numbers the columns".to_owned()));
    Ok(Some(Picture::new(size, 1, Samples::Real(values))))
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';']).filter(|cell| !cell.is_empty())
}

/// pandas heads a grid with `0,1,2`, and may number the rows too.
fn numbers_its_columns(line: &str) -> bool {
    cells(line).enumerate().all(|(at, cell)| cell.parse() == Ok(at))
        && cells(line).count() >= NARROWEST
}

fn spaced_pairs(line: &str) -> bool {
    line.split(',').any(|cell| cell.trim().contains(' '))
}

/// Whether the first column is one value, so that it cannot be a coordinate worth picking.
fn is_blank_sided(values: &[f64], width: usize) -> bool {
    values.iter().step_by(width).all(|&value| value == values[0])
}
