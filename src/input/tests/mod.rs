//! Files as they come, read through the same door as the command line uses.

mod containers;
mod formats;
mod fuzz;
mod images;
mod labels;
mod placing;
mod scripts;
mod tables;
mod thresholds;
mod tiffs;
mod tools;
mod video;

use clap::Parser;

use super::source::Source;
use super::{Content, Input, Inputs, Options};
use crate::error::{ErrorKind, Result};

/// What most of the samples hold.
const POINTS: &str = "(1, 2) (30, 4) (5, 60)";

fn options(flags: &str) -> Options {
    #[derive(Parser)]
    struct Command {
        #[command(flatten)]
        options: Options,
    }
    Command::parse_from(["hullgen"].into_iter().chain(flags.split_whitespace())).options
}

fn open(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Inputs> {
    super::recognise(name, Source::new(name, std::io::Cursor::new(bytes), 0)?, options)
}

/// The only input of a file, or its first frame.
fn parse(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Input> {
    open(name, bytes, options)?.next().unwrap()
}

fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Input> {
    parse("sample", bytes.as_ref().to_vec(), &options(flags))
}

/// The points in the file's own units, or the error.
fn outcome(bytes: impl AsRef<[u8]>, flags: &str) -> String {
    let input = match read(bytes, flags) {
        Ok(input) => input,
        Err(error) => return error.to_string(),
    };
    let points = match input.content {
        Content::Points(points) => points,
        Content::Mask(mask) => mask.points().collect(),
    };
    let restored = points.iter().map(|&point| input.placement.restore(point));
    restored.map(|[x, y]| format!("({x}, {y})")).collect::<Vec<_>>().join(" ")
}

fn notes(bytes: impl AsRef<[u8]>, flags: &str) -> Vec<String> {
    read(bytes, flags).unwrap().notes
}

/// Each case is a file, the flags, and what it must read as.
#[track_caller]
fn assert_read<'a>(cases: impl IntoIterator<Item = (&'a str, &'a str, &'a str)>) {
    let wrong: Vec<_> = (cases.into_iter())
        .map(|(text, flags, expected)| (text, outcome(text, flags), expected))
        .filter(|(_, found, expected)| found != expected)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Each case is a file, the flags, and a part of the message that must refuse it.
#[track_caller]
fn assert_refused<B: AsRef<[u8]>>(cases: &[(B, &str, &str)]) {
    let refused = |bytes, flags, part| {
        read(bytes, flags).is_err_and(|error| {
            error.kind() == ErrorKind::Input && error.to_string().contains(part)
        })
    };
    let wrong: Vec<_> = (cases.iter())
        .filter(|(bytes, flags, part)| !refused(bytes, flags, *part))
        .map(|(bytes, flags, part)| (outcome(bytes, flags), part))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
