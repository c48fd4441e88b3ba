//! One file to read, and its language.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::text::{Error, MAX_SOURCE_BYTES, Result, Source};

const INTERPRETERS: [&str; 8] =
    ["node", "nodejs", "tsx", "ts-node", "ts-node-esm", "babel-node", "bun", "deno"];
const MAX_SHEBANG_BYTES: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Language {
    Owhile,
    /// JavaScript or TypeScript
    #[value(alias = "javascript", alias = "ts", alias = "typescript")]
    Js,
}

#[derive(Clone)]
pub(crate) struct Input {
    /// `None` is standard input.
    pub(crate) path: Option<PathBuf>,
    pub(crate) name: String,
    pub(crate) language: Language,
    /// How far it lies below the folder that was walked. 0 if no walk found it.
    pub(super) depth: usize,
}

impl Language {
    /// By the extension, or without one by the `#!` line.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let Some(extension) = path.extension() else { return is_node_script(path).then_some(Self::Js) };
        match extension.to_str()?.to_ascii_lowercase().as_str() {
            "ow" => Some(Self::Owhile),
            "js" | "mjs" | "cjs" | "jsx" | "ts" | "mts" | "cts" | "tsx" => Some(Self::Js),
            _ => None,
        }
    }
}

impl Input {
    pub(crate) fn file(path: &Path) -> Self {
        // Bytes that are not UTF-8 are spelled out, so that two such names stay different.
        let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
        let name =
            chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect();
        let language = Language::of(path).unwrap_or(Language::Owhile);
        Self { path: Some(path.to_owned()), name, language, depth: 0 }
    }

    pub(crate) fn standard(language: Language) -> Self {
        Self { path: None, name: "<stdin>".to_owned(), language, depth: 0 }
    }

    pub(crate) fn in_language(self, language: Language) -> Self {
        Self { language, ..self }
    }

    pub(crate) fn canonical(&self) -> Option<PathBuf> {
        self.path.as_ref()?.canonicalize().ok()
    }

    pub(crate) fn read(&self, warn: impl FnOnce(Error)) -> Result<Source> {
        let (source, warning) = Source::decode(&self.name, self.bytes()?)?;
        warning.map(warn);
        Ok(source)
    }

    pub(crate) fn unreadable(&self, error: &io::Error) -> Error {
        Error::in_file(&self.name, format!("cannot read: {error}"))
    }

    pub(super) fn bytes(&self) -> Result<Vec<u8>> {
        let limit = MAX_SOURCE_BYTES as u64;
        let (reader, length): (Box<dyn Read>, u64) = match &self.path {
            None => (Box::new(io::stdin()), 0),
            Some(path) => {
                let file = File::open(path).map_err(|error| self.unreadable(&error))?;
                super::ledger::note_read(path);
                let length = file.metadata().map_or(0, |metadata| metadata.len());
                (Box::new(file), length)
            }
        };
        if length > limit {
            return Err(Error::too_large(&self.name));
        }
        let mut bytes = Vec::with_capacity(length as usize);
        reader.take(limit + 1).read_to_end(&mut bytes).map_err(|error| self.unreadable(&error))?;
        Ok(bytes)
    }
}

/// Whether the file has only types, as `a.d.ts` does.
pub(super) fn is_declaration(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    [".d.ts", ".d.mts", ".d.cts"].iter().any(|end| name.ends_with(end))
}

pub(super) fn is_typescript(path: &Path) -> bool {
    path.extension().is_some_and(|own| ["ts", "tsx", "mts", "cts"].iter().any(|known| own == *known))
}

fn is_node_script(path: &Path) -> bool {
    let mut start = Vec::new();
    // Reading from a pipe would take its text away, or wait for ever.
    if !path.is_file()
        || File::open(path).and_then(|file| file.take(MAX_SHEBANG_BYTES).read_to_end(&mut start)).is_err()
    {
        return false;
    }
    let start = String::from_utf8_lossy(&start);
    let line = start.trim_start_matches('\u{FEFF}').lines().next().and_then(|line| line.strip_prefix("#!"));
    line.into_iter()
        .flat_map(str::split_whitespace)
        .any(|word| INTERPRETERS.contains(&word.rsplit('/').next().unwrap_or(word)))
}
