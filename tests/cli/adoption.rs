//! What an old code base and its CI need: ignore comments, baselines, exclusions, thresholds and SARIF.

use serde_json::{Value, json};

use crate::support::{Sandbox, repository};

fn handler(body: &str) -> String {
    format!("require('express')().get('/', (req, res) => {{\n{body}\n}});\n")
}

fn sarif_run(sandbox: &Sandbox, path: &str) -> Value {
    sandbox.run(&["taint", path, "--format=sarif"]).json()["runs"][0].take()
}

#[test]
fn a_comment_accepts_one_rule_on_its_line_or_the_next() {
    let body = "res.send(req.url); // eosin-ignore cross-site-scripting -- a test page
        // eosin-ignore open-redirect
        // It stays on this site.
        res.redirect(
          req.query.to);
        res.send(req.url); /* eosin-ignore open-redirect, xss */
        res.send(req.url + '// eosin-ignore cross-site-scripting');
        // eosin-ignore";
    let ran = Sandbox::new().with("a.js", handler(body)).run(&["taint"]).exits(1);
    let ran = ran
        .prints("2 findings in 1 file; 2 findings ignored by comments")
        .prints("a.js:7:")
        .prints("a.js:8:");
    let ran = ran.warns("no `open-redirect` finding on line 7").warns("no rule `xss`").warns("names no rule");
    assert_eq!(ran.err.matches("warning:").count(), 3);
}

#[test]
fn comments_work_in_owhile_too() {
    let sandbox = Sandbox::new().with("a.ow", "out = secret // eosin-ignore taint");
    sandbox.run(&["taint", "--source=secret", "--sink=out"]).exits(0).prints("1 finding ignored");
}

#[test]
fn a_baseline_survives_moved_lines_and_another_working_folder() {
    let sandbox = Sandbox::new().with("app/a.js", handler("res.send(req.url);\nres.redirect(req.query.to);"));
    sandbox
        .run(&["taint", "app", "--write-baseline=app/base.json"])
        .exits(0)
        .prints("2 findings in the baseline");
    let moved = format!(
        "// new\n\n{}",
        handler("  res.redirect( req.query.to );\n  log();\n  res.send(req.url); // to do")
    );
    let sandbox = sandbox.with("app/a.js", moved);
    let inside = sandbox
        .command(crate::support::EOSIN)
        .current_dir(sandbox.path("app"))
        .args(["taint", "--baseline=base.json"])
        .output();
    assert!(inside.unwrap().status.success());

    let sandbox = sandbox.with("app/a.js", handler("res.send(req.url);\nres.send(req.url);"));
    let ran = sandbox.run(&["taint", "app", "--baseline=app/base.json"]).exits(1);
    ran.prints("1 finding in 1 file; 1 finding in the baseline")
        .warns("1 finding that this scan did not find");
}

