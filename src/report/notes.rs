//! What the analysis of JavaScript could not follow, or followed less exactly.

use std::fmt;

use serde_json::{Value as Json, json};

use super::count;
use crate::js::{Gap, Solution};
use crate::text::Position;

/// All the places with one kind of gap.
pub(crate) struct Note {
    gap: Gap,
    places: Vec<(String, Position)>,
}

impl Note {
    pub(crate) fn all(solution: &Solution) -> Vec<Self> {
        let note = |gaps: &[(Gap, _)]| Self {
            gap: gaps[0].0,
            places: gaps
                .iter()
                .map(|&(_, place)| (&solution.sources[place.file as usize], place.offset as usize))
                .map(|(source, offset)| (source.name().to_owned(), source.position(offset)))
                .collect(),
        };
        solution.gaps.chunk_by(|a, b| a.0 == b.0).map(note).collect()
    }

    pub(super) fn summary(&self) -> String {
        format!("{} ({})", self.gap.words().1, count(self.places.len(), "place"))
    }

    pub(super) fn json(&self) -> Json {
        let (kind, message) = self.gap.words();
        let places: Vec<_> = self
            .places
            .iter()
            .map(|(file, at)| json!({"file": file, "line": at.line, "column": at.column}))
            .collect();
        json!({"kind": kind, "message": message, "count": places.len(), "places": places})
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, position) = &self.places[0];
        let first = if self.places.len() > 1 { "first " } else { "" };
        write!(
            f,
            "{} ({}, {first}at {file}:{position})",
            self.gap.words().1,
            count(self.places.len(), "place")
        )
    }
}
