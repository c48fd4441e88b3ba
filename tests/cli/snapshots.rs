//! What people and programs read, as a whole. `cargo insta review` shows a change and accepts it.
#![cfg(unix)]

use std::process::Command;

use insta::assert_snapshot;

use crate::support::{EOSIN, Ran, Sandbox};

const SERVER: &str = r#"const { exec } = require("node:child_process");
const app = require("express")();

app.post("/archive", (req, res) => {
  const folder = req.body.folder;
  exec(`tar -czf backup.tgz ${folder}`);
  res.end();
});
app.get("/leave", (req, res) => res.redirect(req.query.to));
"#;

const LOGIN: &str = "user = {};
alias = user;
alias.password = secret;
if attempts > 2 then log = user.password else log = 0
";

const POLICY: &str = "version = 1
[[rule]]
id = 'leak'
sources = ['secret']
sink = ['log']
";

fn run(arguments: &[&str]) -> Ran {
    Sandbox::new()
        .with("server.js", SERVER)
        .with("login.ow", LOGIN)
        .with("broken.ow", "x = 1;\nif (ok) { out = 1 }\n")
        .with("broken.js", "const total = 1;\nconst rest = (total + ;\n")
        .with("policy.toml", POLICY)
        .run(arguments)
}

/// One value a line, so that a change is easy to see.
fn indented(json: &serde_json::Value) -> String {
    serde_json::to_string_pretty(json).unwrap()
}

#[test]
fn a_syntax_error_in_owhile() {
    assert_snapshot!(run(&["analyze", "broken.ow"]).exits(2).err);
}

#[test]
fn a_syntax_error_in_javascript() {
    assert_snapshot!(run(&["taint", "broken.js"]).exits(2).err);
}

#[test]
fn a_mistake_in_a_policy() {
    assert_snapshot!(run(&["taint", "login.ow", "--policy=policy.toml"]).exits(2).err);
}

#[test]
fn findings_in_a_server_as_text() {
    assert_snapshot!(run(&["taint", "server.js"]).exits(1).out);
}

#[test]
fn findings_in_a_server_as_json() {
    assert_snapshot!(indented(&run(&["taint", "server.js", "--format=json"]).exits(1).json()));
}

#[test]
fn findings_in_a_server_as_sarif() {
    let mut sarif = run(&["taint", "server.js", "--format=sarif"]).exits(1).json();
    let driver = &mut sarif["runs"][0]["tool"]["driver"];
    assert_eq!(driver["semanticVersion"].take(), env!("CARGO_PKG_VERSION"));
    // All rules are described in the same way.
    driver["rules"].as_array_mut().unwrap().truncate(1);
    assert_snapshot!(indented(&sarif));
}

#[test]
fn a_finding_in_owhile_as_text() {
    assert_snapshot!(run(&["taint", "login.ow", "--source=secret", "--sink=log"]).exits(1).out);
}

#[test]
fn a_finding_in_owhile_as_json() {
    let ran = run(&["taint", "login.ow", "--source=secret", "--sink=log", "--format=json"]);
    assert_snapshot!(indented(&ran.exits(1).json()));
}

#[test]
fn notes_with_their_causes() {
    let imports =
        "require('./gone');\nrequire('@/db');\nrequire(process.argv[2]);\nrequire('./a');\nrequire('./b');";
    let sandbox = Sandbox::new()
        .with("app.js", imports)
        .with("jsconfig.json", r#"{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}"#);
    assert_snapshot!(sandbox.run(&["taint", "app.js"]).exits(0).out);
}

#[test]
fn an_explanation_through_the_heap() {
    assert_snapshot!(run(&["explain", "login.ow", "secret", "log"]).exits(0).out);
}

#[test]
fn an_explanation_of_where_a_way_ends() {
    assert_snapshot!(run(&["explain", "login.ow", "secret", "alias"]).exits(0).out);
}

#[test]
fn help_for_the_program() {
    assert_snapshot!(help(&["--help"]));
}

#[test]
fn help_for_taint() {
    assert_snapshot!(help(&["taint", "--help"]));
}

fn help(arguments: &[&str]) -> String {
    // Help is wrapped to the width that the environment gives.
    let output = Command::new(EOSIN).args(arguments).env("COLUMNS", "100").output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}