#[test]
fn a_baseline_of_version_1_opens_and_others_are_refused() {
    let stored = r#"{"version": 1, "findings": [{"file": "a.js", "rule": "code-injection", "code": "eval(req.url);"}]}"#;
    let sandbox = Sandbox::new().with("a.js", handler("eval(req.url);"));
    let with =
        |sandbox: Sandbox, text: &str| sandbox.with("b.json", text).run(&["taint", "--baseline=b.json"]);
    with(sandbox, stored).exits(0);
    with(Sandbox::new(), r#"{"version": 2, "findings": {}}"#).refuses("baselines of version 1");
    with(Sandbox::new(), "{\"version\": 1,\n\"findings\": [7]}").refuses("b.json:2:");
}

#[test]
fn an_excluded_file_has_no_findings_but_still_passes_values_on() {
    let sandbox = Sandbox::new()
        .with("test/app/a.js", handler("res.send(require('./vendor/v').run(req.url));"))
        .with("test/app/vendor/v.js", "exports.run = (code) => { eval(code); return code }")
        .with("test/app/test/t.js", handler("res.send(req.url)"));
    sandbox.run(&["taint", "test/app"]).prints("3 findings");
    sandbox
        .run(&["taint", "test/app", "--exclude=test", "--exclude=vendor/*.js"])
        .prints("1 finding in 2 files; 2 files excluded");
    let sandbox = sandbox.with("eosin.toml", "version = 1\nexclude = ['test/app/test/']");
    sandbox.run(&["taint", "test/app"]).prints("2 findings in 2 files; 1 file excluded");
    sandbox.run(&["taint", "--exclude={"]).refuses("--exclude");
}

#[test]
fn the_threshold_changes_only_the_exit_status() {
    let sandbox = Sandbox::new().with("a.js", handler("res.redirect(req.query.to)"));
    for (threshold, status) in [("note", 1), ("warning", 1), ("error", 0), ("never", 0)] {
        sandbox.run(&["taint", "--fail-on", threshold]).exits(status).prints("warning[open-redirect]");
    }
}

#[test]
fn sarif_has_relative_paths_code_flows_and_stable_fingerprints() {
    let twice = handler("res.send(req.url);\nres.send(req.url);");
    let sandbox = Sandbox::new().with(".git/HEAD", "").with("src/[my id].js", &twice);
    let run = sarif_run(&sandbox, sandbox.path("src").to_str().unwrap());
    let first = &run["results"][0];
    assert_eq!(
        run["tool"]["driver"]["rules"][first["ruleIndex"].as_u64().unwrap() as usize]["id"],
        first["ruleId"]
    );
    let place = &first["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "src/%5Bmy%20id%5D.js");
    assert_eq!(place["region"], json!({"startLine": 2, "startColumn": 10, "endLine": 2, "endColumn": 17}));
    assert!(first["message"]["text"].as_str().unwrap().contains(r"\[my id\]"));
    assert_eq!(first["codeFlows"][0]["threadFlows"][0]["locations"].as_array().unwrap().len(), 2);

    let fingerprints = |run: &Value| [0, 1].map(|index| run["results"][index]["partialFingerprints"].clone());
    let moved = sarif_run(&sandbox.with("src/[my id].js", format!("\n\n{twice}")), ".");
    assert_eq!(fingerprints(&run), fingerprints(&moved));
    assert_ne!(fingerprints(&run)[0], fingerprints(&run)[1]);
}

#[test]
fn sarif_stays_within_the_limit_on_results_and_says_so() {
    let sandbox = Sandbox::new().with("a.ow", "out = secret;\n".repeat(25_001));
    let ran = sandbox.run(&["taint", "--source=secret", "--sink=out", "--no-witness", "--format=sarif"]);
    let run = ran.refuses("25000 most severe of 25001").json()["runs"][0].take();
    assert_eq!(
        (run["results"].as_array().unwrap().len(), &run["invocations"][0]["executionSuccessful"]),
        (25_000, &json!(false))
    );
}

#[test]
#[ignore = "needs Node, and the packages in .ci/tools"]
fn sarif_is_valid_against_the_official_schema() {
    let sandbox = Sandbox::new().with("bad.js", "(").with("{a} é.js", handler("eval(req.url)"));
    sandbox.run(&[
        "taint",
        ".",
        repository("examples/service").to_str().unwrap(),
        "--format=sarif",
        "-o",
        "good.sarif",
    ]);
    let broken = sandbox.read("good.sarif").replace("startLine", "line");
    let sandbox = sandbox.with("bad.sarif", broken);
    for (file, is_valid) in [("good.sarif", true), ("bad.sarif", false)] {
        let ran = sandbox
            .command("node")
            .arg(repository(".ci/tools/validate-sarif.js"))
            .arg(file)
            .output()
            .unwrap();
        assert_eq!(ran.status.success(), is_valid, "{}", String::from_utf8_lossy(&ran.stderr));
    }
}
