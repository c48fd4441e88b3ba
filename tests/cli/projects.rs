//! JavaScript projects: the commands that take them, and what they do with bad input.

use serde_json::Value;

use crate::support::{Ran, Sandbox};

const LEAK: &str = "const secret = source();\nconst copy = secret;\nsink(copy);\n";

fn taint(sandbox: &Sandbox, more: &[&str]) -> Ran {
    sandbox.run(&[&["taint", ".", "--source=source()", "--sink=sink(0)"], more].concat())
}

fn report(program: impl AsRef<[u8]>) -> Value {
    taint(&Sandbox::new().with("a.js", program), &["--format=json"]).json()
}

fn sink_lines(report: &Value) -> Vec<u64> {
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| found["sink"]["line"].as_u64().unwrap())
        .collect()
}

#[test]
fn every_command_takes_javascript() {
    let sandbox = Sandbox::new().with("a.js", LEAK);
    sandbox.run(&["analyze", "a.js", "--format=tsv"]).exits(0).prints("a.js\tsecret@1:7\tcopy@2:7");
    sandbox.run(&["query", "a.js", r#"reaches("secret@1:7", to)"#]).exits(0).prints("copy@2:7");
    sandbox.run(&["explain", "a.js", "secret", "copy"]).prints("secret@1:7 reaches copy@2:7 in 1 step");
    sandbox.run(&["check", "a.js"]).exits(0).prints("none");
    sandbox.run(&["facts", "a.js", "--out", "facts"]).exits(0);
    assert!(sandbox.read("facts/flow.csv").contains("secret@1:7\tcopy@2:7"));
}

#[test]
fn a_file_that_does_not_parse_is_reported_and_the_rest_analysed() {
    let sandbox = Sandbox::new()
        .with("bad.js", "let a = 1;\nlet b = (;")
        .with("good.js", "sink(require('./bad').wrap(source()));");
    let report = taint(&sandbox, &["--format=json"]).refuses("bad.js:2:10").json();
    assert_eq!(sink_lines(&report), [1]);
    assert_eq!(
        (&report["incomplete"][0]["file"], &report["incomplete"][0]["line"]),
        (&"./bad.js".into(), &2.into())
    );
}

#[test]
fn encodings_and_line_ends_give_the_same_findings() {
    let utf16: Vec<_> = format!("\u{FEFF}{LEAK}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = [b"/* caf\xE9 */", LEAK.as_bytes()].concat();
    for bytes in [utf16, legacy, LEAK.replace('\n', "\r").into(), format!("\u{FEFF}{LEAK}").into()] {
        assert_eq!(sink_lines(&report(bytes)), [3]);
    }
}

#[test]
fn long_chains_and_deep_nesting_are_followed() {
    let nested = |open: &str, close: &str| format!("{}source(){}", open.repeat(900), close.repeat(900));
    for expression in [
        format!("source(){}", " + 'a'".repeat(50_000)),
        format!("source(){}", ".a".repeat(50_000)),
        format!("{}source()", "c ? 1 : ".repeat(20_000)),
        nested("(() => ", ")()"),
        nested("`${", "}`"),
    ] {
        assert_eq!(sink_lines(&report(format!("sink({expression})"))), [1], "{}", &expression[..20]);
    }
    assert_eq!(report(format!("sink({})", nested("[", "]")))["notes"][0]["kind"], "deep-taint");
}

#[test]
fn nesting_past_the_limit_is_refused_at_its_place() {
    let sandbox = Sandbox::new().with("a.js", "[".repeat(1_000_000)).with("b.js", "!".repeat(1_000_000));
    taint(&sandbox, &[]).refuses("a.js:1:2001").warns("limit of 400000 links");
}

#[test]
fn what_cannot_be_followed_is_counted() {
    let report = report("eval(a); eval(b); with (c) {} require(d); require('./gone');");
    let counts =
        report["notes"].as_array().unwrap().iter().map(|note| format!("{} {}", note["count"], note["kind"]));
    assert_eq!(
        Vec::from_iter(counts),
        [r#"2 "eval""#, r#"1 "with""#, r#"1 "computed-import""#, r#"1 "missing-import""#]
    );
}

#[test]
fn a_call_with_no_code_and_no_model_is_a_marked_guess() {
    let report = report("const pad = require('pad');\nsink(pad({ text: source() }));\nsink(pad('clean'));");
    assert_eq!(sink_lines(&report), [2]);
    assert!(report["findings"][0]["path"].as_array().unwrap().iter().any(|stop| stop["guess"] == true));
}

#[test]
fn a_budget_that_runs_out_gives_the_findings_so_far() {
    let chain: String =
        (0..3000).map(|n| format!("function f{n}(x) {{ return f{}({{ x }}) }}\n", n + 1)).collect();
    let sandbox = Sandbox::new().with("a.js", format!("{LEAK}{chain}f0()"));
    let report = taint(&sandbox, &["--max-memory=8", "--format=json"]).refuses("ran out of memory").json();
    assert_eq!((sink_lines(&report), report["incomplete"].as_array().unwrap().len()), (vec![3], 1));
    taint(&sandbox, &["--timeout=0"]).refuses("ran out of time").prints("incomplete");
}

#[test]
fn options_with_no_meaning_for_the_language_are_refused() {
    let sandbox = Sandbox::new().with("a.js", LEAK).with("a.ow", "x = y");
    for option in ["--implicit", "--strong-updates", "--rules=paper", "--points=path", "--show=state"] {
        sandbox.run(&["analyze", "a.js", option]).refuses("O'While only");
    }
    sandbox.run(&["run", "a.js"]).refuses("O'While only");
    sandbox.run(&["analyze", "a.ow", "--include-dependencies"]).refuses("JavaScript only");
}

#[test]
fn dependencies_are_outside_code_unless_included() {
    let sandbox = Sandbox::new()
        .with("node_modules/drop/index.js", "module.exports = () => 'clean'")
        .with("a.js", "sink(require('drop')(source()))");
    taint(&sandbox, &[]).exits(1).prints("a guess");
    taint(&sandbox, &["--include-dependencies"]).exits(0).prints("0 findings in 2 files");
}

#[test]
fn a_checked_program_can_neither_hang_nor_reach_outside() {
    for (program, reason) in [
        ("for (;;) {}", "limit on time"),
        ("const again = () => Promise.resolve().then(again); again()", ""),
        ("setInterval(() => {})", "limit on time"),
        ("const all = []; for (;;) all.push(new Array(1e6).fill(0))", ""),
        ("require('fs')", "no module"),
    ] {
        let ran = Sandbox::new().with("a.js", program).run(&["check", "a.js", "--format=json"]).exits(0);
        assert_eq!(ran.prints(reason).json()["runs"]["error"], 1, "{program}");
    }
}

#[test]
fn what_goes_through_a_large_table_is_found_or_named() {
    let objects: String = (0..50).map(|n| format!("{{ f{n}: 1 }}, ")).collect();
    let table = format!(
        "const all = [{objects}], listed = (v) => (all.push(v), all[key]), o = {{}}, run = require('child_process');"
    );
    let (plain, served) = (["--source=source()", "--sink=sink(0)"].as_slice(), [].as_slice());
    for (patterns, is_found, code) in [
        (plain, false, "listed(o).p = source(); sink(JSON.stringify(o))"),
        (plain, false, "listed(o).p = source(); sink({ ...o }.p)"),
        (plain, false, "Object.defineProperty(listed(o), 'p', { set(v) { sink(v) } }); o.p = source()"),
        (plain, false, "Object.setPrototypeOf(listed(o), { set p(v) { sink(v) } }); o.p = source()"),
        (plain, true, "try { listed({ get p() { throw source() } }).p } catch (error) { sink(error) }"),
        (served, false, "listed(o).shell = true; exports.f = (req, res) => run.spawn('ls', [req.url], o)"),
        (
            served,
            true,
            "exports.f = (req, res) => run.spawn('ls', [req.url], { ...listed({ shell: true }) })",
        ),
    ] {
        let sandbox = Sandbox::new().with("a.js", format!("{table}\n{code}"));
        let report = sandbox.run(&[&["taint", "--format=json"], patterns].concat()).json();
        let on_line_two = |finding: &serde_json::Value| finding["sink"]["line"] == 2;
        let crowded = report["notes"].as_array().unwrap().iter().find(|note| note["kind"] == "crowded-value");
        let is_named = crowded
            .is_some_and(|note| note["places"].as_array().unwrap().iter().any(|place| place["line"] == 2));
        assert!(
            report["findings"].as_array().unwrap().iter().any(on_line_two) || !is_found && is_named,
            "{code}"
        );
    }
}
