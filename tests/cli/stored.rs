//! Nothing that a user has stored is lost, and no new finding hides behind an accepted one.

use serde_json::{Value, json};

use crate::support::Sandbox;

const HEAD: &str = "const app = require('express')();\n";

fn route(path: &str) -> String {
    format!("app.get('{path}', (req, res) => {{\n  res.send(req.query.q);\n}});\n")
}

fn project() -> Sandbox {
    Sandbox::new().with("a.js", HEAD.to_owned() + &route("/old"))
}

fn lines(report: &Value) -> Vec<&Value> {
    report["findings"].as_array().unwrap().iter().map(|finding| &finding["sink"]["line"]).collect()
}

fn results(sandbox: &Sandbox, more: &[&str]) -> Value {
    sandbox.run(&[&["taint", "--format=sarif"], more].concat()).json()["runs"][0]["results"].take()
}

#[test]
fn a_run_with_an_error_leaves_baselines_and_facts_as_they_are() {
    let sandbox =
        project().with("broken/a.js", "let (").with("b.json", "kept").with("facts/flow.csv", "kept");
    for arguments in [
        &["taint", "mistyped", "--write-baseline=b.json"][..],
        &["taint", ".", "--write-baseline=b.json"],
        &["taint", "a.js", "--write-baseline=b.json", "--timeout=0"],
        &["taint", "mistyped", "-o", "b.json"],
        &["entries", "mistyped", "-o", "b.json"],
        &["facts", ".", "--out=facts"],
    ] {
        sandbox.run(arguments).exits(2);
        assert_eq!(
            [sandbox.read("b.json"), sandbox.read("facts/flow.csv")],
            ["kept", "kept"],
            "{arguments:?}"
        );
    }
    sandbox.run(&["taint", ".", "--format=json", "-o", "b.json"]).exits(2);
    assert!(sandbox.read("b.json").contains("broken/a.js"), "a report that says what it lacks is written");
}

#[test]
fn no_output_replaces_a_file_that_was_read() {
    let files = [
        ("package.json", "{}"),
        ("tsconfig.json", "{}"),
        (".gitignore", "x"),
        ("lib/b.js", ""),
        ("q.dl", "?- flow(a, b)"),
    ];
    let sandbox = files.iter().fold(project(), |sandbox, (name, text)| sandbox.with(name, text));
    let sandbox = sandbox.with("c.ts", "import './lib/b.js'; import 'other'").with("a.ow", "x = 1");
    for arguments in [
        &["taint", ".", "--language=js", "-o", "package.json"][..],
        &["taint", ".", "--language=js", "--write-baseline", "package.json"],
        &["entries", "c.ts", "-o", "tsconfig.json"],
        &["taint", ".", "--language=js", "-o", ".gitignore"],
        &["analyze", "c.ts", "-o", "lib/b.js"],
        &["query", "a.ow", "--file=q.dl", "-o", "q.dl"],
    ] {
        sandbox.run(arguments).refuses("the output would replace an input");
    }
    files.iter().for_each(|(name, text)| assert_eq!(sandbox.read(name), *text));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let sandbox = project().with("out.txt", "kept");
    let mut permissions = sandbox.path("out.txt").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("out.txt"), permissions).unwrap();
    sandbox.run(&["taint", "-o", "out.txt"]).refuses("the file is read-only");
    assert_eq!(sandbox.read("out.txt"), "kept");
}

