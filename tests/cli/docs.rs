//! Runs each `console` block of the README and the docs, and compares what it prints.
//!
//! A line `...` stands for any number of lines. The commands of one page share a folder, in which a
//! block that is opened with `file=NAME` becomes that file. A block that is opened with `needs=node` runs in a test of its own.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{EOSIN, Sandbox, files_in, repository};

#[test]
fn every_example_prints_what_the_docs_say() {
    check_pages("console", |sandbox| {
        std::os::unix::fs::symlink(repository("examples"), sandbox.path("examples")).unwrap()
    });
}

#[test]
#[ignore = "needs Node, and the npm registry"]
fn every_example_with_node_prints_what_the_docs_say() {
    // These install packages into the folder.
    check_pages("console needs=node", |sandbox| {
        assert!(
            sandbox.command("cp").arg("-R").arg(repository("examples")).arg(".").status().unwrap().success()
        );
    });
}

fn check_pages(kind: &str, add_examples: fn(&Sandbox)) {
    let commands: usize = pages().map(|page| check_page(&page, kind, add_examples)).sum();
    assert!(commands > 0);
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let folders = ["docs", "docs/guides", "docs/reference", "docs/rules", "docs/paper"];
    folders.into_iter().flat_map(|folder| files_in(folder, "md")).chain([repository("README.md")])
}

fn check_page(page: &Path, kind: &str, add_examples: fn(&Sandbox)) -> usize {
    let mut sandbox = Sandbox::new();
    add_examples(&sandbox);
    let mut commands = 0;
    for block in fs::read_to_string(page).unwrap().split("```").skip(1).step_by(2) {
        let (opening, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = opening.split_once("file=") {
            sandbox = sandbox.with(name, body);
        } else if opening == kind {
            for session in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, expected) = session.split_once('\n').unwrap_or((session, ""));
                let printed = shell(&sandbox, command);
                assert!(
                    matches(&lines(expected), &lines(&printed)),
                    "{}:\n$ {command}\n{printed}",
                    page.display()
                );
                commands += 1;
            }
        }
    }
    commands
}

fn shell(sandbox: &Sandbox, command: &str) -> String {
    let command = command.replace("cargo run --release --", "eosin");
    let script = format!("eosin() {{ \"$EOSIN\" \"$@\"; }}; exec 2>&1; {command}");
    let output = sandbox.command("sh").args(["-c", &script]).env("EOSIN", EOSIN).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn lines(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}
