//! Which columns or keys hold x and y, judged by their names.

use super::options::Columns;
use super::text::{listed, quoted};
use crate::error::{Error, Result};

/// The usual names of x and of y, best first.
const NAMES: [[&[&str]; 2]; 4] = [
    [&["x", "xs"], &["y", "ys"]],
    [&["cx", "xc", "xcoord", "xpos", "posx"], &["cy", "yc", "ycoord", "ypos", "posy"]],
    [
        &["lon", "lng", "long", "longitude", "east", "easting"],
        &["lat", "latitude", "north", "northing"],
    ],
    [&["col", "cols", "column"], &["row", "rows"]],
];

/// The axis, 0 or 1, that `name` stands for with nothing added.
pub fn axis_called(name: &str) -> Option<usize> {
    (0..2).find(|&axis| NAMES.iter().any(|pair| is_one_of(name, pair[axis])))
}

fn is_one_of(name: &str, usual: &[&str]) -> bool {
    usual.iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// The words of `pos_x`, `X (px)` or `centroidX`.
fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphabetic()).flat_map(|word| {
        let mut neighbours = word.char_indices().zip(word.chars().skip(1));
        let hump = neighbours.find(|((_, a), b)| a.is_lowercase() && b.is_uppercase());
        let (head, tail) = word.split_at(hump.map_or(0, |((at, a), _)| at + a.len_utf8()));
        [head, tail]
    })
}

/// The positions of the names that could mean x, and of those that could mean y.
/// Both lists have entries, or there is no answer.
pub fn candidates(names: &[&str]) -> Option<[Vec<usize>; 2]> {
    let positions = |matches: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&i| matches(names[i])).collect()
    };
    NAMES.iter().find_map(|pair| {
        let [xs, ys] = pair.map(|usual| {
            let exact = positions(&|name| is_one_of(name, usual));
            if exact.is_empty() {
                positions(&|name| words(name).any(|word| is_one_of(word, usual)))
            } else {
                exact
            }
        });
        (!xs.is_empty() && !ys.is_empty() && xs != ys).then_some([xs, ys])
    })
}

/// The positions of x and y, if `names` has them.
pub fn named(names: &[&str]) -> Result<Option<[usize; 2]>> {
    match candidates(names) {
        None => Ok(None),
        Some([xs, ys]) if xs.len() == 1 && ys.len() == 1 => Ok(Some([xs[0], ys[0]])),
        Some(rivals) => {
            let rivals: Vec<_> = rivals.concat().iter().map(|&i| names[i]).collect();
            Err(Error::input(format!(
                "{} could all be coordinates; choose two with --columns X,Y",
                listed(&rivals)
            )))
        }
    }
}

/// The positions that `--columns` picks among `width` columns. A position wins over a name.
pub fn chosen(columns: &Columns, names: &[&str], width: usize) -> Result<[usize; 2]> {
    let [x, y] = &columns.0;
    let positions = [position(x, names, width)?, position(y, names, width)?];
    if positions[0] == positions[1] {
        return Err(Error::input("--columns names the same column twice"));
    }
    Ok(positions)
}

fn position(wanted: &str, names: &[&str], width: usize) -> Result<usize> {
    if let Ok(number) = wanted.parse::<usize>()
        && (1..=width).contains(&number)
    {
        return Ok(number - 1);
    }
    let matching = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&i| same(names[i])).collect()
    };
    let mut found = matching(&|name| name == wanted);
    if found.is_empty() {
        found = matching(&|name| name.to_lowercase() == wanted.to_lowercase());
    }
    let problem = match found[..] {
        [only] => return Ok(only),
        [] => "no column",
        _ => "more than one column",
    };
    let known = match names {
        [] => String::new(),
        _ => format!("one of {}, or ", listed(names)),
    };
    Err(Error::input(format!(
        "{problem} is called {}; --columns takes {known}a position from 1 to {width}",
        quoted(wanted)
    )))
}

/// The positions of x and y in a bare tuple of `width` coordinates.
pub fn of_tuple(columns: Option<&Columns>, width: usize) -> Result<[usize; 2]> {
    match (columns, width) {
        (Some(columns), _) => chosen(columns, &[], width),
        (None, 2) => Ok([0, 1]),
        (None, ..2) => Err(Error::input(format!("a point needs 2 coordinates, not {width}"))),
        (None, _) => Err(Error::input(format!(
            "a point has {width} coordinates here; list the points as pairs, or choose x and y by position, such as --columns 1,2"
        ))),
    }
}
