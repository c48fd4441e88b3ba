//! A place in the output is the one that an editor shows, and a name stays one piece of text.

use serde_json::{Value, json};

use crate::support::{Sandbox, eosin};

const HEAD: &str = "require('express')().get('/', (req, res) => {\n";

fn location(sandbox: &Sandbox, path: &str) -> Value {
    sandbox.run(&["taint", path, "--format=sarif"]).json()["runs"][0]["results"][0]["locations"][0]["physicalLocation"].take()
}

#[test]
fn the_whole_expression_is_marked() {
    let sandbox = Sandbox::new().with("a.js", format!("{HEAD}res.send('é' + req.query.q, 1) }})"));
    assert_eq!(
        location(&sandbox, ".")["region"],
        json!({"startLine": 2, "startColumn": 10, "endLine": 2, "endColumn": 27})
    );
    sandbox.run(&["taint"]).prints(&format!("|          {} sink", "^".repeat(17)));

    let long = sandbox.with("a.js", format!("{HEAD}res.send(`<p>\n${{req.query.q}}`) }})"));
    assert_eq!(
        location(&long, ".")["region"],
        json!({"startLine": 2, "startColumn": 10, "endLine": 3, "endColumn": 16})
    );
    long.run(&["taint"]).prints("|          ^^^^ sink");
}

#[test]
fn a_line_separator_in_a_string_starts_no_line() {
    let sandbox =
        Sandbox::new().with("a.js", format!("{HEAD}'\u{2028}\u{2029}\u{85}';\nres.send(req.query.q) }})"));
    assert_eq!(location(&sandbox, ".")["region"]["startLine"], 3);
}

#[test]
#[cfg(unix)]
fn a_link_out_of_the_repository_keeps_its_own_name() {
    let sandbox = Sandbox::new()
        .with("outside/a.js", format!("{HEAD}res.send(req.query.q) }})"))
        .with("repository/.git/HEAD", "");
    std::os::unix::fs::symlink("../outside/a.js", sandbox.path("repository/link.js")).unwrap();
    assert_eq!(location(&sandbox, "repository")["artifactLocation"]["uri"], "link.js");

    let sandbox = sandbox.with("other/.git/HEAD", "").with("other/b.js", "require('../outside/a.js')");
    let outside = location(&sandbox, "other")["artifactLocation"].take();
    assert!(
        outside["uri"].as_str().unwrap().starts_with("file:///") && outside.get("uriBaseId").is_none(),
        "{outside}"
    );
}

#[test]
#[cfg(unix)]
fn a_link_that_is_named_is_followed_without_a_warning() {
    let sandbox = Sandbox::new().with("real/a.ow", "x = k");
    std::os::unix::fs::symlink("real", sandbox.path("link")).unwrap();
    assert_eq!(sandbox.run(&["analyze", "link"]).exits(0).prints("k@input").err, "");
}

#[test]
#[cfg(unix)]
fn names_of_files_and_fields_break_no_row_and_reach_no_terminal() {
    let sandbox = Sandbox::new().with("a\t\u{1b}.js", "const o = {}; o['b\\t\\x1b'] = {};").with("b.js", "");
    for format in ["--format=tsv", "--format=text", "--format=dot"] {
        let out = sandbox.run(&["analyze", ".", format]).exits(0).out;
        assert!(
            !out.contains('\u{1b}') && out.lines().all(|row| [0, 2].contains(&row.matches('\t').count())),
            "{out}"
        );
    }
    let rows = sandbox.run(&["analyze", ".", "--format=tsv"]).out;
    let row: Vec<_> = rows.lines().find(|row| row.contains(r".b\t")).unwrap().split('\t').collect();
    sandbox.run(&["explain", ".", row[1], row[2]]).prints(" reaches ");
}

#[test]
fn a_timeout_names_the_project_and_none_of_its_files() {
    let sandbox =
        Sandbox::new().with("src/a.js", "").with("src/b.js", format!("{HEAD}res.send(req.query.q) }})"));
    assert_eq!(
        sandbox.run(&["taint", "src", "--timeout=0", "--format=json"]).exits(2).json()["incomplete"][0]["file"],
        "src"
    );
}

#[test]
fn explain_takes_patterns_and_says_nothing_about_an_unknown_name() {
    let sandbox = Sandbox::new()
        .with("a.js", format!("{HEAD}const text = req.query.q; res.send(text); res.end('') }})"));
    let status = |store| {
        sandbox.run(&["explain", "a.js", "req.query", store, "--format=json"]).exits(0).json()["status"]
            .take()
    };
    assert_eq!(
        ["res.send(0)", "res.end(0)", "res.sned(0)"].map(status),
        ["possible", "unreachable", "unknown"]
    );
    sandbox.run(&["explain", "a.js", "req.query", "res.send(0)"]).prints("in `text`");
    let unknown = eosin(&["explain", "-", "k", "y"], "x = k")
        .exits(0)
        .warns("no node `y`")
        .prints("There is no answer");
    assert!(!unknown.out.contains("does not reach"));
}

#[test]
fn the_smallest_integer_parses_and_only_a_missing_input_gets_that_hint() {
    let ran =
        eosin(&["run", "-", "--format=json"], "x = -9223372036854775808; y = 1 + - 9223372036854775808")
            .exits(0)
            .json();
    assert_eq!(ran["state"]["variables"], json!({"x": i64::MIN, "y": i64::MIN + 1}));
    eosin(&["check", "-"], "if k < -9223372036854775808 then x = 1").exits(0);
    eosin(&["run", "-"], "x = 1 - 9223372036854775808").refuses("an integer of at most");
    assert!(!eosin(&["run", "-"], "x = {}.f").exits(1).err.contains("--input"));
}
