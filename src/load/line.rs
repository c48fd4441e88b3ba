//! A line of a file, as a user names it.

use std::path::{Path, PathBuf};

use super::disk::spelled_out;
use crate::text::Source;

#[derive(Clone)]
pub(crate) struct Line {
    /// With its links followed.
    file: PathBuf,
    number: u32,
}

impl Line {
    /// `file:line`, or a place as reports print it. The file is named from the current folder or from `project`.
    pub(crate) fn parse(text: &str, project: &Path) -> Option<Self> {
        let numbered = |text| {
            let (rest, number) = str::rsplit_once(text, ':')?;
            Some((rest, number.parse::<u32>().ok()?))
        };
        let (file, number) = numbered(text).map(|last| numbered(last.0).unwrap_or(last))?;
        let file = [file.into(), project.join(file)].into_iter().find(|file| file.is_file())?;
        Some(Self { file: spelled_out(&file), number })
    }

    pub(crate) fn has(&self, source: &Source, offset: usize) -> bool {
        source.position(offset).line == self.number && spelled_out(Path::new(source.name())) == self.file
    }
}
