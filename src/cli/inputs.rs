//! From the paths on the command line to texts.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use ignore::WalkBuilder;

use super::console::Console;
use super::places::{folder_of, repository_of};
use crate::owhile::syntax::Program;
use crate::text::{Error, MAX_SOURCE_BYTES, Result, Source};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Language {
    Owhile,
    /// JavaScript or TypeScript
    #[value(alias = "javascript", alias = "ts", alias = "typescript")]
    Js,
}

#[derive(Args)]
pub(super) struct Reading {
    /// The language of standard input and of a file whose extension names none; in a folder, the only one to read
    #[arg(long)]
    pub(super) language: Option<Language>,
}

#[derive(Clone)]
pub(super) struct Input {
    /// `None` is standard input.
    path: Option<PathBuf>,
    pub(super) name: String,
    pub(super) language: Language,
}

impl Language {
    pub(super) fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ow" => Some(Self::Owhile),
            "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" => Some(Self::Js),
            _ => None,
        }
    }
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
        if path.as_os_str() == "-" {
            return Ok(vec![Input {
                path: None,
                name: "<stdin>".to_owned(),
                language: self.language.unwrap_or(Language::Owhile),
            }]);
        }
        let input = Input::file(path);
        if path.metadata().map_err(|error| input.unreadable(&error))?.is_dir() {
            let mut found = walk(path, console);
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
        Ok(vec![Input { language, ..input }])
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

fn walk(folder: &Path, console: &Console) -> Vec<Input> {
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
    let mut inputs = Vec::new();
    for entry in entries {
        match entry {
            Err(error) => console.error(&Error::new(format!("cannot read a folder: {error}"))),
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {}
            Ok(entry) if entry.path_is_symlink() && entry.path().is_dir() => {
                console.warn(&Error::in_file(
                    &entry.path().to_string_lossy(),
                    "a link to a folder is not followed",
                ));
            }
            Ok(entry) if Language::of(entry.path()).is_none() => {}
            Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) || entry.path().is_file() => {
                inputs.push(Input::file(entry.path()));
            }
            Ok(entry) => {
                console.error(&Error::in_file(&entry.path().to_string_lossy(), "not a regular file"))
            }
        }
    }
    inputs
}

impl Input {
    pub(super) fn file(path: &Path) -> Self {
        // Bytes that are not UTF-8 are spelled out, so that two such names stay different.
        let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
        let name =
            chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect();
        Self { path: Some(path.to_owned()), name, language: Language::of(path).unwrap_or(Language::Owhile) }
    }

    pub(super) fn canonical(&self) -> Option<PathBuf> {
        self.path.as_ref()?.canonicalize().ok()
    }

    pub(super) fn read(&self, warn: impl FnOnce(Error)) -> Result<Source> {
        let limit = MAX_SOURCE_BYTES as u64;
        let (reader, length): (Box<dyn Read>, u64) = match &self.path {
            None => (Box::new(io::stdin()), 0),
            Some(path) => {
                let file = File::open(path).map_err(|error| self.unreadable(&error))?;
                let length = file.metadata().map_or(0, |metadata| metadata.len());
                (Box::new(file), length)
            }
        };
        if length > limit {
            return Err(Error::too_large(&self.name));
        }
        let mut bytes = Vec::with_capacity(length as usize);
        reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        let (source, warning) = Source::decode(&self.name, bytes)?;
        warning.map(warn);
        Ok(source)
    }

    pub(super) fn program(&self, console: &Console) -> Result<Program> {
        if self.language != Language::Owhile {
            return Err(Error::in_file(&self.name, "this command takes O'While only"));
        }
        Program::parse(&self.read(|warning| console.warn(&warning))?)
    }

    fn unreadable(&self, error: &io::Error) -> Error {
        Error::in_file(&self.name, format!("cannot read: {error}"))
    }
}
