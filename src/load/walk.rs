//! The programs in a folder.

use std::path::Path;

use ignore::WalkBuilder;

use super::disk::{folder_of, repository_of};
use super::input::{Input, Language, is_declaration};
use crate::text::{Error, Severity};

/// In the order of their names. What cannot be read is reported, and the rest is kept.
pub(crate) fn walk(folder: &Path, report: impl Fn(Severity, Error)) -> Vec<Input> {
    // Only `.gitignore` hides files, so that every machine sees the same ones.
    let entries = WalkBuilder::new(folder)
        .standard_filters(false)
        .git_ignore(true)
        .parents(true)
        // Inside a repository, a `.gitignore` above its root does not count.
        .require_git(repository_of(&folder_of(folder)).is_some())
        .filter_entry(|entry| {
            entry.depth() == 0 || entry.file_name() != ".git" && entry.file_name() != "node_modules"
        })
        .sort_by_file_name(Ord::cmp)
        .build();
    let about = |path: &Path, message: &str| Error::in_file(&path.to_string_lossy(), message);
    let mut inputs = Vec::new();
    for entry in entries {
        match entry {
            Err(error) => report(Severity::Error, Error::new(format!("cannot read a folder: {error}"))),
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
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
