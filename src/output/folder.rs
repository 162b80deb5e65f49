//! Replaces hullgen's files in a folder, all or none, and touches nothing else there.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use crate::error::{Error, Result};

/// Lists the files that hullgen wrote, so that it knows its own from the user's.
const MANIFEST: &str = ".hullgen-files";

/// Contents by path within the folder, with `/` between names.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Makes `files` hullgen's files in `folder`, and removes those of an earlier run.
pub fn replace(folder: &Path, mut files: Files) -> Result<()> {
    let owned = check(folder, &files)?;
    // What is there already and is not hullgen's stays the user's, although it is the same.
    files.retain(|name, _| owned.contains(name) || !folder.join(name).exists());
    let listing: String = files.keys().flat_map(|name| [name, "\n"]).collect();
    files.insert(MANIFEST.to_owned(), listing.into_bytes());
    let stale: Vec<&String> = owned.iter().filter(|name| !files.contains_key(*name)).collect();
    // An unchanged file keeps its date, so that builds which depend on it do not run again.
    files.retain(|name, contents| fs::read(folder.join(name)).ok().as_ref() != Some(contents));

    let mut changes = Changes::default();
    let outcome = changes.make_folder(folder).and_then(|()| {
        let staging = staging_in(folder)?;
        changes.apply(folder, staging.path(), &files, &stale).inspect_err(|_| changes.undo_moves())
    });
    if outcome.is_err() {
        changes.new_folders.iter().rev().for_each(|path| _ = fs::remove_dir(path));
    }
    outcome.map_err(|cause| Error::file("write to", folder, &cause))
}

/// Refuses to put `files` over the user's, and gives the names of hullgen's own.
pub fn check(folder: &Path, files: &Files) -> Result<BTreeSet<String>> {
    if folder.as_os_str().is_empty() || folder.exists() && !folder.is_dir() {
        return Err(Error::input(format!(
            "{folder:?} is not a folder; give --out the name of a new or existing one"
        )));
    }
    let listing = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    let stays_inside =
        |name: &&str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    let is_file =
        |name: &&str| fs::symlink_metadata(folder.join(name)).is_ok_and(|entry| entry.is_file());
    let owned: BTreeSet<String> =
        listing.lines().filter(stays_inside).filter(is_file).map(str::to_owned).collect();
    for (name, contents) in files.iter().filter(|(name, _)| !owned.contains(*name)) {
        let path = folder.join(name);
        if fs::symlink_metadata(&path).is_ok() && fs::read(&path).ok().as_ref() != Some(contents) {
            return Err(Error::input(format!(
                "{} exists and hullgen did not write it; move it away, or choose another --out folder",
                path.display()
            )));
        }
    }
    Ok(owned)
}

/// A temporary folder on the same file system as `folder`, so that moves from it are atomic.
pub(super) fn staging_in(folder: &Path) -> io::Result<TempDir> {
    // The error would name the temporary folder, which means nothing to the user.
    tempfile::Builder::new()
        .prefix(".hullgen-")
        .tempdir_in(folder)
        .map_err(|cause| cause.kind().into())
}

/// What has been done so far, so that it can be undone.
#[derive(Default)]
struct Changes {
    moves: Vec<(PathBuf, PathBuf)>,
    new_folders: Vec<PathBuf>,
}

impl Changes {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn files(entries: &[(&str, &str)]) -> Files {
        entries.iter().map(|(name, text)| (name.to_string(), text.as_bytes().to_vec())).collect()
    }

    #[test]
    fn a_failure_halfway_leaves_the_old_files_whole() {
        let folder = TempDir::new().unwrap();
        let path = |name| folder.path().join(name);
        replace(folder.path(), files(&[("a.v", "old"), ("stale.v", "old")])).unwrap();
        fs::write(path("z"), "a file where a folder is needed").unwrap();

        replace(folder.path(), files(&[("a.v", "new"), ("new/b.v", "new"), ("z/c.v", "new")]))
            .unwrap_err();
        let mut names: Vec<_> =
            fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        assert_eq!(names, [MANIFEST, "a.v", "stale.v", "z"]);
        assert_eq!(fs::read_to_string(path("a.v")).unwrap(), "old");
        assert_eq!(fs::read_to_string(path(MANIFEST)).unwrap(), "a.v\nstale.v\n");
    }

    #[test]
    fn a_manifest_reaches_nothing_outside_its_folder() {
        let outer = TempDir::new().unwrap();
        let (folder, outside) = (outer.path().join("core"), outer.path().join("notes.txt"));
        fs::create_dir(&folder).unwrap();
        fs::write(&outside, "mine").unwrap();
        fs::write(folder.join(MANIFEST), format!("../notes.txt\n{}\n", outside.display())).unwrap();
        replace(&folder, files(&[("a.v", "new")])).unwrap();
        assert!(outside.exists());
    }
}
