//! What the analysis of JavaScript could not follow, or followed less exactly.

use std::fmt;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::count;
use crate::facts::Place;
use crate::js::{Gap, Solution};
use crate::text::{Position, escape};

/// Text lists this many places of a note. JSON has them all.
const LISTED_PLACES: usize = 3;

const NO_ENTRY: &str = "no entry point was found, so this scan says nothing about the project's safety.";
const ADVICE: &str =
    "Describe its handlers in `eosin.toml`, as the manual shows in docs/guides/frameworks.md.";
const FOR_OTHER_PROGRAMS: &str =
    "For a command-line tool use `--distrust argv`, and for a library `--distrust exports`.";

/// All the places with one kind of gap, or something that holds for the whole project.
#[derive(Clone)]
pub(crate) struct Note {
    gap: Option<Gap>,
    kind: &'static str,
    pub(crate) message: String,
    pub(crate) places: Vec<NotedPlace>,
}

#[derive(Clone)]
pub(crate) struct NotedPlace {
    pub(crate) file: String,
    pub(crate) position: Position,
    pub(crate) end: Position,
    /// A sentence about this very place.
    pub(super) cause: Option<String>,
}

impl Note {
    pub(crate) fn all(solution: &Solution) -> Vec<Self> {
        let mut causes = FxHashMap::<_, Vec<&str>>::default();
        for (place, cause) in &solution.causes {
            let known = causes.entry((place.file, place.offset)).or_default();
            known.extend((!known.contains(&cause.as_str())).then_some(cause.as_str()));
        }
        let labels = &solution.labels;
        let callees: FxHashMap<_, _> = solution
            .guesses
            .iter()
            .map(|&guess| (labels.get(guess).place, labels.identifier(guess)))
            .collect();
        let note = |gaps: &[(Gap, Place)]| {
            let places = gaps.iter().map(|(_, place)| {
                let source = &solution.sources[place.file as usize];
                let callee = || {
                    let name = callees.get(place).filter(|_| gaps[0].0 == Gap::GuessedLookup)?;
                    Some(format!("`{name}`"))
                };
                NotedPlace {
                    file: source.name().to_owned(),
                    position: source.position(place.offset as usize),
                    end: source.position(source.end_of_token(place.offset as usize)),
                    cause: causes
                        .get(&(place.file, place.offset))
                        .map(|causes| causes.join("; "))
                        .or_else(callee),
                }
            });
            let (kind, message) = gaps[0].0.words();
            Self { gap: Some(gaps[0].0), kind, message: message.to_owned(), places: places.collect() }
        };
        solution.gaps.chunk_by(|a, b| a.0 == b.0).map(note).collect()
    }

    /// Says so if the scan has found no way in for requests, or has no model of a framework that the project uses.
    pub(crate) fn of_blindness(solution: &Solution) -> Option<Self> {
        let names: Vec<_> = solution.unmodelled_frameworks.iter().map(|name| format!("`{name}`")).collect();
        let unmodelled =
            format!("The project depends on {}, which eosin has no model of.", names.join(" and "));
        let (kind, message) = match (solution.entries.is_empty(), names.is_empty()) {
            (false, true) => return None,
            (false, false) => (
                "unmodelled-framework",
                format!("some handlers may not have been seen. {unmodelled} {ADVICE}"),
            ),
            (true, false) => ("no-sources", format!("{NO_ENTRY} {unmodelled} {ADVICE}")),
            (true, true) => ("no-sources", format!("{NO_ENTRY} {ADVICE} {FOR_OTHER_PROGRAMS}")),
        };
        Some(Self::warning(kind, message, Vec::new()))
    }

    pub(super) fn warning(kind: &'static str, message: String, places: Vec<NotedPlace>) -> Self {
        Self { gap: None, kind, message, places }
    }

    /// Whether a list of entry points may be too short because of it.
    pub(crate) fn hides_entries(&self) -> bool {
        matches!(self.gap, None | Some(Gap::MissingImport | Gap::ComputedImport))
    }

    pub(crate) fn level(&self) -> &'static str {
        if self.gap.is_some() { "note" } else { "warning" }
    }

    /// For a terminal: a heading, and a line for each of the first places.
    pub(crate) fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}[{}]: {}", self.level(), self.kind, escape::terminal(&self.summary()))?;
        for place in self.places.iter().take(LISTED_PLACES) {
            writeln!(out, "    --> {}", escape::terminal(&place.to_string()))?;
        }
        match self.unlisted() {
            0 => Ok(()),
            more => writeln!(out, "      = and {more} more; `eosin taint --format json` lists them all"),
        }
    }

    pub(crate) fn kind(&self) -> &'static str {
        self.kind
    }

    pub(super) fn summary(&self) -> String {
        match self.places.len() {
            0 => self.message.clone(),
            places => format!("{} ({})", self.message, count(places, "place")),
        }
    }

    pub(super) fn json(&self) -> Json {
        let Self { kind, message, .. } = self;
        let place = |NotedPlace { file, position, cause, .. }: &NotedPlace| json!({"file": file, "line": position.line, "column": position.column, "cause": cause});
        let places: Vec<_> = self.places.iter().map(place).collect();
        json!({"kind": kind, "message": message, "count": places.len(), "places": places})
    }

    fn unlisted(&self) -> usize {
        self.places.len().saturating_sub(LISTED_PLACES)
    }
}

/// In one line, and not escaped.
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed: Vec<_> = self.places.iter().take(LISTED_PLACES).map(ToString::to_string).collect();
        write!(f, "{}{}{}", self.summary(), if listed.is_empty() { "" } else { ", at " }, listed.join("; "))?;
        match self.unlisted() {
            0 => Ok(()),
            more => write!(f, "; and {more} more"),
        }
    }
}

impl fmt::Display for NotedPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.position)?;
        self.cause.iter().try_for_each(|cause| write!(f, ": {cause}"))
    }
}
