//! Changes many files, all or none.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Files, staging_in};

/// What has been done so far, so that it can be undone.
#[derive(Default)]
pub(super) struct Changes {
    moves: Vec<(PathBuf, PathBuf)>,
    new_folders: Vec<PathBuf>,
}

impl Changes {
    /// Writes `files` into `folder` and removes the `stale` ones, or else leaves it as it was.
    pub fn make(folder: &Path, files: &Files, stale: &[&String]) -> io::Result<()> {
        let mut changes = Self::default();
        let outcome = changes.make_folder(folder).and_then(|()| {
            let staging = staging_in(folder)?;
            changes
                .apply(folder, staging.path(), files, stale)
                .inspect_err(|_| changes.undo_moves())
        });
        if outcome.is_err() {
            changes.new_folders.iter().rev().for_each(|path| _ = fs::remove_dir(path));
            return outcome;
        }
        // Only a folder that has become empty can be removed.
        for inner in stale.iter().flat_map(|name| Path::new(name).ancestors().skip(1)) {
            if !inner.as_os_str().is_empty() {
                _ = fs::remove_dir(folder.join(inner));
            }
        }
        Ok(())
    }

    fn apply(
        &mut self,
        folder: &Path,
        staging: &Path,
        files: &Files,
        stale: &[&String],
    ) -> io::Result<()> {
        for (index, contents) in files.values().enumerate() {
            fs::write(staging.join(format!("new{index}")), contents)?;
        }
        let old_files = files.keys().chain(stale.iter().copied()).map(|name| folder.join(name));
        for (index, path) in old_files.filter(|path| path.exists()).enumerate() {
            self.rename(path, staging.join(format!("old{index}")))?;
        }
        for (index, path) in files.keys().map(|name| folder.join(name)).enumerate() {
            self.make_folder(path.parent().unwrap_or(folder))?;
            self.rename(staging.join(format!("new{index}")), path)?;
        }
        Ok(())
    }

    fn rename(&mut self, from: PathBuf, to: PathBuf) -> io::Result<()> {
        fs::rename(&from, &to)?;
        self.moves.push((from, to));
        Ok(())
    }

    fn make_folder(&mut self, path: &Path) -> io::Result<()> {
        let missing: Vec<&Path> = path
            .ancestors()
            .take_while(|path| !path.as_os_str().is_empty() && !path.exists())
            .collect();
        self.new_folders.extend(missing.into_iter().rev().map(Path::to_owned));
        fs::create_dir_all(path)
    }

    fn undo_moves(&self) {
        self.moves.iter().rev().for_each(|(from, to)| _ = fs::rename(to, from));
    }
}
