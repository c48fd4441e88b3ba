//! What the JavaScript analysis leaves out is named at its place, and the rest of the program is not affected.

use crate::support::{Sandbox, flawed_lines, reported_lines};

/// The note stands at the line with `// noted`, and the lines that end in `// flaw` are reported and no others.
#[track_caller]
fn check(kind: &str, body: &str) {
    let program = format!(
        "const app = require('express')(), {{ exec }} = require('child_process');
        app.get('/plain', (req) => exec(req.url)); // flaw
        app.get('/safe', (req) => exec('ls'));
        {body}"
    );
    let sandbox = Sandbox::new().with("a.js", &program);
    assert_eq!(reported_lines(&sandbox), flawed_lines(&program));
    let report = sandbox.run(&["taint", "--format=json"]).exits(1).json();
    let note = report["notes"].as_array().unwrap().iter().find(|note| note["kind"] == kind).unwrap();
    let line = 1 + program.lines().position(|line| line.contains("// noted")).unwrap();
    assert!(note["places"].as_array().unwrap().iter().any(|place| place["line"] == line), "{note}");
    sandbox.run(&["taint"]).prints(&format!("note[{kind}]"));
}

#[test]
fn too_many_functions_in_one_value() {
    let cases: String = (0..100).map(|n| format!("kind === {n} ? (text) => text.length : ")).collect();
    check(
        "crowded-value",
        &format!("app.get('/', (req) => {{ const run = {cases} null; run(1) }}); // noted"),
    );
}

#[test]
fn taint_too_deep_inside_an_object() {
    let nested = format!("{}req.url{}", "{ a: ".repeat(20), " }".repeat(20));
    check(
        "deep-taint",
        &format!("app.get('/', (req) => {{ const deep = {nested}; exec(deep.b) }}); // noted"),
    );
}

#[test]
fn a_value_that_is_tainted_in_too_many_ways() {
    let fields: String = (0..200).map(|n| format!("f{n}: text, ")).collect();
    check(
        "crowded-taint",
        &format!("app.get('/', ({{ url: text }}) => exec(({{ {fields} }}).other)); // noted"),
    );
}

#[test]
fn an_unknown_key_in_an_object_that_outlives_the_request() {
    check(
        "unknown-key",
        "const settings = { folder: '/srv' };
        app.post('/', (req) => { settings[req.body.key] = req.body.value }); // noted
        app.get('/a', () => exec(settings.folder));
        app.get('/b', (req) => exec(settings[req.query.key])); // flaw",
    );
}
