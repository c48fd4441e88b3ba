//! `taint --runs`, with records that the tests write themselves.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::Sandbox;

const HEADING: &str = "{\"format\":\"eosin-runs\",\"version\":1}\n{\"served\":true}\n";

const APP: &str = r#"const { exec } = require("child_process"), fs = require("fs"), express = require("express");
const api = express.Router(); express().use("/api", api);
api.get("/a", (req) => exec(req.query.a));
api.get("/b", (req) => { exec("😀"); exec(req.query.b) });
api.get("/tested", (req) => /^\w+$/.test(req.query.c) && exec(`ls ${req.query.c}`));
api.get("/stored", () => exec(fs.readFileSync("last", "utf8")));
api.get("/number", (req) => exec(`ls ${parseInt(req.query.e, 36)}`));
"#;

/// A flow to the `nth` call of `exec` on a line.
fn flow(line: usize, nth: usize, harm: &str) -> String {
    let text = APP.lines().nth(line - 1).unwrap();
    let column = text[..text.match_indices("exec(").nth(nth).unwrap().0].encode_utf16().count() + 1;
    let digest: String = Sha256::digest(APP).iter().take(8).map(|byte| format!("{byte:02x}")).collect();
    let stack = json!([{"file": "app.js", "digest": digest, "line": line, "column": column}]);
    let flow =
        json!({"rule": "command-injection", "argument": 0, "harm": harm, "method": "GET", "stack": stack});
    format!("{}\n", json!({"flow": flow}))
}

fn with_runs(records: &[String]) -> Sandbox {
    Sandbox::new().with("app.js", APP).with("runs.jsonl", HEADING.to_owned() + &records.concat())
}

fn scan(sandbox: &Sandbox, more: &[&str]) -> Value {
    sandbox.run(&[&["taint", "--runs=runs.jsonl", "--format=json"], more].concat()).json()
}

fn lines(list: &Value) -> Vec<(u64, &str)> {
    let brief = |one| -> (u64, &str) {
        let one: &Value = one;
        (one["sink"]["line"].as_u64().unwrap(), one["status"].as_str().or(one["route"].as_str()).unwrap())
    };
    list.as_array().unwrap().iter().map(brief).collect()
}

