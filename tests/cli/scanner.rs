//! The library's `Scanner`, as another program uses it.

use eosin::scan::{Scanner, Severity, Value};

use crate::support::Sandbox;

const APP: &str = "require('express')().get('/run', (req, res) => {\n  eval(req.query.code);\n  res.redirect(req.query.to);\n});";

fn rules(scanner: Scanner) -> Vec<String> {
    scanner.scan().unwrap().findings.into_iter().map(|finding| finding.rule).collect()
}

#[test]
fn a_report_has_the_findings_the_notes_and_the_files_that_failed() {
    let sandbox = Sandbox::new().with("app.js", APP).with("bad.js", "let (");
    let report = Scanner::new(sandbox.path("")).scan().unwrap();
    let first = &report.findings[0];
    assert_eq!(
        (first.severity, first.route.as_deref(), first.field.as_deref()),
        (Severity::Error, Some("GET /run"), Some("query.code"))
    );
    assert_eq!([first.sink.start, first.sink.end].map(|at| (at.line, at.column)), [(2, 8), (2, 22)]);
    assert_eq!(first.path[0].place, first.source);
    assert_eq!(
        report.coverage.map(|seen| (seen.files, seen.skipped_files, seen.entry_points)),
        Some((1, 1, 1))
    );
    assert_eq!(report.notes[0].kind, "eval");
    assert!(report.errors[0].file().unwrap().ends_with("bad.js"));
}

#[test]
fn each_setting_does_what_its_flag_does() {
    let own = "version = 1\n[[rule]]\nid = 'own'\nsources = ['.to']\nsinks = ['res.redirect(0)']";
    let sandbox =
        Sandbox::new().with("app.js", APP).with("own.toml", own).with("tool.js", "eval(process.argv[2]);");
    let scanner = || Scanner::new(sandbox.path(""));
    assert_eq!(rules(scanner()), ["code-injection", "open-redirect"]);
    assert_eq!(rules(scanner().disable("code-injection")), ["open-redirect"]);
    assert_eq!(rules(scanner().distrust("argv").exclude("app.js")), ["code-injection"]);
    assert_eq!(rules(scanner().policy(sandbox.path("own.toml"))), ["own"]);
    assert_eq!(rules(scanner().config(sandbox.path("own.toml"))).len(), 3);
    assert_eq!(
        rules(scanner().unsaved(sandbox.path("app.js"), APP.replace("eval", "String"))),
        ["open-redirect"]
    );
    assert_eq!(rules(scanner().unsaved(sandbox.path("new.js"), APP)).len(), 4);
    sandbox.run(&["taint", "--disable=open-redirect", "--write-baseline=old.json"]).exits(0);
    assert_eq!(rules(scanner().baseline(sandbox.path("old.json"))), ["open-redirect"]);
}

#[test]
fn a_scan_that_has_nothing_to_report_fails() {
    let sandbox = Sandbox::new().with("app.js", APP);
    assert!(Scanner::new(sandbox.path("missing")).scan().unwrap_err().message().starts_with("cannot read"));
    assert!(
        Scanner::new(sandbox.path(""))
            .enable("typo")
            .scan()
            .unwrap_err()
            .message()
            .contains("no rule `typo`")
    );
    assert_eq!(
        Scanner::new(sandbox.path("")).query("a(x) :- flow(x, _).").unwrap_err().message(),
        "there is no question"
    );
}

#[test]
fn a_query_has_numbers_and_texts_in_both_languages() {
    let sandbox = Sandbox::new().with("app.js", APP).with("a.ow", "x = k");
    let ask = |file, question| Scanner::new(sandbox.path(file)).query(question).unwrap().rows;
    assert_eq!(ask("app.js", "n = count : { finding(_, _, _) }"), [[Value::Number(2)]]);
    assert_eq!(ask("a.ow", r#"flow("k@input", store)"#), [[Value::Text("x@1:1".to_owned())]]);
}
