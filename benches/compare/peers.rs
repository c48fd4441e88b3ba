//! The other tools. Each is measured only where it is on the `PATH`.

use std::io::{Error, Result};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::{repository, scratch};

pub fn installed(name: &str) -> Option<Command> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).map(|folder| folder.join(name)).find(|file| file.is_file());
    if found.is_none() {
        println!("  {name:18} is not on the PATH");
    }
    found.map(Command::new)
}

/// The rules, compiled by Soufflé for so many threads. They are compiled again only when they have changed.
///
/// On one thread, a Soufflé that was built with OpenMP is up to ten times as slow. So there are two.
pub fn compiled_souffle(threads: &str) -> Result<Option<PathBuf>> {
    let Some(mut souffle) = installed(if threads == "1" { "souffle" } else { "souffle-parallel" }) else {
        return Ok(None);
    };
    let (rules, program) =
        (repository("benches/compare/direct.dl"), scratch(&format!("souffle-direct-{threads}")));
    souffle.args(["--jobs", threads, "-o"]).arg(&program).arg(&rules);
    let changed = |file: &Path| file.metadata().and_then(|metadata| metadata.modified()).ok();
    if changed(&program) < changed(&rules) && !souffle.status()?.success() {
        return Err(Error::other("Soufflé cannot compile the rules"));
    }
    Ok(Some(program))
}

/// Semgrep with local rules, no network, and no limits on size or time.
pub fn semgrep(rules: &str) -> Option<Command> {
    let mut semgrep = installed("semgrep")?;
    semgrep.args(["scan", "--metrics=off", "--disable-version-check", "--json", "--no-git-ignore"]);
    semgrep.args(["--x-ignore-semgrepignore-files", "--max-target-bytes=0", "--timeout=0", "--config"]);
    semgrep.arg(repository("benches/compare").join(rules));
    Some(semgrep)
}

pub fn read_json(path: &Path) -> Result<Value> {
    Ok(serde_json::from_slice(&std::fs::read(path)?)?)
}

/// The elements of a JSON array.
pub fn items(array: &Value) -> &[Value] {
    array.as_array().map_or(&[], Vec::as_slice)
}
