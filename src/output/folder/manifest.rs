//! The list of the files that hullgen wrote, by which it knows its own from the user's. A line is a
//! checksum, two spaces and a name; a line with only a name vouches for no contents.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};

use crc::{CRC_64_XZ, Crc};

pub(super) const FILE_NAME: &str = ".hullgen-files";

/// The checksum of each file as it was written.
pub(super) type Manifest = BTreeMap<String, Option<u64>>;

pub(super) fn checksum(contents: &[u8]) -> Option<u64> {
    Some(const { Crc::<u64>::new(&CRC_64_XZ) }.checksum(contents))
}

/// The listed files that are inside `folder`, and still there.
pub(super) fn read(folder: &Path) -> Manifest {
    let listing = fs::read_to_string(folder.join(FILE_NAME)).unwrap_or_default();
    let entries = listing.lines().map(|line| match line.split_once("  ") {
        Some((digits, name)) => (name.to_owned(), u64::from_str_radix(digits, 16).ok()),
        None => (line.to_owned(), None),
    });
    let is_inside = |name: &str| {
        Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
            && fs::symlink_metadata(folder.join(name)).is_ok_and(|entry| entry.is_file())
    };
    entries.filter(|(name, _)| is_inside(name)).collect()
}

pub(super) fn render(manifest: &Manifest) -> Vec<u8> {
    let lines = manifest.iter().map(|(name, checksum)| match checksum {
        Some(checksum) => format!("{checksum:016x}  {name}\n"),
        None => format!("{name}\n"),
    });
    lines.collect::<String>().into_bytes()
}
