//! Tells whether the files of a project are still as they were.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::input::Language;
use super::ledger::all_read;
use super::walk::files;

/// A new file with one of these may be configuration.
const SETTINGS: [&str; 3] = ["json", "toml", "yaml"];

/// The size and the time of each file that a scan reads. It has neither for one that is gone.
#[derive(PartialEq)]
pub(crate) struct Fingerprint(BTreeMap<PathBuf, Option<(u64, SystemTime)>>);

impl Fingerprint {
    /// Of a file that `is_open`, it only notes whether that is there.
    pub(crate) fn of(folder: &Path, is_open: impl Fn(&Path) -> bool) -> Self {
        let matters = |path: &PathBuf| {
            path.extension().is_some_and(|own| SETTINGS.iter().any(|known| own == *known))
                || Language::of(path).is_some()
        };
        let state = |path: PathBuf| {
            let metadata = path.metadata().ok();
            let state = metadata.and_then(|file| Some((file.len(), file.modified().ok()?)));
            let state = if is_open(&path) { state.map(|_| (0, SystemTime::UNIX_EPOCH)) } else { state };
            (path, state)
        };
        let paths: BTreeSet<_> = files(folder).filter(matters).chain(all_read()).collect();
        Self(paths.into_iter().map(state).collect())
    }
}
