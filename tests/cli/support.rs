//! Runs the binary in a folder of its own.

use std::collections::BTreeSet;
use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const EOSIN: &str = env!("CARGO_BIN_EXE_eosin");

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files of a folder of the repository that have this extension, sorted.
pub fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> = inside(repository(folder))
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// The files and folders inside each folder of `root`. Each is a program of its own.
pub fn programs_in(root: &str) -> Vec<PathBuf> {
    let mut programs: Vec<_> =
        inside(repository(root)).filter(|path| path.is_dir()).flat_map(inside).collect();
    programs.sort();
    programs
}

/// The file and number of each line that has `label`, and what follows it.
pub fn labelled_lines(path: &Path, label: &str) -> Vec<(String, u64, String)> {
    if path.is_dir() {
        return inside(path.to_owned()).flat_map(|entry| labelled_lines(&entry, label)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let labelled = |(number, line): (u64, &str)| {
        Some((path.display().to_string(), number, line.split_once(label)?.1.to_owned()))
    };
    (1..).zip(text.lines()).filter_map(labelled).collect()
}

fn inside(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Runs a command with `program` on its standard input.
pub fn eosin(arguments: &[&str], program: &str) -> Ran {
    Sandbox::new().pipe(arguments, program)
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        // `eosin record` writes its script there.
        command
            .current_dir(self.0.path())
            .env("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Ran {
        let mut stdin = tempfile::tempfile().unwrap();
        stdin.write_all(input.as_bytes()).unwrap();
        stdin.rewind().unwrap();
        self.command(EOSIN).args(arguments).stdin(stdin).output().unwrap().into()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no `{text}` in:\n{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn warns(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no `{text}` in:\n{}", self.err);
        self
    }

    #[track_caller]
    pub fn refuses(self, text: &str) -> Self {
        self.exits(2).warns(text)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}:\n{}{}", self.out, self.err))
    }
}

/// The objects of a JSON array, as `left -> right`.
pub fn arrows(array: &Value, left: &str, right: &str) -> BTreeSet<String> {
    let arrow =
        |pair: &Value| format!("{} -> {}", pair[left].as_str().unwrap(), pair[right].as_str().unwrap());
    array.as_array().unwrap().iter().map(arrow).collect()
}

pub fn strings(array: &Value) -> BTreeSet<String> {
    serde_json::from_value(array.clone()).unwrap()
}

/// The lines at which a scan of the whole folder has a finding.
pub fn reported_lines(sandbox: &Sandbox) -> BTreeSet<u64> {
    let report = sandbox.run(&["taint", "--format=json"]).json();
    assert_eq!(report["incomplete"], serde_json::json!([]));
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| found["sink"]["line"].as_u64().unwrap())
        .collect()
}

pub fn flawed_lines(program: &str) -> BTreeSet<u64> {
    (1..)
        .zip(program.lines())
        .filter(|(_, line)| line.ends_with("// flaw"))
        .map(|(number, _)| number)
        .collect()
}
