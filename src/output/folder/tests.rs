use tempfile::TempDir;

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
    assert_eq!(names, [manifest::FILE_NAME, "a.v", "stale.v", "z"]);
    assert_eq!(fs::read_to_string(path("a.v")).unwrap(), "old");
    assert!(manifest::read(folder.path()).keys().eq(["a.v", "stale.v"]));
}

#[test]
fn a_manifest_reaches_nothing_outside_its_folder() {
    let outer = TempDir::new().unwrap();
    let (folder, outside) = (outer.path().join("core"), outer.path().join("notes.txt"));
    fs::create_dir(&folder).unwrap();
    fs::write(&outside, "mine").unwrap();
    fs::write(folder.join(manifest::FILE_NAME), format!("../notes.txt\n{}\n", outside.display()))
        .unwrap();
    replace(&folder, files(&[("a.v", "new")])).unwrap();
    assert!(outside.exists());
}

const CORE: [(&str, &str); 3] = [("eye.core", "eye"), ("rtl/eye.v", "one"), ("hullgen.toml", "1")];
const BUILT: [(&str, &str); 2] = [("eye.bin", "bits"), ("build/yosys.log", "at noon")];

/// The core with `changes` laid over it.
fn core(changes: &[(&str, &str)]) -> Files {
    files(&[&CORE, changes].concat())
}

/// What a backup holds, besides its own two files.
fn saved(folder: &Path, kept: Kept) -> Vec<(String, String)> {
    let backup = kept.backup.map(|backup| (folder.join(backup.folder), backup.files));
    let (backup, names) = backup.unwrap_or_default();
    let read = |name: String| (name.clone(), fs::read_to_string(backup.join(name)).unwrap());
    names.into_iter().map(read).collect()
}

fn texts(files: Files) -> Vec<(String, String)> {
    files.into_iter().map(|(name, bytes)| (name, String::from_utf8(bytes).unwrap())).collect()
}

#[test]
fn a_backup_is_made_only_of_what_new_settings_cannot_replace() {
    let rebuilt = [BUILT[0], ("build/yosys.log", "at one")];
    let renamed = files(&[("ear.core", "ear"), ("rtl/ear.v", "one"), ("hullgen.toml", "2")]);
    let cases = [
        (core(&[("rtl/eye_part.v", "")]), core(&[("rtl/eye.v", "two")]), false),
        (core(&BUILT), core(&rebuilt), false),
        (core(&[]), core(&BUILT), false),
        (core(&[]), renamed, true),
        (core(&BUILT), core(&[("rtl/eye.v", "two")]), true),
        (core(&BUILT), core(&[("eye.bin", "other bits"), BUILT[1]]), true),
        (core(&BUILT), core(&rebuilt[1..]), true),
        (core(&BUILT[1..]), core(&[("rtl/eye.v", "two")]), true),
    ];
    for (old, new, is_saved) in cases {
        let folder = TempDir::new().unwrap();
        replace(folder.path(), old.clone()).unwrap();
        let kept = replace(folder.path(), new.clone()).unwrap();
        assert_eq!(saved(folder.path(), kept), if is_saved { texts(old) } else { Vec::new() });
        assert!(manifest::read(folder.path()).keys().eq(new.keys()));
    }
}

#[test]
fn a_build_stays_while_its_core_does() {
    let folder = TempDir::new().unwrap();
    replace(folder.path(), core(&BUILT)).unwrap();
    assert_eq!(replace(folder.path(), core(&[])).unwrap().in_place, ["build/yosys.log", "eye.bin"]);
    let kept = replace(folder.path(), core(&[("rtl/eye.v", "two")])).unwrap();
    assert_eq!(saved(folder.path(), kept), texts(core(&BUILT)));
    assert!(!folder.path().join("build").exists());
}

#[test]
fn each_edit_gets_a_backup_of_its_own() {
    let folder = TempDir::new().unwrap();
    replace(folder.path(), core(&[])).unwrap();
    for edit in ["first", "second"] {
        fs::write(folder.path().join("rtl/eye.v"), edit).unwrap();
        let kept = replace(folder.path(), core(&[])).unwrap();
        assert_eq!(saved(folder.path(), kept), texts(files(&[("rtl/eye.v", edit)])));
    }
    let first = folder.path().join("hullgen-backup-1/rtl/eye.v");
    assert_eq!(fs::read_to_string(first).unwrap(), "first");
}

#[test]
fn an_edit_that_one_run_accepts_is_saved_by_the_next() {
    let (folder, commented) = (TempDir::new().unwrap(), [("hullgen.toml", "1 # mine")]);
    replace(folder.path(), core(&[])).unwrap();
    fs::write(folder.path().join("hullgen.toml"), commented[0].1).unwrap();
    assert!(replace(folder.path(), core(&commented)).unwrap().backup.is_none());
    let kept = replace(folder.path(), core(&[("hullgen.toml", "2")])).unwrap();
    assert_eq!(saved(folder.path(), kept), texts(files(&commented)));
}

#[test]
fn a_manifest_without_checksums_vouches_for_nothing() {
    let folder = TempDir::new().unwrap();
    replace(folder.path(), core(&[])).unwrap();
    fs::write(folder.path().join(manifest::FILE_NAME), "eye.core\nhullgen.toml\nrtl/eye.v\n")
        .unwrap();
    let kept = replace(folder.path(), core(&[("rtl/eye.v", "two")])).unwrap();
    assert_eq!(saved(folder.path(), kept), texts(files(&[CORE[1]])));
}