#[test]
fn a_confirmed_finding_comes_first_in_each_format_and_keeps_its_fingerprint() {
    let sandbox = with_runs(&[flow(4, 1, "possible")]);
    assert_eq!(lines(&scan(&sandbox, &[])["findings"]), [(4, "confirmed"), (3, "possible")]);
    let text =
        sandbox.run(&["taint", "--runs=runs.jsonl"]).exits(1).prints("does not show that it was exploited");
    assert!(text.out.find("app.js:4:") < text.out.find("app.js:3:"));
    let page = sandbox.run(&["taint", "--runs=runs.jsonl", "--format=html"]).out;
    let part = &page[page.find(r#""findings":[{"#).unwrap()..];
    assert!(part.find(r#""status":"confirmed""#).unwrap() < part.find(r#""status":"possible""#).unwrap());

    let results = |more: &[&str]| {
        sandbox.run(&[&["taint", "--format=sarif"], more].concat()).json()["runs"][0]["results"].take()
    };
    let (plain, marked) = (results(&[]), results(&["--runs=runs.jsonl"]));
    assert_eq!(marked[0]["properties"]["status"], "confirmed");
    assert_eq!(marked[0]["partialFingerprints"], plain[1]["partialFingerprints"]);
}

#[test]
fn another_call_on_the_line_confirms_nothing() {
    assert_eq!(
        lines(&scan(&with_runs(&[flow(4, 0, "none")]), &[])["findings"]),
        [(3, "possible"), (4, "possible")]
    );
}

#[test]
fn a_flow_is_missed_unless_the_analysis_has_seen_it_and_the_run_shows_no_harm() {
    let missed = |harm| scan(&with_runs(&[5, 6, 7].map(|line| flow(line, 0, harm))), &[])["missed"].take();
    assert_eq!(lines(&missed("none")), []);
    assert_eq!(lines(&missed("possible")), [(6, "GET /api/stored")]);
    assert_eq!(
        lines(&missed("shown")),
        [(5, "GET /api/tested"), (6, "GET /api/stored"), (7, "GET /api/number")]
    );
}

#[test]
fn a_miss_is_in_each_format_and_fails_the_scan_until_it_is_accepted() {
    let sandbox = with_runs(&[flow(6, 0, "possible")]);
    sandbox.run(&["taint", "--write-baseline=old.json"]).exits(0);
    let with = |more: &str| sandbox.run(&["taint", "--runs=runs.jsonl", more]);
    with("--baseline=old.json")
        .exits(1)
        .prints("missed[command-injection]")
        .prints("it enters at GET /api/stored");
    with("--format=sarif").prints("missed-flow");
    with("--format=html").prints(r#""status":"missed""#);
    with("--write-baseline=all.json").exits(0);
    with("--baseline=all.json").exits(0).prints("0 flows missed");
}

#[test]
fn an_accepted_finding_is_no_miss() {
    let sandbox = with_runs(&[flow(3, 0, "shown")]);
    sandbox.run(&["taint", "--write-baseline=old.json"]).exits(0);
    assert_eq!(scan(&sandbox, &["--baseline=old.json"])["missed"], json!([]));
}

#[test]
fn the_records_of_a_changed_file_are_stale() {
    let sandbox = with_runs(&[flow(3, 0, "shown"), flow(6, 0, "shown")])
        .with("app.js", APP.replace("query.a", "query.z"));
    let report = scan(&sandbox, &[]);
    assert_eq!(
        (lines(&report["findings"]), lines(&report["missed"])),
        (vec![(3, "possible"), (4, "possible")], vec![])
    );
    assert!(report["notes"].as_array().unwrap().iter().any(|note| note["kind"] == "stale-run"));
}

#[test]
fn files_can_be_given_together_joined_and_moved_and_the_source_can_have_other_line_ends() {
    let [first, second] = [flow(3, 0, "none"), flow(4, 1, "none")].map(|flow| HEADING.to_owned() + &flow);
    let sandbox = Sandbox::new()
        .with("src/app.js", APP.replace('\n', "\r\n"))
        .with("runs.jsonl", &first)
        .with("ci/more", &second);
    let both = [(3, "confirmed"), (4, "confirmed")];
    assert_eq!(lines(&scan(&sandbox, &["--runs=ci/more"])["findings"]), both);
    assert_eq!(lines(&scan(&sandbox.with("runs.jsonl", first + &second), &[])["findings"]), both);
}

#[test]
fn what_the_runs_cannot_show_is_said() {
    let elsewhere = with_runs(&[
        flow(3, 0, "none").replace("app.js", "other.js"),
        "{\"unwatched\":\"<a>.b\"}\n".to_owned(),
    ]);
    elsewhere.run(&["taint", "--runs=runs.jsonl"]).prints("unscanned-run").prints("these sinks: `<a>.b`");
    let idle = with_runs(&[]).with("runs.jsonl", HEADING.lines().next().unwrap());
    idle.run(&["taint", "--runs=runs.jsonl"]).prints("no request came in");
}

#[test]
fn a_bad_runs_file_is_refused_at_its_line_and_a_cut_one_is_read() {
    let read =
        |content: String| with_runs(&[]).with("runs.jsonl", content).run(&["taint", "--runs=runs.jsonl"]);
    read(String::new()).refuses("this is not a runs file");
    read(flow(3, 0, "none")).refuses("this is not a runs file");
    read(HEADING.replace(":1}", ":2}")).refuses("runs files of version 1, and not 2");
    read(HEADING.to_owned() + &flow(3, 0, "odd")).refuses("runs.jsonl:3:").warns("unknown variant `odd`");
    read(format!("{HEADING}{}{{\"flow\":{{\"ru", flow(3, 0, "none")))
        .exits(1)
        .warns("cut off")
        .prints("1 confirmed");
}
