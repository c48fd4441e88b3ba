//! What is left of a client's text after tests and rewrites: against real runs, and as findings explain it.

use std::collections::BTreeSet;

use rquickjs::{Context, Runtime};
use serde_json::json;

use crate::support::Sandbox;

const HANDLER: &str = "require('express')().get('/', (req, res) => {\n";

const CHAINS: usize = 400;
const MAX_CLEANERS: usize = 4;
const TEXTS: usize = 300;

const PATTERNS: &[&str] = &[
    "<",
    "'",
    r"\.",
    r"\.\.",
    r"\.\.\/",
    r"\.{2,}",
    r"\.+",
    r"\/",
    r"^\/+",
    r"\\",
    r"\W",
    r"\W+",
    r"\D",
    r"\s+",
    r"[^\w.-]",
    r"[^a-z ]",
    r"[^\w.\/]",
    r#"[&<>"']"#,
    r"['\\]",
    r"[\/\\]",
    "[;&|`$]",
    "[ -/]",
    "<[^>]*>",
    "<[^>]*>?",
    "<|>",
    "a*|<",
    "<*?",
    "(<)",
    "(?<=a)<",
    "<(?!a)",
    "&lt;",
    "%2f",
    ".",
    "[^]",
    r"^\w+$",
    r"^[\w.]+$",
    r"^[\w-]+\.a$",
    r"^\w+(\.\w+)*$",
    r"^(\w+\/)*\w+$",
    r"^(?!.*\.\.)[\w.\/]+$",
    r"^a|\w$",
    r"^\w+",
    r"^[^<']*$",
    r"^.*$",
    r"^(.)\1*$",
    r"(^|\/)\.\.(\/|$)",
    r"^\S+$",
    r"^[A-z]+$",
];
const FLAGS: &[&str] = &["", "g", "g", "g", "gi", "gm", "m", "gs"];
const REPLACEMENTS: &[&str] =
    &["", "", "_", ".", "/", "<", "'", "''", r"\'", r"\\", r"\$&", "$&", "$1", "$`", "&lt;", " "];
const NEEDLES: &[&str] = &["..", ".", "/", "<", "'", " ", "\\", "%"];

/// Each changes `x`, or leaves the function. `P`, `F`, `R` and `N` are for one of those above.
const CLEANERS: &[&str] = &[
    "x = x.replace(/P/F, R);",
    "x = x.replace(/P/F, R);",
    "x = x.replace(/P/F, R);",
    "x = x.replaceAll(N, R);",
    "x = x.replace(/P/F, (found) => ({ '<': 'lt', \"'\": 'apos' })[found] || found);",
    "x = x.split(N).join(N);",
    "x = x.split(N).pop();",
    "x = (x.match(/P/) || [''])[0];",
    "if (/P/.test(x)) return;",
    "if (!/P/.test(x)) return;",
    "if (!/P/m.test(x)) return;",
    "if (x.includes(N)) return;",
    "if (x.indexOf(N) !== -1 || x.startsWith(N)) return;",
    "if (/P/.test(x) && x.includes(N)) return;",
    "x = encodeURIComponent(x);",
    "x = encodeURI(x);",
    "x = decodeURIComponent(x);",
    "x = x.toLowerCase().trim();",
];

const PIECES: &[&str] = &[
    "<", ">", "'", "\"", "`", "\\", "/", ".", "..", "../", "/..", ";", "|", "$", "(", "&", " ", "\n", "a",
    "a", "A", "0", "_", "%2f", "%2e", "%3c", "%27", "&lt;", "é", ".a",
];

