use serde_json::{Value, json};

use crate::support::{Sandbox, eosin};

const PATTERNS: &[&str] = &["--source=secret", "--sink=out", "--sanitizer=safe", "--format=json"];

/// The lines with a finding must be those that end in `// tainted`.
#[track_caller]
fn check_taint(flags: &[&str], program: &str) {
    let expected: Vec<_> = (1..)
        .zip(program.lines())
        .filter(|(_, line)| line.ends_with("// tainted"))
        .map(|(number, _)| number)
        .collect();
    let report = eosin(&[&["taint", "-"], PATTERNS, flags].concat(), program)
        .exits(i32::from(!expected.is_empty()))
        .json();
    let found: Vec<_> = report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| finding["sink"]["line"].as_u64().unwrap())
        .collect();
    assert_eq!(found, expected);
}

fn findings(program: &str) -> Value {
    eosin(&[&["taint", "-"], PATTERNS].concat(), program).json()["findings"].take()
}

#[test]
fn a_read_does_not_see_a_write_in_the_other_branch() {
    check_taint(
        &[],
        "o = {}; o.f = 0;
         if c then o.f = secret else out = o.f; // clean
         out = o.f                              // tainted",
    );
}

#[test]
fn a_sanitizer_stops_only_what_passes_through_it() {
    check_taint(
        &[],
        "safe = secret;
         out = safe;         // clean
         out = safe + secret // tainted",
    );
}

#[test]
fn refinements_change_the_findings() {
    check_taint(&[], "o = {}; o.f = secret; o.f = 0; out = o.f // tainted");
    check_taint(&["--strong-updates"], "o = {}; o.f = secret; o.f = 0; out = o.f // clean");
    check_taint(&[], "if secret then out = 1 // clean");
    check_taint(&["--implicit"], "if secret then out = 1 // tainted");
}

#[test]
fn a_finding_has_the_shortest_path_a_witness_and_a_count_of_other_sources() {
    let found = findings("a = secret; b = a; secret = 1; if k > 2 then out = b + secret");
    let path: Vec<_> = found[0]["path"].as_array().unwrap().iter().map(|stop| &stop["name"]).collect();
    assert_eq!(path, ["secret@1:20", "out@1:46"]);
    assert!(found[0]["witness"]["k"].as_i64().unwrap() > 2 && found[0]["further_sources"] == 1);
}

#[test]
fn a_long_path_is_cut_in_the_middle() {
    for (copies, omitted) in [(47, 0), (48, 1), (1000, 953)] {
        let found = findings(&format!("x = secret;\n{}out = x", "x = x;\n".repeat(copies)));
        let lines: Vec<_> = found[0]["path"]
            .as_array()
            .unwrap()
            .iter()
            .map(|stop| stop["line"].as_u64().unwrap() as usize)
            .collect();
        assert_eq!(lines, [1].into_iter().chain(1..25).chain(copies - 22..=copies + 2).collect::<Vec<_>>());
        assert_eq!((&found[0]["omitted"], &found[0]["status"]), (&json!(omitted), &json!("confirmed")));
    }
}

#[test]
fn a_policy_names_its_rules() {
    let policy = "version = 1\n[[rule]]\nid = 'leak'\nmessage = 'It leaks'\nseverity = 'warning'\nsources = ['.pin']\nsinks = ['out', 'gone']";
    let sandbox = Sandbox::new()
        .with("a.ow", "o = {}; o.pin = 1; out = o.pin")
        .with("bad.ow", "x =")
        .with("p.toml", policy);
    let ran = sandbox.run(&["taint", "a.ow", "--policy=p.toml"]).exits(1).prints("warning[leak]: It leaks");
    ran.warns("the sink `gone` matches nothing").warns("p.toml:7:17");
    sandbox
        .run(&["taint", "a.ow", "--policy=p.toml", "--format=dot"])
        .prints("n0 -> n1 [color=red, label=\"leak\"]");
    let report = sandbox.run(&["taint", ".", "--policy=p.toml", "--format=json"]).exits(2).json();
    assert!(
        report["findings"][0]["rule"] == "leak"
            && report["incomplete"][0]["file"].as_str().unwrap().ends_with("bad.ow")
    );
}

#[test]
fn a_mistake_in_a_policy_is_an_error_at_its_line() {
    let rule = "version = 1\n[[rule]]\nid = 'a'\nsources = ['x']\n";
    for (policy, place, says) in [
        ("[[rule]]".to_owned(), ":1:1", "no version"),
        ("version = 2\nnew = 1".to_owned(), ":1:11", "version 1"),
        (format!("{rule}sinks = ['y("), ":5:", "error"),
        (format!("{rule}sinks = ['y(']"), ":5:10", "not a pattern"),
        (format!("{rule}sinks = ['y']\nseverity = 'high'"), ":6:12", "unknown variant"),
        (rule.to_owned(), ":3:6", "needs `sources` and `sinks`"),
    ] {
        Sandbox::new()
            .with("p.toml", policy)
            .run(&["taint", "-", "--policy=p.toml"])
            .refuses(place)
            .warns(says);
    }
}

#[test]
fn a_witness_has_only_the_inputs_that_were_read_and_a_long_one_is_shown_once() {
    assert_eq!(
        findings("if true then { o = {}; o.f = secret; out = o.f }")[0]["witness"].as_object().unwrap().len(),
        1
    );
    let found = findings(&(0..40).map(|n| format!("out = secret + k{n};")).collect::<String>());
    assert_eq!(
        (found[0]["witness"].as_object().unwrap().len(), &found[39]["witness"], &found[39]["witness_of"]),
        (41, &Value::Null, &json!(0))
    );
}

#[test]
fn further_sources_are_counted_whether_or_not_their_ways_meet() {
    let program = "s = 1; a = s; s = 2; b = s; s = 3; c = s; s = 4; d = s; all = a + b;
        if k then m = a else if j then m = b else m = c;
        out = m; out = m + d; out = m + a; out = all; out = d";
    let arguments = ["taint", "a.ow", "--source=s", "--sink=out", "--format=json", "--no-witness"];
    let report = Sandbox::new().with("a.ow", program).run(&arguments).exits(1).json();
    let counts: Vec<_> =
        report["findings"].as_array().unwrap().iter().map(|found| &found["further_sources"]).collect();
    assert_eq!(counts, [2, 3, 2, 1, 0]);
}
