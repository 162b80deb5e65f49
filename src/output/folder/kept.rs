//! What a run keeps of an earlier one, and how it says so.

use std::collections::BTreeSet;
use std::path::Path;

use super::Files;
use crate::output::config;

/// How many files a remark names.
const NAMED_FILES: usize = 4;

/// The old files that new settings cannot make again, by their paths within the folder.
#[derive(Debug, Default)]
pub struct Kept {
    /// The results of a build whose core has not changed.
    pub in_place: Vec<String>,
    pub backup: Option<Backup>,
}

#[derive(Debug)]
pub struct Backup {
    /// Its name, inside the folder.
    pub folder: String,
    pub files: BTreeSet<String>,
    reasons: Vec<String>,
}

impl Backup {
    /// The backup that is needed before the `lost` files, some of them `edited`, are replaced by
    /// `new` ones or removed. A core or a build is saved whole, with all of the `old` files.
    pub(super) fn plan(
        folder: &Path,
        old: &Files,
        new: &Files,
        lost: &[&String],
        edited: &[&String],
    ) -> Option<Self> {
        let is_removed = |name: &str| !new.contains_key(name);
        let core =
            lost.iter().filter(|name| is_removed(name)).find_map(|name| name.strip_suffix(".core"));
        let bitstream = lost.iter().find(|name| is_bitstream(name));
        let has_logs = lost.iter().any(|name| name.starts_with("build/") && is_removed(name));

        let other_engine = engine(old).filter(|&was| engine(new).is_some_and(|now| now != was));
        let core = core.map(|name| format!("the earlier core {name}"));
        let mut reasons = Vec::from_iter(
            core.or(other_engine.map(|engine| format!("the earlier {engine} core"))),
        );
        reasons.extend(match bitstream {
            Some(name) => Some(format!("the earlier build with its bitstream {name}")),
            None => has_logs.then(|| "the earlier build".to_owned()),
        });
        let files = if reasons.is_empty() {
            edited.iter().copied().cloned().collect()
        } else {
            old.keys().cloned().collect()
        };
        reasons.extend((!edited.is_empty()).then(|| format!("any edits to {}", listed(edited))));
        let mut names = (1..).map(|number| format!("hullgen-backup-{number}"));
        let folder = names.find(|name| folder.join(name).symlink_metadata().is_err())?;
        (!reasons.is_empty()).then_some(Self { folder, files, reasons })
    }

    /// Its files, by their paths within the folder.
    pub(super) fn contents(&self, old: &Files) -> Files {
        let why = format!(
            "hullgen saved these before it replaced them: {}.\nIt never reads or removes this folder.\n",
            self.reasons.join("; ")
        );
        // FuseSoC would take a saved core for the real one.
        let own = [("WHY.txt", why.into_bytes()), ("FUSESOC_IGNORE", Vec::new())];
        let saved = self.files.iter().map(|name| (name.as_str(), old[name].clone()));
        saved.chain(own).map(|(name, bytes)| (format!("{}/{name}", self.folder), bytes)).collect()
    }
}

impl Kept {
    /// A sentence for each thing that happened to old work in `folder`.
    pub fn remarks(&self, folder: &Path) -> Vec<String> {
        let saved = self.backup.iter().flat_map(|backup| {
            let place = folder.join(&backup.folder);
            backup.reasons.iter().map(move |what| format!("saved {what} in {}", place.display()))
        });
        let mut names: Vec<&String> = self.in_place.iter().collect();
        names.sort_by_key(|name| !is_bitstream(name));
        let stayed = (!names.is_empty())
            .then(|| format!("the core is the same, so its build stays: {}", listed(&names)));
        saved.chain(stayed).collect()
    }
}

/// The engine that the settings among `files` name.
fn engine(files: &Files) -> Option<&'static str> {
    let text = str::from_utf8(files.get(config::FILE_NAME)?).ok()?;
    config::engine_in(text).ok().map(|kind| kind.name)
}

fn is_bitstream(name: &str) -> bool {
    name.ends_with(".bin") || name.ends_with(".bit")
}

fn listed(names: &[&String]) -> String {
    let shown: Vec<&str> = names.iter().take(NAMED_FILES).map(|name| name.as_str()).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
