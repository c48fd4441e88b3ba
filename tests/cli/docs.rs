//! Runs each `console` block of the README and the docs, and compares what it prints.
//!
//! A line `...` stands for any number of lines. The commands of one page share a folder, in which a
//! block that is opened with `file=NAME` becomes that file. A block that is opened with `needs=node` or `needs=git` runs in a test of its own.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{EOSIN, Sandbox, files_in, repository};

#[test]
fn every_example_prints_what_the_docs_say() {
    check_pages("console", link_examples);
}

#[test]
#[ignore = "needs git"]
fn every_example_with_git_prints_what_the_docs_say() {
    check_pages("console needs=git", link_examples);
}

#[test]
#[ignore = "needs git and actionlint"]
fn the_workflows_of_the_manual_are_valid_and_their_commands_work() {
    let page = fs::read_to_string(repository("docs/guides/pull-requests.md")).unwrap();
    let workflows: Vec<_> =
        page.split("```").filter_map(|block| block.strip_prefix("yaml\nname: eosin")).collect();
    assert_eq!(workflows.len(), 2);
    for workflow in workflows {
        let sandbox = Sandbox::new()
            .with("check.yml", format!("name: eosin{workflow}"))
            .with("app.js", "require('express')().get('/', (req, res) => res.redirect(req.query.to));");
        let command =
            workflow.lines().find_map(|line| Some(line.split_once("npx --no-install ")?.1)).unwrap();
        let start = "git init -q && git add . && git commit -qm start && git update-ref refs/remotes/origin/main HEAD";
        let script = format!(
            "actionlint check.yml && {start} && GITHUB_BASE_REF=main && {command} >/dev/null && echo passed"
        );
        assert_eq!(shell(&sandbox, &script), "passed\n");
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|sign: char| !sign.is_alphanumeric() && !"-_".contains(sign), "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String =
            text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2)).collect();
        let links = prose.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading =
                |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == heading);
            let is_there = if heading.is_empty() {
                target.exists()
            } else {
                fs::read_to_string(target).is_ok_and(has_heading)
            };
            assert!(is_there, "{} links to {link}", page.display());
        }
    }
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

fn link_examples(sandbox: &Sandbox) {
    std::os::unix::fs::symlink(repository("examples"), sandbox.path("examples")).unwrap()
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
    let author = ["GIT_AUTHOR_NAME", "GIT_AUTHOR_EMAIL", "GIT_COMMITTER_NAME", "GIT_COMMITTER_EMAIL"]
        .map(|name| (name, "test"));
    let output =
        sandbox.command("sh").args(["-c", &script]).env("EOSIN", EOSIN).envs(author).output().unwrap();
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
