//! `eosin record` on real servers. The projects in `tests/record/` say on each line what a run should show.
#![cfg(unix)]

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::support::{EOSIN, Sandbox, labelled_lines, repository};

const SERVER: &str = "\
const server = require('http').createServer((request, response) => {
  require('child_process').exec(`echo ${request.url.slice(1)}`, () => response.end());
}).listen(0, '127.0.0.1', () => console.log(server.address().port));";

fn with_packages() -> Sandbox {
    let sandbox = Sandbox::new();
    let copied = sandbox.command("cp").arg("-R").arg(repository("tests/record/.")).arg(".").status();
    assert!(copied.unwrap().success());
    symlink(repository(".ci/tools/node_modules"), sandbox.path("node_modules")).unwrap();
    sandbox
}

#[track_caller]
fn check(sandbox: &Sandbox, project: &str) {
    let inside = |arguments: &[&str]| {
        sandbox.command(EOSIN).current_dir(sandbox.path(project)).args(arguments).output().unwrap()
    };
    let recorded = inside(&["record", "-o", "../runs.jsonl", "--", "npm", "test"]);
    assert!(recorded.status.success(), "{recorded:?}");
    let runs = sandbox.read("runs.jsonl");
    assert!(!runs.contains("zq") && !runs.contains("failed"), "{runs}");

    let report = sandbox.run(&["taint", project, "--runs", "runs.jsonl", "--format=json"]).exits(1).json();
    let text = |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned();
    let each = |list: &str| report[list].as_array().unwrap().iter();
    let findings = each("findings")
        .map(|found| (found, format!("{}: {}", text(&found["status"]), text(&found["rule"]))));
    let misses = each("missed")
        .map(|miss| (miss, format!("missed: {} {}", text(&miss["rule"]), text(&miss["route"]))));
    let found: BTreeSet<_> =
        findings.chain(misses).map(|(one, words)| (one["sink"]["line"].as_u64().unwrap(), words)).collect();
    let comments = labelled_lines(&repository("tests/record").join(project), "// ").into_iter();
    let is_label =
        |words: &str| ["confirmed: ", "possible: ", "missed: "].iter().any(|start| words.starts_with(start));
    assert_eq!(
        found,
        comments.filter(|(.., words)| is_label(words)).map(|(_, line, words)| (line, words)).collect()
    );
    assert!(each("findings").map(|found| found["status"] != "confirmed").is_sorted());
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn express_with_commonjs_confirms_each_flow_and_no_constant() {
    let greeter = "exports.greet = (name) => String(require('child_process').execSync(`echo ${name}`));";
    check(&with_packages().with("express/node_modules/greeter/index.js", greeter), "express");
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn fastify_and_koa_are_recorded_as_es_modules() {
    ["fastify", "koa"].into_iter().for_each(|project| check(&with_packages(), project));
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn typescript_is_recorded_through_its_source_maps() {
    check(&with_packages(), "nest");
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn tests_under_jest_are_recorded() {
    check(&with_packages(), "jest");
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn tests_under_jest_29_are_recorded() {
    let command = "node ../old-jest/node_modules/jest/bin/jest.js --no-cache";
    let package = serde_json::json!({"type": "commonjs", "scripts": {"test": command}});
    let sandbox = with_packages().with("jest/package.json", package.to_string());
    symlink(repository(".ci/tools/old-jest"), sandbox.path("old-jest")).unwrap();
    check(&sandbox, "jest");
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn a_script_stands_for_itself_if_its_map_names_no_source_that_is_there() {
    let every_line = ["AAAA"; 20].join(";");
    for (sources, mappings) in [(r#"["../src/gone.ts"]"#, &*every_line), ("[]", "")] {
        let map = format!(r#"{{"version": 3, "sources": {sources}, "names": [], "mappings": "{mappings}"}}"#);
        let sandbox = with_packages().with("processes/server.js.map", map);
        let script = sandbox.read("processes/server.js") + "//# sourceMappingURL=server.js.map\n";
        check(&sandbox.with("processes/server.js", script), "processes");
    }
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn child_processes_and_workers_are_recorded() {
    check(&with_packages(), "processes");
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn a_program_prints_and_ends_as_it_does_without_recording() {
    let sandbox = with_packages();
    let plain = sandbox.command("node").arg("behaviour.mjs").output().unwrap();
    let recorded = sandbox.run(&["record", "-o", "runs.jsonl", "--", "node", "behaviour.mjs"]).exits(7);
    assert_eq!((recorded.out.as_bytes(), recorded.err.as_bytes()), (&*plain.stdout, &*plain.stderr));
    assert!(sandbox.read("runs.jsonl").contains("path-traversal"));
}

#[test]
#[ignore = "needs Node"]
fn a_signal_ends_the_server_and_loses_no_record() {
    for (name, number) in [("-INT", 2), ("-TERM", 15), ("-KILL", 9)] {
        let sandbox = Sandbox::new().with("server.js", SERVER);
        let arguments = ["record", "-o", "runs.jsonl", "--", "node", "server.js"];
        let mut server = sandbox.command(EOSIN).args(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let port = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        // What runs is the old text, so the records must not count for the new one.
        let sandbox = sandbox.with("server.js", format!("{SERVER}\n// changed"));
        let mut connection = TcpStream::connect(("127.0.0.1", port.parse().unwrap())).unwrap();
        connection.write_all(b"GET /zqword HTTP/1.0\r\n\r\n").unwrap();
        connection.read_to_end(&mut Vec::new()).unwrap();
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {name} {}", server.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(server.wait().unwrap().signal(), Some(number));

        sandbox.run(&["taint", "--runs", "runs.jsonl"]).prints("stale-run").prints("0 confirmed");
        sandbox.with("server.js", SERVER).run(&["taint", "--runs", "runs.jsonl"]).prints("1 confirmed");
    }
}

/// A folder whose only program is a `node` that prints this version, and otherwise its environment.
fn with_node(version: &str) -> Sandbox {
    let script = format!(
        "#!/bin/sh\n[ \"$1\" = --version ] && echo {version} && exit\necho \"$NODE_OPTIONS\"; exit 3"
    );
    let sandbox = Sandbox::new().with("bin/node", script);
    std::fs::set_permissions(sandbox.path("bin/node"), PermissionsExt::from_mode(0o755)).unwrap();
    sandbox
}

fn record(sandbox: &Sandbox, command: &str) -> crate::support::Ran {
    let mut eosin = sandbox.command(EOSIN);
    eosin.args(["record", "-o", "runs.jsonl", "--", command]).env("PATH", sandbox.path("bin"));
    eosin.env("NODE_OPTIONS", "--no-warnings").output().unwrap().into()
}

#[test]
fn a_missing_or_old_node_is_named() {
    record(&Sandbox::new(), "npm").refuses("needs Node.js 20.6 or later, and `node` was not found");
    let sandbox = with_node("v20.5.1");
    record(&sandbox, "node").refuses("needs Node.js 20.6 or later, and this is 20.5.1");
    assert!(!sandbox.path("runs.jsonl").exists());
}

#[test]
fn the_command_keeps_its_own_options_and_status() {
    record(&with_node("v22.0.0"), "node").exits(3).prints("index.cjs\" --no-warnings");
}

#[test]
fn earlier_runs_stay_if_the_command_cannot_start_and_no_other_file_is_replaced() {
    let earlier = "{\"format\":\"eosin-runs\",\"version\":1}\n{\"served\":true}\n";
    for (content, command, message) in
        [(earlier, "mistyped", "cannot start `mistyped`"), ("{}", "node", "not a runs file")]
    {
        let sandbox = with_node("v22.0.0").with("runs.jsonl", content);
        record(&sandbox, command).refuses(message);
        assert_eq!(sandbox.read("runs.jsonl"), content);
    }
}

#[test]
fn the_sinks_come_from_the_policy_and_those_that_cannot_be_watched_are_named() {
    let policy = "version = 1\n[[rule]]\nid = 'audit'\nsinks = ['<audit>.write(0)', 'ownFunction(0)']";
    let sandbox = with_node("v22.0.0").with("eosin.toml", policy);
    let ran = record(&sandbox, "node").warns("a run cannot watch the sink `ownFunction(0)`");
    assert!(!ran.err.contains("cannot watch the sink `<audit>"), "{}", ran.err);
    let runs = sandbox.read("runs.jsonl");
    assert!(
        runs.contains("ownFunction(0)") && runs.contains("%idiom.nestedKey") && !runs.contains("<audit>")
    );
}
