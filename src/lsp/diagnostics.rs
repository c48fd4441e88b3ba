//! From the result of a scan to what the editor shows.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Position, Range,
};

use super::places::{range, uri_of};
use crate::load::spelled_out;
use crate::policy::{Level, Policy};
use crate::report::findings::{GUESSED, advice, origin, step_text};
use crate::scan::{Log, Scanned};
use crate::taint::{Finding, Stop};
use crate::text::{Error, Result, Source, count};

#[derive(Default)]
pub(super) struct Outcome {
    /// By canonical path.
    pub(super) files: BTreeMap<PathBuf, Shown>,
    /// Problems that have no place in a file. The editor shows each once.
    pub(super) alerts: BTreeSet<String>,
    /// For the editor's log: what the scan has not seen, and then its totals.
    pub(super) summary: String,
}

pub(super) struct Shown {
    /// As the scan names it, which may be through a link.
    pub(super) name: PathBuf,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) suppressible: Vec<Suppressible>,
}

/// A finding that a comment could accept.
pub(super) struct Suppressible {
    /// An index into the file's diagnostics.
    pub(super) diagnostic: usize,
    pub(super) rule: String,
    pub(super) source: Source,
    pub(super) sink: usize,
    /// The first line of the sink's call.
    pub(super) line: u32,
}

impl Outcome {
    pub(super) fn new(scanned: Result<Scanned>, log: Log) -> Self {
        let mut outcome = Self::default();
        for warning in log.warnings.take() {
            outcome.add_problem(&warning, "", DiagnosticSeverity::WARNING);
        }
        for error in log.errors.take() {
            outcome.add_problem(&error, "The scan is incomplete: ", DiagnosticSeverity::WARNING);
        }
        match scanned {
            Ok(scanned) => outcome.add_scan(&scanned),
            Err(error) => {
                outcome.add_problem(&error, "", DiagnosticSeverity::ERROR);
                outcome.summary = format!("The scan could not start: {}", in_one_line(&error));
                // The file at fault may not be open, and all other diagnostics are about to go.
                outcome.alerts.insert(outcome.summary.clone());
                outcome.alerts.remove(&in_one_line(&error));
            }
        }
        outcome
    }

    fn add_scan(&mut self, scanned: &Scanned) {
        for finding in scanned.open() {
            let (sink, rule) = (finding.sink(), scanned.policy.rules[finding.rule].id.clone());
            let shown = self.file(sink.source.name());
            let (diagnostic, line) = (shown.diagnostics.len(), *finding.lines().start());
            shown.suppressible.push(Suppressible {
                diagnostic,
                rule,
                source: sink.source.clone(),
                sink: sink.offset(),
                line,
            });
            shown.diagnostics.push(of_finding(finding, &scanned.policy));
        }
        for note in &scanned.notes {
            self.summary += &format!("{}[{}]: {note}\n", note.level(), note.kind());
            self.alerts.extend((note.level() == "warning").then(|| note.to_string()));
        }
        self.summary +=
            &format!("{} in {}", count(scanned.open().count(), "finding"), count(scanned.files, "file"));
        scanned.coverage.inspect(|coverage| self.summary += &format!("; {coverage}"));
    }

    fn add_problem(&mut self, problem: &Error, heading: &str, severity: DiagnosticSeverity) {
        let Some((file, at)) = problem.file().zip(problem.position()) else {
            self.alerts.insert(format!("{heading}{}", in_one_line(problem)));
            return;
        };
        // An error has no text to count its column in, so it takes its whole line.
        let range = Range::new(Position::new(at.line - 1, 0), Position::new(at.line, 0));
        let message = [Some(&*format!("{heading}{}", problem.message())), problem.hint()]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("\n");
        self.file(file).diagnostics.push(diagnostic(range, severity, message));
    }

    fn file(&mut self, name: &str) -> &mut Shown {
        let empty = || Shown { name: name.into(), diagnostics: Vec::new(), suppressible: Vec::new() };
        self.files.entry(spelled_out(Path::new(name))).or_insert_with(empty)
    }
}

fn of_finding(finding: &Finding, policy: &Policy) -> Diagnostic {
    let (rule, sink) = (&policy.rules[finding.rule], finding.sink());
    let severity = match rule.severity {
        Level::Error => DiagnosticSeverity::ERROR,
        Level::Warning => DiagnosticSeverity::WARNING,
        Level::Note => DiagnosticSeverity::INFORMATION,
    };
    let remarks = origin(finding).into_iter().chain(finding.is_guessed.then(|| GUESSED.to_owned()));
    let remarks = remarks.chain(advice(rule).map(|(title, text)| format!("{title}: {text}")));
    let message = remarks.fold(rule.message.clone(), |all, remark| format!("{all}\n{remark}"));
    let steps = finding.path.iter().enumerate().map(|(index, stop)| (stop, step_text(finding, index)));
    let check = finding.check.iter().map(|(check, reason)| (check, format!("this is not enough: {reason}")));
    Diagnostic {
        code: Some(NumberOrString::String(rule.id.clone())),
        related_information: Some(steps.chain(check).filter_map(related).collect()),
        ..diagnostic(range(&sink.source, sink.offset()..finding.end()), severity, message)
    }
}

fn related((stop, message): (&Stop, String)) -> Option<DiagnosticRelatedInformation> {
    let range = range(&stop.source, stop.offset()..stop.source.end_of_token(stop.offset()));
    Some(DiagnosticRelatedInformation {
        location: Location::new(uri_of(Path::new(stop.source.name()))?, range),
        message,
    })
}

fn diagnostic(range: Range, severity: DiagnosticSeverity, message: String) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(severity),
        source: Some("eosin".to_owned()),
        message,
        ..Diagnostic::default()
    }
}

fn in_one_line(error: &Error) -> String {
    error.file().map_or(String::new(), |file| format!("{file}: ")) + error.message()
}
