//! Leaves nothing behind when a signal ends the program: no temporary folder, no child process, and
//! no change that is half made. Only the command line calls [`watch`]; a program that uses the
//! library keeps its own signals.

#[cfg(all(unix, feature = "cli"))]
mod signals;

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(all(unix, feature = "cli"))]
pub use signals::{give_way, watch};

#[cfg(not(all(unix, feature = "cli")))]
pub fn watch() {}

#[cfg(not(all(unix, feature = "cli")))]
pub fn give_way() {}

/// Held by work that a signal must wait for. The cleaning takes both locks, and keeps them.
static BUSY: Mutex<()> = Mutex::new(());
static FOLDERS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does all of `work`, which must be short, or none of it.
pub fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _busy = lock(&BUSY);
    work()
}

/// A folder that is removed when it is dropped, or when a signal ends the program.
pub struct TemporaryFolder(PathBuf);

impl TemporaryFolder {
    pub fn new(parent: &Path, prefix: &str) -> io::Result<Self> {
        let mut folders = lock(&FOLDERS);
        // The error would name the temporary folder, which means nothing to the user.
        let folder = tempfile::Builder::new()
            .prefix(prefix)
            .tempdir_in(parent)
            .map_err(|cause| cause.kind());
        let path = folder?.keep();
        folders.insert(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for TemporaryFolder {
    fn drop(&mut self) {
        let mut folders = lock(&FOLDERS);
        _ = std::fs::remove_dir_all(&self.0);
        folders.remove(&self.0);
    }
}
