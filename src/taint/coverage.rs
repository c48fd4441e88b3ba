//! How much of a JavaScript project a scan has seen, and where requests enter it.

use std::fmt;

use serde::Serialize;

use crate::facts::Place;
use crate::js::{Gap, Solution};
use crate::text::{Position, count};

/// How much of a JavaScript project a scan has seen.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The files that were analysed.
    pub files: usize,
    /// Those that were excluded, set aside as no part of a server, or not readable.
    pub skipped_files: usize,
    /// The handlers through which requests come in. With none, a scan for their data says nothing.
    pub entry_points: usize,
    /// The imports whose file is missing or computed.
    pub unresolved_imports: usize,
    /// The calls that may run something with no code and no model.
    pub unresolved_calls: usize,
}

#[derive(Clone)]
pub(crate) struct EntryPoint {
    pub(crate) framework: String,
    pub(crate) method: Option<String>,
    pub(crate) route: Option<String>,
    pub(crate) file: String,
    pub(crate) position: Position,
    pub(crate) place: Place,
    /// Its index among the solution's entries.
    pub(crate) number: usize,
}

impl Coverage {
    /// `excluded` files were not read at all.
    pub(crate) fn of(solution: &Solution, excluded: usize, entry_points: usize) -> Self {
        let gaps = |wanted: fn(Gap) -> bool| solution.gaps.iter().filter(|&&(gap, _)| wanted(gap)).count();
        let skipped = gaps(Gap::skips_a_file) + solution.unread_files;
        Self {
            files: solution.sources.len().saturating_sub(skipped),
            skipped_files: skipped + excluded,
            entry_points,
            unresolved_imports: gaps(|gap| matches!(gap, Gap::MissingImport | Gap::ComputedImport)),
            unresolved_calls: solution.unresolved_calls.len(),
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "coverage: {} analysed and {} skipped, {}, {}, {}",
            count(self.files, "file"),
            self.skipped_files,
            count(self.entry_points, "entry point"),
            count(self.unresolved_imports, "unresolved import"),
            count(self.unresolved_calls, "unresolved call"),
        )
    }
}

impl EntryPoint {
    pub(super) fn of(number: usize, solution: &Solution) -> Self {
        let entry = &solution.entries[number];
        let source = &solution.sources[entry.place.file as usize];
        Self {
            framework: entry.framework.clone(),
            method: entry.method.clone(),
            route: entry.route.clone(),
            file: source.name().to_owned(),
            position: source.position(entry.place.offset as usize),
            place: entry.place,
            number,
        }
    }

    /// As much of `GET /users` as is known.
    pub(crate) fn route_with_method(&self) -> String {
        self.method.iter().chain(&self.route).map(String::as_str).collect::<Vec<_>>().join(" ")
    }
}

/// By its route, such as `GET /users`, or else by its place.
impl fmt::Display for EntryPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.method, &self.route) {
            (Some(method), Some(route)) => write!(f, "{method} {route}"),
            (None, Some(route)) => write!(f, "{route}"),
            (Some(method), None) => write!(f, "the {method} handler at {}:{}", self.file, self.position.line),
            (None, None) => write!(f, "the handler at {}:{}", self.file, self.position.line),
        }
    }
}
