//! Holds the `eosin` binary against its baselines and peers. docs/reference/performance.md has the method.
//!
//! `cargo bench -- NAME…` runs only the parts with these names.

mod accuracy;
mod applications;
mod editor;
mod javascript;
mod measure;
mod numbered;
mod owhile;
mod peers;
mod recording;
mod stock;
mod workloads;

use std::io::Result;
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [command, output, program, rest @ ..] if command == measure::COMMAND => {
            measure::time(output, program, rest)
        }
        [command, facts, flows @ ..] if command == stock::COMMAND => {
            stock::solve(Path::new(facts), flows.first().map(Path::new))
        }
        names => run(&names.iter().filter(|name| !name.starts_with('-')).collect::<Vec<_>>()),
    }
}

fn run(names: &[&String]) -> Result<()> {
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| *wanted == name);
    for workload in workloads::WORKLOADS.into_iter().filter(|(name, _)| is_wanted(name)) {
        owhile::compare(workload)?;
    }
    if is_wanted("batch") {
        owhile::batch()?;
    }
    if is_wanted("questions") {
        owhile::questions()?;
    }
    for package in javascript::PACKAGES.iter().filter(|package| is_wanted(package.name)) {
        javascript::compare(package)?;
    }
    if is_wanted("applications") {
        applications::compare()?;
    }
    if is_wanted("copies") {
        applications::copies()?;
    }
    if is_wanted("editor") {
        editor::saves()?;
    }
    if is_wanted("recording") {
        recording::compare()?;
    }
    if is_wanted("accuracy") {
        accuracy::compare()?;
    }
    Ok(())
}

fn eosin(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eosin"));
    command.args(arguments);
    command
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}
