//! From paths to the files that they stand for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::listener::Listener;
use crate::load::{Input, Language, walk};
use crate::owhile::syntax::Program;
use crate::text::{Error, Result, Severity};

/// Each once. A bad path is reported, and the rest are kept.
pub(crate) fn find(paths: &[PathBuf], language: Option<Language>, listener: &dyn Listener) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in paths {
        match expand(path, language, listener) {
            Ok(found) => inputs.extend(found),
            Err(error) => listener.error(&error),
        }
    }
    let mut seen = HashSet::new();
    inputs.retain(|input| seen.insert(input.path.clone()));
    inputs
}

/// `language` is that of a file whose name says none, and the only one to read in a folder.
pub(crate) fn expand(path: &Path, language: Option<Language>, listener: &dyn Listener) -> Result<Vec<Input>> {
    let report = |severity, problem| match severity {
        Severity::Error => listener.error(&problem),
        Severity::Warning => listener.warn(&problem),
    };
    if path.as_os_str() == "-" {
        return Ok(vec![Input::standard(language.unwrap_or(Language::Owhile))]);
    }
    let input = Input::file(path);
    if path.metadata().map_err(|error| input.unreadable(&error))?.is_dir() {
        let mut found = walk(path, report);
        found.retain(|input| language.is_none_or(|only| input.language == only));
        return if found.is_empty() {
            Err(Error::in_file(&input.name, "the folder holds no program"))
        } else {
            Ok(found)
        };
    }
    let Some(language) = Language::of(path).or(language) else {
        let error = Error::in_file(&input.name, "the extension names no language");
        return Err(error.with_hint(
            "eosin reads .ow, .js, .mjs, .cjs, .jsx, .ts, .mts, .cts and .tsx; or say `--language`",
        ));
    };
    Ok(vec![input.in_language(language)])
}

pub(crate) fn only(path: &Path, inputs: Vec<Input>) -> Result<Input> {
    <[Input; 1]>::try_from(inputs).map(|[input]| input).map_err(|several| {
        let message = format!("this command takes one program, and the folder holds {} files", several.len());
        Error::in_file(&path.to_string_lossy(), message)
            .with_hint("name one of them; `--language js` takes all its JavaScript as one")
    })
}

/// The O'While programs, and the files of the one JavaScript project.
pub(crate) fn by_language(inputs: &[Input]) -> (Vec<Input>, Vec<Input>) {
    inputs.iter().cloned().partition(|input| input.language == Language::Owhile)
}

impl Input {
    pub(crate) fn program(&self, listener: &dyn Listener) -> Result<Program> {
        if self.language != Language::Owhile {
            return Err(Error::in_file(&self.name, "this command takes O'While only"));
        }
        Program::parse(&self.read(|warning| listener.warn(&warning))?)
    }
}
