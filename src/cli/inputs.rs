//! From the paths on the command line to texts.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use clap::Args;

use super::console::Console;
use crate::load::walk;
pub(super) use crate::load::{Input, Language};
use crate::owhile::syntax::Program;
use crate::text::{Error, Result, Severity};

#[derive(Args)]
pub(super) struct Reading {
    /// The language of standard input and of a file whose extension names none; in a folder, the only one to read
    #[arg(long)]
    pub(super) language: Option<Language>,
}

impl Reading {
    /// The files that `paths` stand for, each once. A bad path is reported, and the rest are kept.
    pub(super) fn find(&self, paths: &[PathBuf], console: &Console) -> Vec<Input> {
        let mut inputs = Vec::new();
        for path in paths {
            match self.expand(path, console) {
                Ok(found) => inputs.extend(found),
                Err(error) => console.error(&error),
            }
        }
        let mut seen = HashSet::new();
        inputs.retain(|input| seen.insert(input.path.clone()));
        inputs
    }

    /// For the commands that work on one program.
    pub(super) fn find_one(&self, path: &Path, console: &Console) -> Result<Input> {
        only(path, self.expand(path, console)?)
    }

    pub(super) fn expand(&self, path: &Path, console: &Console) -> Result<Vec<Input>> {
        self.expand_with(path, |severity, problem| match severity {
            Severity::Error => console.error(&problem),
            Severity::Warning => console.warn(&problem),
        })
    }

    pub(super) fn expand_with(&self, path: &Path, report: impl Fn(Severity, Error)) -> Result<Vec<Input>> {
        if path.as_os_str() == "-" {
            return Ok(vec![Input::standard(self.language.unwrap_or(Language::Owhile))]);
        }
        let input = Input::file(path);
        if path.metadata().map_err(|error| input.unreadable(&error))?.is_dir() {
            let mut found = walk(path, report);
            found.retain(|input| self.language.is_none_or(|only| input.language == only));
            return if found.is_empty() {
                Err(Error::in_file(&input.name, "the folder holds no program"))
            } else {
                Ok(found)
            };
        }
        let Some(language) = Language::of(path).or(self.language) else {
            let error = Error::in_file(&input.name, "the extension names no language");
            return Err(error.with_hint(
                "eosin reads .ow, .js, .mjs, .cjs, .jsx, .ts, .mts, .cts and .tsx; or say `--language`",
            ));
        };
        Ok(vec![input.in_language(language)])
    }
}

pub(super) fn only(path: &Path, inputs: Vec<Input>) -> Result<Input> {
    <[Input; 1]>::try_from(inputs).map(|[input]| input).map_err(|several| {
        let message = format!("this command takes one program, and the folder holds {} files", several.len());
        Error::in_file(&path.to_string_lossy(), message)
            .with_hint("name one of them; `--language js` takes all its JavaScript as one")
    })
}

/// The O'While programs, and the files of the one JavaScript project.
pub(super) fn by_language(inputs: &[Input]) -> (Vec<Input>, Vec<Input>) {
    inputs.iter().cloned().partition(|input| input.language == Language::Owhile)
}

impl Input {
    pub(super) fn program(&self, console: &Console) -> Result<Program> {
        if self.language != Language::Owhile {
            return Err(Error::in_file(&self.name, "this command takes O'While only"));
        }
        Program::parse(&self.read(|warning| console.warn(&warning))?)
    }
}
