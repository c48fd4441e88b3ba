//! Findings as SARIF 2.1.0, within what GitHub's code scanning accepts.

use std::cmp::Reverse;
use std::hash::Hasher;
use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::findings::{GUESSED, Report, describe, origin};
use super::json_line;
use super::notes::{Note, NotedPlace};
use super::runs::CONFIRMED;
use crate::policy::{Level, TaintRule};
use crate::taint::{Finding, Identity, Stop};
use crate::text::Position;

/// GitHub refuses a run with more.
pub(crate) const MAX_RESULTS: usize = 25_000;
/// With this many steps in all code flows, the file stays below GitHub's 10 MB once it is compressed.
const MAX_STEPS: usize = 200_000;
/// A note has no more places than this, for the same reason.
const MAX_NOTED_PLACES: usize = 100;

const IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `relative` gives a file's path from the root of its repository.
pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report<'_>,
    relative: &dyn Fn(&str) -> String,
) -> io::Result<()> {
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| Reverse(report.policy.rules[finding.rule].severity));
    let (mut steps, mut seen) = (0, FxHashMap::<_, usize>::default());
    let mut results = Vec::new();
    for finding in findings.into_iter().take(MAX_RESULTS) {
        let identity = Identity::new(finding, report.policy, relative(finding.sink().source.name()));
        let hash = fingerprint(&identity);
        let repeats = seen.entry(identity).and_modify(|count| *count += 1).or_insert(1);
        let mut result = result(finding, &report.policy.rules[finding.rule], relative);
        result["partialFingerprints"] = json!({"primaryLocationLineHash": format!("{hash:016x}:{repeats}")});
        steps += finding.path.len();
        if steps <= MAX_STEPS {
            let locations: Vec<_> =
                finding.path.iter().map(|stop| json!({"location": step(stop, relative)})).collect();
            result["codeFlows"] = json!([{"threadFlows": [{"locations": locations}]}]);
        }
        results.push(result);
    }
    // They are numbered first, so that a run changes no fingerprint.
    results.sort_by_key(|result| result["properties"]["status"].is_null());
    let notice = |level, text: String| json!({"level": level, "message": message(&text)});
    let mut notices: Vec<_> = report
        .incomplete
        .iter()
        .map(|error| {
            notice(
                "error",
                format!("{}: {}", error.file().map_or("eosin".to_owned(), relative), error.message()),
            )
        })
        .collect();
    notices.extend(report.misses().iter().map(|miss| notification(&report.miss_note(miss), relative)));
    notices.extend(report.notes.iter().map(|note| notification(note, relative)));
    notices
        .extend((steps > MAX_STEPS).then(|| {
            notice("warning", format!("code flows are left out after the first {MAX_STEPS} steps"))
        }));
    let mut run = json!({
        "tool": {"driver": {"name": "eosin", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": report.policy.rules.iter().map(rule).collect::<Vec<_>>()}},
        "invocations": [{"executionSuccessful": report.incomplete.is_empty(), "toolExecutionNotifications": notices}],
        "columnKind": "unicodeCodePoints", "results": results, "properties": {"hidden": report.hidden},
    });
    report.coverage.inspect(|coverage| run["properties"]["coverage"] = json!(coverage));
    json_line(
        out,
        &json!({"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}),
    )
}

fn rule(rule: &TaintRule) -> Json {
    let tags: Vec<_> = ["security".to_owned()]
        .into_iter()
        .chain(rule.cwe.map(|cwe| format!("external/cwe/cwe-{cwe:03}")))
        .collect();
    let reason = rule.reason.as_ref().unwrap_or(&rule.message);
    let score = match rule.severity {
        Level::Error => "8.0",
        Level::Warning => "5.0",
        Level::Note => "2.0",
    };
    json!({
        "id": rule.id, "shortDescription": {"text": rule.message}, "fullDescription": {"text": reason},
        "help": {"text": rule.fix.as_ref().unwrap_or(reason)}, "defaultConfiguration": {"level": rule.severity},
        "properties": {"tags": tags, "security-severity": score},
    })
}

fn result(finding: &Finding, rule: &TaintRule, relative: &dyn Fn(&str) -> String) -> Json {
    let source = finding.source();
    let others = match finding.other_sources.count {
        0 => String::new(),
        others => format!(" and {}", super::count(others, "further source")),
    };
    let doubt = if finding.is_guessed { format!("; {GUESSED}") } else { String::new() };
    let entry = finding.entry.as_ref().filter(|entry| entry.route.is_some());
    let origin = entry.and(origin(finding)).map_or(String::new(), |origin| format!("; {origin}"));
    let text = format!(
        "{}. It comes from {}:{}{others}{origin}{doubt}.",
        rule.message.trim_end_matches('.'),
        relative(source.source.name()),
        source.position().line
    );
    let text = finding.check.iter().fold(text, |text, (_, reason)| format!("{text} {reason}"));
    let text = if finding.run.is_some() { format!("{text} Confirmed: {CONFIRMED}.") } else { text };
    let mut result = json!({
        "ruleId": rule.id, "ruleIndex": finding.rule, "level": rule.severity, "message": message(&text),
        "locations": [location(finding.sink(), relative)], "properties": {"merged": false, "guess": finding.is_guessed},
    });
    if finding.run.is_some() {
        result["properties"]["status"] = json!("confirmed");
    }
    if let Some((check, reason)) = &finding.check {
        result["relatedLocations"] = json!([location(check, relative)]);
        result["relatedLocations"][0]["message"] = message(reason);
    }
    result
}

fn step(stop: &Stop, relative: &dyn Fn(&str) -> String) -> Json {
    let cut = if stop.omitted > 0 {
        format!(", after {} left out", super::count(stop.omitted, "step"))
    } else {
        String::new()
    };
    let mut step = location(stop, relative);
    step["message"] = message(&(describe(stop) + &cut));
    step
}

fn notification(note: &Note, relative: &dyn Fn(&str) -> String) -> Json {
    let explained = |place: &NotedPlace| {
        let mut location = location_in(&relative(&place.file), place.position);
        place.cause.iter().for_each(|cause| location["message"] = message(cause));
        location
    };
    let locations: Vec<_> = note.places.iter().take(MAX_NOTED_PLACES).map(explained).collect();
    json!({"level": note.level(), "message": message(&note.summary()), "locations": locations, "properties": {"kind": note.kind()}})
}

fn location(stop: &Stop, relative: &dyn Fn(&str) -> String) -> Json {
    location_in(&relative(stop.source.name()), stop.position())
}

fn location_in(file: &str, at: Position) -> Json {
    let uri = utf8_percent_encode(file, IN_URI).to_string();
    json!({"physicalLocation": {"artifactLocation": {"uri": uri, "uriBaseId": "%SRCROOT%"}, "region": {"startLine": at.line, "startColumn": at.column}}})
}

/// Brackets would make a link, and braces a placeholder.
fn message(text: &str) -> Json {
    json!({"text": text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]").replace('{', "{{").replace('}', "}}")})
}

/// FNV-1a, which no release of Rust or of a crate can change.
fn fingerprint(Identity { file, rule, code }: &Identity) -> u64 {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(format!("{file}\0{rule}\0{code}").as_bytes());
    hasher.finish()
}
