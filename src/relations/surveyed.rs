//! A scan of JavaScript, from which its relations are listed. Their values are places in the text.

use std::collections::BTreeSet;

use crate::facts::Place;
use crate::js::{Survey, TOP_LEVEL};
use crate::policy::Policy;
use crate::taint::{EntryPoint, Scan};
use crate::text::{Position, Source};

pub(crate) struct Surveyed {
    pub(super) survey: Survey,
    sources: Vec<Source>,
    pub(super) rules: Vec<String>,
    /// With the place of each, and its number in the survey.
    pub(super) entries: Vec<EntryPoint>,
    /// `(rule, source, sink)`
    pub(super) findings: Vec<(usize, Place, Place)>,
}

impl Surveyed {
    pub(crate) fn new(scan: Scan, policy: &Policy) -> Option<Self> {
        let (survey, sources) = scan.survey?;
        let open = scan.findings.iter().filter(|finding| finding.accepted.is_none());
        Some(Self {
            survey,
            sources,
            rules: policy.rules.iter().map(|rule| rule.id.clone()).collect(),
            findings: open
                .map(|finding| (finding.rule, finding.source().place, finding.sink().place))
                .collect(),
            entries: scan.entries,
        })
    }

    /// `file:line:column`. The top level of a file is known by the file alone.
    pub(super) fn name(&self, place: Place) -> String {
        match place.offset {
            TOP_LEVEL => self.file(place).to_owned(),
            _ => format!("{}:{}", self.file(place), self.position(place)),
        }
    }

    pub(super) fn file(&self, place: Place) -> &str {
        self.sources[place.file as usize].name()
    }

    pub(super) fn position(&self, place: Place) -> Position {
        let offset = if place.offset == TOP_LEVEL { 0 } else { place.offset as usize };
        self.sources[place.file as usize].position(offset)
    }

    /// Each place that some relation has.
    pub(super) fn places(&self) -> BTreeSet<Place> {
        let Survey { functions, calls, middleware, sinks, spread, .. } = &self.survey;
        let mut places = spread.places();
        places.extend(functions.iter().map(|&(place, _)| place));
        places.extend(calls.iter().map(|call| call.place));
        places.extend(self.entries.iter().map(|entry| entry.place));
        places.extend(middleware.iter().map(|&(_, place, _)| place));
        places.extend(sinks.iter().flat_map(|&(sink, _, call)| [sink, call]));
        places.extend(self.findings.iter().flat_map(|&(_, source, sink)| [source, sink]));
        places
    }

    /// For each entry, the places that `list` gives for its number.
    pub(super) fn for_entries(
        &self,
        list: impl Fn(usize) -> BTreeSet<Place>,
    ) -> impl Iterator<Item = (Place, Place)> {
        let of_entry = move |entry: &EntryPoint| {
            list(entry.number).into_iter().map({
                let own = entry.place;
                move |place| (own, place)
            })
        };
        self.entries.iter().flat_map(of_entry)
    }

    /// One call can register a handler under several routes. It has a middleware only if all of them do.
    pub(super) fn middleware(&self) -> impl Iterator<Item = (Place, Place, &str)> {
        self.entries.chunk_by(|one, next| one.place == next.place).flat_map(move |routes| {
            let all = &self.survey.middleware;
            let start = |number| (number, Place::default(), String::new());
            let of_first = all.range(start(routes[0].number)..start(routes[0].number + 1));
            let is_in_all = move |(_, place, name): &&(usize, Place, String)| {
                routes.iter().all(|route| all.contains(&(route.number, *place, name.clone())))
            };
            of_first.filter(is_in_all).map(move |(_, place, name)| (routes[0].place, *place, name.as_str()))
        })
    }
}
