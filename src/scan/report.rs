//! The result of a scan, as the library's users get it.

use super::findings::Goal;
use super::listener::Log;
use super::scanner::Scanner;
use crate::policy::{Level, Policy};
use crate::report::findings::step_text;
use crate::report::notes;
use crate::taint::{self, Coverage, Stop};
use crate::text::{Error, Position, Result};

/// What a scan has found, and how much it has seen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// One for each rule and sink. Those that a comment, a baseline or an earlier revision accepts are left out.
    pub findings: Vec<Finding>,
    /// It is `None` if the project has no JavaScript.
    pub coverage: Option<Coverage>,
    /// What the analysis has skipped, guessed or cut off.
    pub notes: Vec<Note>,
    /// Each leaves the report incomplete, as a file with a syntax error does.
    pub errors: Vec<Error>,
    /// Likely mistakes, such as a pattern that matches nothing.
    pub warnings: Vec<Error>,
}

/// A sink that a source reaches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The id of the rule, such as `sql-injection`.
    pub rule: String,
    /// The rule's message.
    pub message: String,
    /// The rule's severity.
    pub severity: Level,
    /// Where the data comes from.
    pub source: Place,
    /// Where it must not go.
    pub sink: Place,
    /// A short way from the source to the sink, with both.
    pub path: Vec<Step>,
    /// Where the request comes in, such as `GET /users`.
    pub route: Option<String>,
    /// The part of the request, such as `query.name`.
    pub field: Option<String>,
    /// Whether each way goes through a call that has no code and no model.
    pub is_guessed: bool,
}

/// One place on the path of a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Where it is.
    pub place: Place,
    /// What happens there, in words that may change.
    pub description: String,
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// It starts with the path that was scanned.
    pub file: String,
    /// Its first character.
    pub start: Position,
    /// The character after its last.
    pub end: Position,
}

/// One kind of thing that the analysis could not follow.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Note {
    /// A name that stays the same, such as `missing-import`.
    pub kind: String,
    /// What has happened, in words that may change.
    pub message: String,
    /// There are none if it is about the whole project.
    pub places: Vec<Place>,
}

impl Scanner {
    /// Does what `eosin taint` does.
    ///
    /// It fails if there is nothing to report, as when the policy has a mistake or the path does not exist.
    /// A bad file among others is only one of the report's [`errors`](Report::errors).
    pub fn scan(&self) -> Result<Report> {
        let log = Log::default();
        let scanned = self.find(Goal::Findings, None, &log)?;
        let mut errors = log.errors.take();
        if scanned.files == 0 && !errors.is_empty() {
            return Err(errors.swap_remove(0));
        }
        let open = scanned.scan.findings.iter().filter(|finding| finding.accepted.is_none());
        Ok(Report {
            findings: open.map(|finding| Finding::of(finding, &scanned.policy)).collect(),
            coverage: scanned.coverage,
            notes: scanned.notes.iter().map(Note::of).collect(),
            errors,
            warnings: log.warnings.take(),
        })
    }
}

impl Finding {
    fn of(finding: &taint::Finding, policy: &Policy) -> Self {
        let rule = &policy.rules[finding.rule];
        let place = |stop: &Stop, end| Place {
            file: stop.source.name().to_owned(),
            start: stop.position(),
            end: stop.source.position(end),
        };
        let token = |stop: &Stop| place(stop, stop.source.end_of_token(stop.offset()));
        let step = |(index, stop)| Step { place: token(stop), description: step_text(finding, index) };
        Self {
            rule: rule.id.clone(),
            message: rule.message.clone(),
            severity: rule.severity,
            source: token(finding.source()),
            sink: place(finding.sink(), finding.end()),
            path: finding.path.iter().enumerate().map(step).collect(),
            route: finding.entry.as_ref().map(ToString::to_string),
            field: finding.field.clone(),
            is_guessed: finding.is_guessed,
        }
    }
}

impl Note {
    pub(super) fn of(note: &notes::Note) -> Self {
        let places =
            note.places.iter().map(|at| Place { file: at.file.clone(), start: at.position, end: at.end });
        Self { kind: note.kind().to_owned(), message: note.message.clone(), places: places.collect() }
    }
}
