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

/// All the places with one kind of gap.
pub(crate) struct Note {
    gap: Gap,
    pub(super) places: Vec<NotedPlace>,
}

pub(super) struct NotedPlace {
    pub(super) file: String,
    pub(super) position: Position,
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
        let note = |gaps: &[(Gap, Place)]| {
            let places = gaps.iter().map(|(_, place)| {
                let source = &solution.sources[place.file as usize];
                NotedPlace {
                    file: source.name().to_owned(),
                    position: source.position(place.offset as usize),
                    cause: causes.get(&(place.file, place.offset)).map(|causes| causes.join("; ")),
                }
            });
            Self { gap: gaps[0].0, places: places.collect() }
        };
        solution.gaps.chunk_by(|a, b| a.0 == b.0).map(note).collect()
    }

    /// For a terminal: a heading, and a line for each of the first places.
    pub(crate) fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "note[{}]: {}", self.kind(), self.summary())?;
        for place in self.places.iter().take(LISTED_PLACES) {
            writeln!(out, "    --> {}", escape::terminal(&place.to_string()))?;
        }
        match self.unlisted() {
            0 => Ok(()),
            more => writeln!(out, "      = and {more} more; `eosin taint --format json` lists them all"),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        self.gap.words().0
    }

    pub(super) fn summary(&self) -> String {
        format!("{} ({})", self.gap.words().1, count(self.places.len(), "place"))
    }

    pub(super) fn json(&self) -> Json {
        let (kind, message) = self.gap.words();
        let place = |NotedPlace { file, position, cause }: &NotedPlace| json!({"file": file, "line": position.line, "column": position.column, "cause": cause});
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
        write!(f, "{}, at {}", self.summary(), listed.join("; "))?;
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
