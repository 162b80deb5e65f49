//! A single output file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::interrupt::TemporaryFolder;

/// How far into an existing file to look for the mark of its kind.
const MARK_WITHIN: u64 = 4096;

/// What hullgen may replace.
#[derive(Clone, Copy, Debug)]
pub enum Content {
    Waveform,
    Plot,
    Weights,
}

/// A file that is written beside its destination, and moved there when it is complete.
pub struct PendingFile {
    destination: PathBuf,
    staging: TemporaryFolder,
}

impl PendingFile {
    /// Refuses at once a destination that cannot be written, or that holds something else.
    pub fn new(destination: &Path, content: Content) -> Result<Self> {
        let failed = |cause| Error::file("write", destination, &cause);
        let (mark, kind) = match content {
            Content::Waveform => ("$timescale", "a waveform"),
            Content::Plot => ("hullgen", "a plot from hullgen"),
            Content::Weights => ("hullgen calibrate", "a file of weights from hullgen"),
        };
        let is_replaceable = match fs::metadata(destination) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => true,
            Err(cause) => return Err(failed(cause)),
            Ok(existing) if !existing.is_file() => false,
            Ok(_) => {
                let mut start = Vec::new();
                File::open(destination)
                    .and_then(|file| file.take(MARK_WITHIN).read_to_end(&mut start))
                    .map_err(failed)?;
                start.is_empty() || memchr::memmem::find(&start, mark.as_bytes()).is_some()
            }
        };
        if !is_replaceable {
            return Err(Error::input(format!(
                "{} exists and is not {kind}; choose another name, or remove it",
                destination.display()
            )));
        }
        let folder = destination
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let staging = super::folder::staging_in(folder).map_err(failed)?;
        Ok(Self { destination: destination.to_owned(), staging })
    }

    /// Where to write the contents.
    pub fn path(&self) -> PathBuf {
        self.staging.path().join("pending")
    }

    pub fn finish(self) -> Result<()> {
        fs::rename(self.path(), &self.destination)
            .map_err(|cause| Error::file("write", &self.destination, &cause))
    }

    pub fn finish_with(self, contents: &[u8]) -> Result<()> {
        fs::write(self.path(), contents)
            .map_err(|cause| Error::file("write", &self.destination, &cause))?;
        self.finish()
    }
}
