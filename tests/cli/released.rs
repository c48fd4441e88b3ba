//! What programs and stored files may rely on, since a release had it.

use serde_json::{Value, json};

use crate::support::Sandbox;

const SERVER: &str = "require('express')().get('/', (req, res) => {
  res.send(req.query.name);
  res.redirect(req.query.to);
});
";

fn server() -> Sandbox {
    Sandbox::new().with("a.js", SERVER)
}

#[test]
fn the_flags_about_merged_objects_are_accepted_and_change_nothing() {
    let plain = server().run(&["taint", "--format=json"]).exits(1).json();
    assert_eq!(server().run(&["taint", "--format=json", "--coarse", "--skip-merged"]).exits(1).json(), plain);
    assert_eq!((&plain["findings"][0]["merged"], &plain["hidden"]["as_merged"]), (&json!(false), &json!(0)));
}

#[test]
fn findings_keep_their_fingerprints() {
    let sarif = server().run(&["taint", "a.js", "--format=sarif"]).json();
    let fingerprint = |result: &Value| result["partialFingerprints"]["primaryLocationLineHash"].clone();
    let fingerprints: Vec<_> =
        sarif["runs"][0]["results"].as_array().unwrap().iter().map(fingerprint).collect();
    assert_eq!(fingerprints, ["dfc56244bdad6bee:1", "1659a16a2afd757f:1"]);
}

#[test]
fn a_baseline_of_version_1_accepts_its_findings() {
    let baseline = json!({"version": 1, "findings": [
        {"file": "a.js", "rule": "cross-site-scripting", "code": "res.send(req.query.name);"},
        {"file": "a.js", "rule": "open-redirect", "code": "res.redirect(req.query.to);"},
    ]});
    let sandbox = server().with("baseline.json", baseline.to_string());
    sandbox.run(&["taint", "--baseline=baseline.json"]).exits(0).prints("2 findings in the baseline");
}

#[test]
fn every_function_of_the_model_notation_still_passes_taint() {
    for (flows, argument, taken) in [
        ("'expose(0) -> result'", "source()", ""),
        ("'heirs(0).a -> result'", "{ a: source() }", ""),
        ("'functions(0)(1) -> result'", "(text) => text, source()", ""),
        ("'new Object -> result', 'pairs(each(0)) -> result'", "[['a', source()]]", ".a"),
        ("'new Array -> result', 'elements(0, %fulfil) -> result'", "[Promise.resolve(source())]", "[0]"),
        ("'new Array -> result', '0 -> result[+]'", "source()", "[0]"),
    ] {
        let policy = format!(
            "version = 1\n[models]\n'<tool>' = [{flows}]\n[[rule]]\nid = 'a'\nsources = ['source()']\nsinks = ['sink(0)']"
        );
        let program = format!("sink(require('tool')({argument}){taken});");
        let report = Sandbox::new().with("p.toml", policy).with("a.js", program).run(&[
            "taint",
            "--policy=p.toml",
            "--format=json",
        ]);
        assert_eq!(report.exits(1).json()["findings"][0]["guess"], false, "{flows}");
    }
}
