//! The flag that says how to read the paths on the command line.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::Console;
pub(super) use crate::load::{Input, Language};
use crate::scan::files;
pub(super) use crate::scan::files::by_language;
use crate::text::Result;

#[derive(Args)]
pub(super) struct Reading {
    /// The language of standard input and of a file whose extension names none; in a folder, the only one to read
    #[arg(long)]
    pub(super) language: Option<Language>,
}

impl Reading {
    pub(super) fn find(&self, paths: &[PathBuf], console: &Console) -> Vec<Input> {
        files::find(paths, self.language, console)
    }

    /// For the commands that work on one program.
    pub(super) fn find_one(&self, path: &Path, console: &Console) -> Result<Input> {
        files::only(path, files::expand(path, self.language, console)?)
    }
}