/// A sink that reports just if the abstract value has something, and the test whether a real value has it.
fn probes() -> Vec<(String, String)> {
    let of_character = |character: char| {
        let pattern = format!("\\x{:02x}", u32::from(character));
        (format!("any(x.replace(/[^{pattern}]/g, ''));"), format!("/{pattern}/.test(x)"))
    };
    let others = [
        ("open('/srv/' + x + '/a');", "x.split('/').includes('..')"),
        (r#"run("'" + x + "'");"#, r"!/^(\\[^]|''|[^'])*$/.test(x)"),
    ];
    "<>'\"`/.;|$(& \n%"
        .chars()
        .map(of_character)
        .chain(others.map(|(sink, test)| (sink.to_owned(), test.to_owned())))
        .collect()
}

const POLICY: &str = r#"version = 1
[sources]
all = ["source()"]
[[rule]]
id = "any"
sinks = ["any(0)", "open(0) as path", "run(0) as code"]
"#;

fn pick(random: &mut fastrand::Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn chain(random: &mut fastrand::Rng) -> String {
    let cleaners: String = (0..random.usize(1..=MAX_CLEANERS)).map(|_| pick(random, CLEANERS)).collect();
    let mut letters = cleaners.chars().peekable();
    std::iter::from_fn(|| {
        let letter = letters.next()?;
        let stands_alone = letters.peek().is_none_or(|next| !next.is_alphabetic());
        Some(match letter {
            'P' if stands_alone => pick(random, PATTERNS).to_owned(),
            'F' if stands_alone => pick(random, FLAGS).to_owned(),
            'R' if stands_alone => json!(pick(random, REPLACEMENTS)).to_string(),
            'N' if stands_alone => json!(pick(random, NEEDLES)).to_string(),
            _ => letter.to_string(),
        })
    })
    .collect()
}

#[test]
fn whatever_survives_a_chain_of_cleaners_in_a_run_is_in_the_abstract_value() {
    let (mut random, probes) = (fastrand::Rng::with_seed(2013), probes());
    let chains: Vec<_> = (0..CHAINS).map(|_| chain(&mut random)).collect();
    let text = |_| (0..random.usize(1..6)).map(|_| pick(&mut random, PIECES)).collect::<String>();
    let texts: Vec<_> = PIECES.iter().map(|&piece| piece.to_owned()).chain((0..TEXTS).map(text)).collect();

    let sinks: String = probes.iter().map(|(sink, _)| format!("{sink}\n")).collect();
    let with_chain = |sandbox: Sandbox, (index, chain)| {
        sandbox.with(&format!("{index}.js"), format!("(() => {{ let x = source(); {chain}\n{sinks}}})();"))
    };
    let sandbox = chains.iter().enumerate().fold(Sandbox::new().with("policy.toml", POLICY), with_chain);
    let report = sandbox.run(&["taint", ".", "--policy=policy.toml", "--format=json"]).json();
    let number = |sink: &serde_json::Value| {
        sink["file"].as_str().unwrap().trim_matches(|sign: char| !sign.is_ascii_digit()).parse().unwrap()
    };
    let sinks = report["findings"].as_array().unwrap().iter().map(|finding| &finding["sink"]);
    let possible: BTreeSet<(usize, usize)> =
        sinks.map(|sink| (number(sink), sink["line"].as_u64().unwrap() as usize - 2)).collect();

    let tests: Vec<_> = probes.iter().map(|(_, test)| format!("left.some((x) => {test})")).collect();
    let context = Context::full(&Runtime::new().unwrap()).unwrap();
    let (mut survivors, mut missed) = (0, Vec::new());
    for (index, chain) in chains.iter().enumerate() {
        let run = format!(
            "{{ const left = {}.flatMap((x) => {{ try {{ return (() => {{ {chain} return x; }})() ?? []; }} catch {{ return []; }} }});",
            json!(texts)
        );
        let survived: Vec<bool> =
            context.with(|ctx| ctx.eval(format!("{run} [{}] }}", tests.join(", "))).unwrap());
        for probe in (0..probes.len()).filter(|&probe| survived[probe]) {
            survivors += 1;
            missed.extend(
                (!possible.contains(&(index, probe))).then(|| format!("{chain} leaves {}", probes[probe].1)),
            );
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
    // Neither the runs nor the analysis may pass by saying the same of every chain.
    let all = CHAINS * probes.len();
    assert!(
        survivors > all / 3 && possible.len() < all * 9 / 10,
        "{survivors} and {} of {all}",
        possible.len()
    );
}

#[test]
fn a_finding_points_at_the_check_that_is_not_enough_and_says_why() {
    for (body, column, reason) in [
        (
            "res.send(`<a id=${escapeHtml(x)}>`);",
            19,
            "`escapeHtml` leaves spaces, and this attribute has no quotes.",
        ),
        (
            "res.send(`<a href=\"${escapeHtml(x)}\">`);",
            22,
            "`escapeHtml` leaves `:`, and a link can start with `javascript:`.",
        ),
        ("res.send(x.replace('<', ''));", 10, "`replace` leaves `<`, and that begins a tag."),
        (
            "if (/^\\w+/.test(x)) require('child_process').exec(x);",
            5,
            "`test` leaves `;`, and the value stands outside the shell's quotes.",
        ),
        (
            "if (x.startsWith('/srv/')) require('fs').open(x);",
            5,
            "`x.startsWith` leaves `..`, and that leads out of the folder.",
        ),
        (
            "res.send(decodeURIComponent(escapeHtml(x)));",
            10,
            "`decodeURIComponent` brings back `<`, and that begins a tag.",
        ),
    ] {
        let program = format!(
            "const escapeHtml = require('escape-html');\n{HANDLER}const x = req.query.x;\n{body}\n}});"
        );
        let sandbox = Sandbox::new().with("a.js", program);
        let check = &sandbox.run(&["taint", "a.js", "--format=json"]).json()["findings"][0]["check"];
        assert_eq!(*check, json!({"file": "a.js", "line": 4, "column": column, "reason": reason}));
    }
}

#[test]
fn sarif_has_that_check_as_a_related_place_and_a_plain_flow_has_none() {
    let program = format!("{HANDLER}res.send(req.query.x.replace('<', ''));\nres.send(req.query.x);\n}});");
    let log = Sandbox::new().with("a.js", program).run(&["taint", "a.js", "--format=sarif"]).json();
    let results = &log["runs"][0]["results"];
    assert_eq!(
        results[0]["relatedLocations"][0]["message"]["text"],
        "`replace` leaves `<`, and that begins a tag."
    );
    assert_eq!(results[1].get("relatedLocations"), None);
}

#[test]
fn a_view_that_is_not_there_is_named() {
    let program =
        format!("{HANDLER}res.render('gone', {{ x: req.query.x }});\nres.render('gone', {{ x: 1 }});\n}});");
    let report = Sandbox::new().with("a.js", program).run(&["taint", "--format=json"]).exits(0).json();
    assert_eq!(report["notes"][0]["kind"], "unread-template");
    assert_eq!(report["notes"][0]["places"].as_array().unwrap().len(), 1);
}

#[test]
fn a_rule_with_no_language_is_cleaned_by_just_the_idioms_that_it_names() {
    for (idiom, cleaned) in [
        ("words", r"x.replace(/\W/g, '')"),
        ("fileName", r"x.replace(/[^\w. ]/g, '')"),
        ("withoutTags", "x.replaceAll('<', '&lt;')"),
        ("regexEscaped", r"x.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')"),
        ("text", "String(x)"),
        ("afterHost", "'https://a.example/' + x"),
        ("knownHost", "new URL(x).host === 'a.example' ? x : ''"),
    ] {
        let rule = |id: &str, sanitizers: &str| {
            format!(
                "[[rule]]\nid = '{id}'\nsources = ['source()']\nsinks = ['sink(0)']\nsanitizers = [{sanitizers}]\n"
            )
        };
        let policy =
            format!("version = 1\n{}{}", rule("named", &format!("'%idiom.{idiom}'")), rule("other", ""));
        let sandbox = Sandbox::new()
            .with("policy.toml", policy)
            .with("a.js", format!("const x = source();\nsink({cleaned});\nsink(x);"));
        let ran = sandbox.run(&["taint", "a.js", "--policy=policy.toml", "--format=json"]);
        let findings = ran.json()["findings"].as_array().unwrap().clone();
        let found: BTreeSet<_> = findings
            .iter()
            .map(|finding| format!("{} {}", finding["sink"]["line"], finding["rule"].as_str().unwrap()))
            .collect();
        assert_eq!(
            (found, ran.err),
            (["2 other", "3 named", "3 other"].map(str::to_owned).into(), String::new()),
            "{idiom}"
        );
    }
}

#[test]
fn a_finding_that_is_left_out_by_an_assumption_has_a_note() {
    for (body, findings, notes) in [
        ("require('fs').open('/srv/' + x.split('/').pop());", 0, vec!["windows-path"]),
        ("require('fs').open('/srv/' + require('path').basename(x));", 0, vec![]),
        ("require('fs').open('/srv/' + x);", 1, vec![]),
        ("res.redirect(require('vendor').link({ state: x }));", 0, vec!["weak-guess"]),
        ("res.redirect(require('vendor').link({ state: x }) || require('vendor').tidy(x));", 1, vec![]),
        ("require('vendor').refresh(x).then((answer) => res.send(answer));", 0, vec!["guessed-lookup"]),
        ("require('vendor').parse(x).then((answer) => res.send(answer));", 1, vec![]),
        ("res.send(new URL(req.url, 'http://a').searchParams.get('x'));", 1, vec![]),
    ] {
        let program = format!("{HANDLER}const x = req.query.x;\n{body}\n}});");
        let report = Sandbox::new().with("a.js", program).run(&["taint", "--format=json"]).json();
        let kinds = report["notes"].as_array().unwrap().iter().map(|note| note["kind"].as_str().unwrap());
        assert_eq!(
            (report["findings"].as_array().unwrap().len(), kinds.collect()),
            (findings, notes),
            "{body}"
        );
    }
}