#[test]
fn a_run_that_is_killed_leaves_no_draft() {
    use std::io::Write;
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(crate::support::EOSIN);
    let mut child =
        command.args(["analyze", "-", "-o", "out.txt"]).stdin(std::process::Stdio::piped()).spawn().unwrap();
    // No pipe holds so much, so eosin has opened its output and is reading.
    child.stdin.as_mut().unwrap().write_all(&vec![b' '; 4 << 20]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}

#[test]
fn a_baseline_tells_equal_lines_apart_by_their_route_or_function() {
    let named = |name: &str| {
        format!("function {name}(req, res) {{\n  res.send(req.query.q);\n}} app.get('/', {name});\n")
    };
    let chained =
        |verb: &str| format!("app.route('/a').{verb}((req, res) => {{\n  res.send(req.query.q);\n}});\n");
    for [old, new] in [["/old", "/new"].map(route), ["old", "fresh"].map(named), ["get", "post"].map(chained)]
    {
        let sandbox = Sandbox::new().with("a.js", format!("{HEAD}{old}"));
        sandbox.run(&["taint", "--write-baseline=b.json"]).exits(0);
        let sandbox = sandbox.with("a.js", format!("{HEAD}{new}{old}"));
        assert_eq!(
            lines(&sandbox.run(&["taint", "--baseline=b.json", "--format=json"]).json()),
            [3],
            "{new}"
        );
        sandbox.with("a.js", format!("{HEAD}{new}")).run(&["taint", "--baseline=b.json"]).exits(1);
    }
}

#[test]
fn an_entry_without_its_route_still_counts_and_a_warning_says_what_it_cannot_tell() {
    let entry = json!({"file": "a.js", "rule": "cross-site-scripting", "code": "res.send(req.query.q);"});
    let sandbox = project().with("b.json", json!({"version": 1, "findings": [entry]}).to_string());
    sandbox.run(&["taint", "--baseline=b.json"]).exits(0);
    let sandbox = sandbox.with("a.js", HEAD.to_owned() + &route("/new") + &route("/old"));
    sandbox.run(&["taint", "--baseline=b.json"]).exits(1).warns("does not say which of the equal lines");
}

#[test]
fn a_fingerprint_is_the_same_with_and_without_a_baseline() {
    let sandbox = project();
    let first = results(&sandbox, &[])[0]["partialFingerprints"].take();
    sandbox.run(&["taint", "--write-baseline=b.json"]).exits(0);
    let sandbox = sandbox.with("a.js", HEAD.to_owned() + &route("/old") + &route("/new"));
    let new = results(&sandbox, &["--baseline=b.json"])[0]["partialFingerprints"].take();
    assert_eq!(new, results(&sandbox, &[])[1]["partialFingerprints"]);
    assert_ne!(new["primaryLocationLineHash"], first["primaryLocationLineHash"]);

    let swapped = results(&sandbox.with("a.js", HEAD.to_owned() + &route("/new") + &route("/old")), &[]);
    assert_eq!(swapped[1]["partialFingerprints"]["eosinIdentity/v1"], first["eosinIdentity/v1"]);
}

#[test]
fn each_form_of_comment_accepts_a_finding() {
    let rule = "eosin-ignore cross-site-scripting";
    let sink = "res.send(req.query.q)";
    for body in [
        format!("/** {rule} */\n{sink}"),
        format!("/**\n * {rule} -- why\n */\n{sink}"),
        format!("/// {rule}\n{sink}"),
        format!("{sink} /** {rule}**/"),
        format!(
            "return <p>\n  {{/* {rule} */}}\n  <b dangerouslySetInnerHTML={{{{ __html: req.query.q }}}} />\n</p>"
        ),
    ] {
        let ran = Sandbox::new()
            .with("a.jsx", format!("{HEAD}app.get('/', (req, res) => {{\n{body}\n}})"))
            .run(&["taint"]);
        assert_eq!(ran.exits(0).prints("1 finding ignored by comments").err, "", "{body}");
    }
}

#[test]
fn accepted_findings_can_be_listed_as_suppressions() {
    let sandbox = project();
    sandbox.run(&["taint", "--write-baseline=b.json"]).exits(0);
    let ignored =
        route("/ignored").replace("q);", "q); // eosin-ignore cross-site-scripting -- only for staff");
    let sandbox = sandbox.with("a.js", HEAD.to_owned() + &route("/old") + &ignored + &route("/new"));
    let all = results(&sandbox, &["--baseline=b.json", "--include-suppressed"]);
    let suppressions: Vec<_> = all.as_array().unwrap().iter().map(|result| &result["suppressions"]).collect();
    let external = json!({"kind": "external", "justification": "It is in the baseline."});
    assert_eq!(
        json!(suppressions),
        json!([[], [external], [{"kind": "inSource", "justification": "only for staff"}]])
    );
    assert_eq!(results(&sandbox, &["--baseline=b.json"]).as_array().unwrap().len(), 1);
    sandbox.run(&["taint", "--include-suppressed"]).refuses("needs `--format sarif`");
}
