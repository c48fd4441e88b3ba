//! The programs in a folder.

use std::path::{Path, PathBuf};

use ignore::{DirEntry, Walk, WalkBuilder};

use super::disk::{folder_of, repository_of};
use super::input::{Input, Language, is_declaration};
use super::ledger::note_read;
use crate::js::VIEW_EXTENSIONS;
use crate::text::{Error, Severity, Source};

const MAX_VIEW_BYTES: u64 = 1 << 20;

/// In the order of their names. What cannot be read is reported, and the rest is kept.
pub(crate) fn walk(folder: &Path, report: impl Fn(Severity, Error)) -> Vec<Input> {
    let about = |path: &Path, message: &str| Error::in_file(&path.to_string_lossy(), message);
    let mut inputs = Vec::new();
    for entry in entries(folder) {
        match entry {
            Err(error) => report(Severity::Error, Error::new(format!("cannot read a folder: {error}"))),
            // A link that the user has named is followed.
            Ok(entry) if entry.depth() == 0 || entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
            Ok(entry) if entry.file_name() == ".gitignore" => note_read(entry.path()),
            Ok(entry) if entry.path_is_symlink() && entry.path().is_dir() => {
                report(Severity::Warning, about(entry.path(), "a link to a folder is not followed"));
            }
            Ok(entry) if is_declaration(entry.path()) || Language::of(entry.path()).is_none() => {}
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file() => {
                inputs.push(Input { depth: entry.depth(), ..Input::file(entry.path()) });
            }
            Ok(entry) => report(Severity::Error, about(entry.path(), "not a regular file")),
        }
    }
    inputs
}

/// The files in a folder that may be templates. One that cannot be read counts as a view that is not there.
pub(super) fn views(folder: &Path) -> Vec<Source> {
    let is_view = |entry: &DirEntry| {
        entry.path().extension().is_some_and(|extension| {
            VIEW_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        }) && entry.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_VIEW_BYTES)
    };
    let read = |entry: DirEntry| {
        note_read(entry.path());
        let text = std::fs::read(entry.path()).ok()?;
        Source::new(&entry.path().to_string_lossy().replace('\\', "/"), String::from_utf8_lossy(&text)).ok()
    };
    entries(folder).flatten().filter(is_view).filter_map(read).collect()
}

pub(super) fn files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    entries(folder)
        .flatten()
        .filter(|entry| entry.file_type().is_some_and(|kind| !kind.is_dir()))
        .map(DirEntry::into_path)
}

/// Only `.gitignore` hides files, so that every machine sees the same ones.
fn entries(folder: &Path) -> Walk {
    WalkBuilder::new(folder)
        .standard_filters(false)
        .git_ignore(true)
        .parents(true)
        // Inside a repository, a `.gitignore` above its root does not count.
        .require_git(repository_of(&folder_of(folder)).is_some())
        .filter_entry(|entry| {
            entry.depth() == 0 || entry.file_name() != ".git" && entry.file_name() != "node_modules"
        })
        .sort_by_file_name(Ord::cmp)
        .build()
}
