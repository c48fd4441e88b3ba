//! Findings as SARIF 2.1.0, within what GitHub's code scanning accepts.

use std::cmp::Reverse;
use std::hash::Hasher;
use std::io::{self, Write};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::findings::{GUESSED, Report, describe, origin};
use super::json_line;
use super::notes::{Note, NotedPlace};
use super::runs::CONFIRMED;
use crate::policy::{Level, TaintRule};
use crate::taint::{Acceptance, Finding, Identity, Stop};
use crate::text::Position;

/// GitHub refuses a run with more.
pub(crate) const MAX_RESULTS: usize = 25_000;
/// With this many steps in all code flows, the file stays below GitHub's 10 MB once it is compressed.
const MAX_STEPS: usize = 200_000;
/// A note has no more places than this, for the same reason.
const MAX_NOTED_PLACES: usize = 100;

const IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Each gives a file's path from the root of its repository.
pub(crate) struct Names<'n> {
    /// With its links followed. Fingerprints are made from that.
    pub(crate) real: &'n dyn Fn(&str) -> String,
    /// One with no `..`, which is absolute if it must be.
    pub(crate) shown: &'n dyn Fn(&str) -> String,
}

/// The report has the accepted findings too.
pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report<'_>,
    names: &Names<'_>,
    lists_accepted: bool,
) -> io::Result<()> {
    let relative = names.shown;
    let mut findings: Vec<_> = report.findings.iter().zip(fingerprints(report, names)).collect();
    findings.retain(|(finding, _)| lists_accepted || finding.accepted.is_none());
    findings.sort_by_key(|(finding, _)| {
        (
            finding.accepted.is_some(),
            finding.run.is_none(),
            Reverse(report.policy.rules[finding.rule].severity),
        )
    });
    let (mut steps, mut results) = (0, Vec::new());
    for (finding, fingerprints) in findings.into_iter().take(MAX_RESULTS) {
        let mut result = result(finding, &report.policy.rules[finding.rule], relative);
        result["partialFingerprints"] = fingerprints;
        if lists_accepted {
            result["suppressions"] = finding.accepted.iter().map(suppression).collect();
        }
        steps += finding.path.len();
        if steps <= MAX_STEPS {
            let locations: Vec<_> =
                finding.path.iter().map(|stop| json!({"location": step(stop, relative)})).collect();
            result["codeFlows"] = json!([{"threadFlows": [{"locations": locations}]}]);
        }
        results.push(result);
    }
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
        "locations": [location_up_to(finding.sink(), finding.end(), relative)], "properties": {"merged": false, "guess": finding.is_guessed},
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
        let mut location = location_in(&relative(&place.file), [place.position, place.end]);
        place.cause.iter().for_each(|cause| location["message"] = message(cause));
        location
    };
    let locations: Vec<_> = note.places.iter().take(MAX_NOTED_PLACES).map(explained).collect();
    json!({"level": note.level(), "message": message(&note.summary()), "locations": locations, "properties": {"kind": note.kind()}})
}

fn location(stop: &Stop, relative: &dyn Fn(&str) -> String) -> Json {
    location_up_to(stop, stop.source.end_of_token(stop.offset()), relative)
}

fn location_up_to(stop: &Stop, end: usize, relative: &dyn Fn(&str) -> String) -> Json {
    location_in(&relative(stop.source.name()), [stop.position(), stop.source.position(end)])
}

fn location_in(file: &str, [start, end]: [Position; 2]) -> Json {
    let uri = utf8_percent_encode(file, IN_URI).to_string();
    let artifact = match Path::new(file).is_absolute() {
        true => json!({"uri": format!("file:///{}", uri.trim_start_matches('/'))}),
        false => json!({"uri": uri, "uriBaseId": "%SRCROOT%"}),
    };
    let region = json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column});
    json!({"physicalLocation": {"artifactLocation": artifact, "region": region}})
}

fn suppression(why: &Acceptance) -> Json {
    match why {
        Acceptance::Comment(Some(reason)) => json!({"kind": "inSource", "justification": reason}),
        Acceptance::Comment(None) => json!({"kind": "inSource"}),
        Acceptance::Baseline => json!({"kind": "external", "justification": "It is in the baseline."}),
        Acceptance::History => {
            json!({"kind": "external", "justification": "It is older than this change."})
        }
    }
}

/// Brackets would make a link, and braces a placeholder.
fn message(text: &str) -> Json {
    json!({"text": text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]").replace('{', "{{").replace('}', "}}")})
}

/// Equal findings are numbered in the order of the text, whatever a baseline says. Those that a comment accepts come last.
fn fingerprints(report: &Report<'_>, names: &Names<'_>) -> Vec<Json> {
    let mut seen = FxHashMap::<String, usize>::default();
    let mut numbered = |text: String| {
        // FNV-1a, which no release of Rust or of a crate can change.
        let mut hasher = fnv::FnvHasher::default();
        hasher.write(text.as_bytes());
        format!("{:016x}:{}", hasher.finish(), seen.entry(text).and_modify(|count| *count += 1).or_insert(1))
    };
    let mut order: Vec<_> = report.findings.iter().enumerate().collect();
    order.sort_by_key(|(_, finding)| matches!(finding.accepted, Some(Acceptance::Comment(_))));
    let mut all = vec![Json::Null; order.len()];
    for (index, finding) in order {
        let Identity { file, rule, code, within } =
            Identity::new(finding, report.policy, (names.real)(finding.sink().source.name()));
        let line = format!("{file}\0{rule}\0{code}");
        let in_context = numbered(format!("{line}\0{}", within.unwrap_or_default()));
        all[index] = json!({"primaryLocationLineHash": numbered(line), "eosinIdentity/v1": in_context});
    }
    all
}
