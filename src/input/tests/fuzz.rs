//! A seeded mutation fuzzer over every reader. `HULLGEN_FUZZ_CASES` lengthens the run.

use std::panic::catch_unwind;

use fastrand::Rng;

use super::{containers, formats, images, options, parse, scripts, tables, tools, video};
use crate::input::{Content, Options, script};

const FLAGS: [&str; 8] = [
    "--all-frames",
    "--label 1",
    "--scale 1",
    "--scale 0.3",
    "--columns 2,1",
    "--columns y,x",
    "--decimal comma",
    "--threshold 9",
];
const TOKENS: &str = "\n|\r|\t| |,|;|\"|\"\"|#| # |//|(|)|[|]|{|}|:|.|-|e|0|1|65535|65536|1e308|1e-320|\
    18446744073709551615|1,000|x|y|é|\u{feff}|\u{a0}|\u{2212}|\u{3000}|\0|null|EMPTY|POINT|\"points\":|---";

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>, donor: &[u8]) {
    let mut stretch = |length: usize| {
        let start = rng.usize(..=length);
        start..length.min(start + rng.usize(..12))
    };
    let (here, there) = (stretch(bytes.len()), stretch(donor.len()));
    let tokens: Vec<&str> = TOKENS.split('|').collect();
    let token = tokens[rng.usize(..tokens.len())].as_bytes();
    let (range, replacement) = match rng.u8(..8) {
        0 => (here, &[][..]),
        1 => (here.start..bytes.len(), &[][..]),
        2 => (here, &donor[there]),
        3 => (here, token),
        4 | 5 => (here.start..here.start, token),
        _ => (here.start..here.end.min(here.start + 1), &[rng.u8(..)][..]),
    };
    bytes.splice(range, replacement.iter().copied());
}

/// Reads a file as the command line would, and checks what must hold whatever it was.
fn exercise(bytes: &[u8], options: &Options) {
    if let Ok(operations) = script::parse(&String::from_utf8_lossy(bytes)) {
        let lines: String = operations.iter().map(|operation| format!("{operation}\n")).collect();
        assert_eq!(script::parse(&lines), Ok(operations));
    }
    match parse("sample", bytes.to_vec(), options) {
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error}"),
        Ok(input) => {
            assert!(!input.notes.concat().contains(char::is_control));
            let Content::Points(points) = input.content else { return };
            let restored = points.iter().flat_map(|&point| input.placement.restore(point));
            let whole = restored.filter(serde_json::Number::is_i64).count();
            assert!(options.scale.is_some() || whole == 2 * points.len());
        }
    }
}

#[test]
fn mutated_files_are_read_or_refused_cleanly() {
    let cases = std::env::var("HULLGEN_FUZZ_CASES").map_or(20_000, |text| text.parse().unwrap());
    let texts = tables::SAMPLES
        .iter()
        .chain(formats::SAMPLES)
        .chain(tools::SAMPLES)
        .chain([&scripts::SAMPLE])
        .map(|text| text.as_bytes().to_vec());
    let fixtures = ["shape", "labels", "fax", "tiff"].into_iter().flat_map(images::fixtures_in);
    let fixtures = fixtures.map(|path| std::fs::read(path).unwrap()).chain(containers::samples());
    let corpus: Vec<Vec<u8>> =
        texts.chain(images::samples()).chain(video::samples()).chain(fixtures).collect();
    let (plain, flagged) = (options(""), FLAGS.map(options));
    let mut rng = Rng::with_seed(cases);
    for _ in 0..cases {
        let mut bytes = corpus[rng.usize(..corpus.len())].clone();
        for _ in 0..rng.u8(1..5) {
            let donor = &corpus[rng.usize(..corpus.len())];
            mutate(&mut rng, &mut bytes, donor);
        }
        let options = flagged.get(rng.usize(..3 * FLAGS.len())).unwrap_or(&plain);
        let survived = catch_unwind(|| exercise(&bytes, options)).is_ok();
        assert!(survived, "b\"{}\" with {options:?}", bytes.escape_ascii());
    }
}
