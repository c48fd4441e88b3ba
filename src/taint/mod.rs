//! Finds forbidden flows. O'While's are ways in its flow graph, and JavaScript's come from `rules/js/taint/`.

mod baseline;
mod coverage;
mod ignores;
mod javascript;
mod others;
mod runs;
mod way;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

pub(crate) use baseline::{Baseline, Identity};
pub use coverage::Coverage;
pub(crate) use coverage::EntryPoint;
pub(crate) use ignores::Ignore;
pub(crate) use javascript::{add_surroundings, scan_javascript};
use others::SourceCounter;
pub(crate) use runs::{Sighting, Unused, compare};
use rustc_hash::FxHashSet;
pub(crate) use way::Way;

use crate::facts::{Kind, Labels, Naming, Node, Place};
use crate::graph::{Graph, Marks, Path, Vertex, Ways};
use crate::js::{Surroundings, Survey};
use crate::owhile::run::Witness;
use crate::policy::{PatternId, Policy, Role};
use crate::text::{Position, Source};

/// A sink that a source reaches. There is one for each rule and place, with its shortest path.
pub(crate) struct Finding {
    /// An index into the policy's rules.
    pub(crate) rule: usize,
    /// From the source to the sink.
    pub(crate) path: Vec<Stop>,
    /// Where the sink's call starts.
    pub(crate) call: Option<usize>,
    /// Where the sink's expression ends, and the routes and functions around it.
    pub(crate) surroundings: Surroundings,
    pub(crate) accepted: Option<Acceptance>,
    pub(crate) other_sources: OtherSources,
    /// Inputs under which a run takes this path.
    pub(crate) witness: Option<Witness>,
    /// What a recorded run of JavaScript says.
    pub(crate) run: Option<Sighting>,
    /// Every path to it goes through a call with no code and no model.
    pub(crate) is_guessed: bool,
    /// Where the request comes in, and which part of it the path starts with.
    pub(crate) entry: Option<EntryPoint>,
    pub(crate) field: Option<String>,
    /// A check on the way, and a sentence that says why it is not enough.
    pub(crate) check: Option<(Stop, String)>,
}

/// Why the user does not want to see a finding.
pub(crate) enum Acceptance {
    /// With the reason that the comment gives.
    Comment(Option<String>),
    Baseline,
    /// The revision that `--since` names has it too.
    History,
}

/// A place on a path.
pub(crate) struct Stop {
    pub(crate) source: Source,
    pub(crate) place: Place,
    /// The name of its node.
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// The variable, field or callee there.
    pub(crate) subject: String,
    /// How many stops were cut from the path just before this one.
    pub(crate) omitted: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct OtherSources {
    pub(crate) count: usize,
    /// If not, the budget for counting ran out and there may be more.
    pub(crate) is_exact: bool,
}

/// What a scan of one program or of many found.
#[derive(Default)]
pub(crate) struct Scan {
    pub(crate) findings: Vec<Finding>,
    pub(crate) matched: BTreeSet<PatternId>,
    pub(crate) guesses: Vec<Guess>,
    pub(crate) ignores: Vec<Ignore>,
    pub(crate) entries: Vec<EntryPoint>,
    /// For queries, with the files that its places are in.
    pub(crate) survey: Option<(Survey, Vec<Source>)>,
}

/// A call with no code and no model that a tainted value went into.
pub(crate) struct Guess {
    pub(crate) call: Stop,
    /// The callee's access path, if that was asked for and is known.
    pub(crate) path: Option<String>,
    /// By its name, it is guessed to return stored data and not its arguments.
    pub(crate) is_lookup: bool,
}

/// `witnesses` may give inputs for each of the sinks that the ways reach.
pub(crate) fn scan(
    graph: &Graph,
    labels: &Labels,
    (policy, marks): (&Policy, &Marks),
    mut witnesses: impl FnMut(&Ways, &[Vertex]) -> Vec<Option<Witness>>,
) -> Scan {
    let place = |vertex| labels.get(graph.node(vertex).value).place;
    let mut findings = Vec::new();
    for rule in 0..policy.rules.len() {
        let marked = |role| {
            marks.iter().filter(move |(id, _)| (id.rule, id.role) == (rule, role)).map(|&(_, vertex)| vertex)
        };
        let (sources, mut sinks): (Vec<_>, Vec<_>) =
            (marked(Role::Source).collect(), marked(Role::Sink).collect());
        if sources.is_empty() {
            continue;
        }
        let sanitizers: FxHashSet<_> = marked(Role::Sanitizer).chain(marked(Role::Validator)).collect();
        let blocked = |vertex| sanitizers.contains(&vertex);
        let ways = Ways::search(graph, &sources, blocked, |vertex| graph.is_node(vertex));

        sinks.retain(|&sink| ways.reaches(sink));
        sinks.sort_unstable_by_key(|&sink| (place(sink), ways.nearness(sink)));
        let by_place: Vec<_> = sinks.chunk_by(|&a, &b| place(a) == place(b)).collect();
        let nearest: Vec<_> = by_place.iter().map(|sinks| sinks[0]).collect();
        let mut witnesses = witnesses(&ways, &nearest).into_iter();
        let mut counter = SourceCounter::new(graph, labels, &ways, (&sources, &sanitizers));
        for sinks in by_place {
            findings.push(Finding {
                rule,
                path: stops(graph, labels, ways.path(sinks[0])),
                call: None,
                surroundings: Surroundings::default(),
                accepted: None,
                other_sources: counter.others(sinks),
                witness: witnesses.next().flatten(),
                run: None,
                is_guessed: false,
                entry: None,
                field: None,
                check: None,
            });
        }
    }
    Scan { findings, matched: marks.iter().map(|&(id, _)| id).collect(), ..Scan::default() }
}

fn stops(graph: &Graph, labels: &Labels, path: Path) -> Vec<Stop> {
    let stop = |(index, &vertex): (usize, &Vertex)| Stop {
        omitted: if index == Path::CUT_AT { path.omitted } else { 0 },
        ..Stop::at(labels, graph.node(vertex))
    };
    path.stops.iter().enumerate().map(stop).collect()
}

impl Scan {
    pub(crate) fn add(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.matched.extend(other.matched);
        self.guesses.extend(other.guesses);
        self.ignores.extend(other.ignores);
    }
}

impl Finding {
    /// From the start of the sink's call to the sink.
    pub(crate) fn lines(&self) -> RangeInclusive<u32> {
        let sink = self.sink();
        sink.source.position(self.call.unwrap_or(usize::MAX).min(sink.offset())).line..=sink.position().line
    }

    /// Where the sink's whole expression ends.
    pub(crate) fn end(&self) -> usize {
        self.surroundings.end.unwrap_or_else(|| self.sink().source.end_of_token(self.sink().offset()))
    }

    pub(crate) fn is_confirmed(&self) -> bool {
        self.witness.is_some() || self.run == Some(Sighting::Confirmed)
    }

    pub(crate) fn is_missed(&self) -> bool {
        matches!(self.run, Some(Sighting::Missed { .. }))
    }

    pub(crate) fn source(&self) -> &Stop {
        &self.path[0]
    }

    pub(crate) fn sink(&self) -> &Stop {
        &self.path[self.path.len() - 1]
    }
}

impl Stop {
    pub(crate) fn at(labels: &Labels, node: Node) -> Self {
        let Naming { place, kind, name } = labels.get(node.value);
        let subject = if labels.has_copies() { labels.names[name].to_owned() } else { String::new() };
        Self {
            source: labels.source(place).clone(),
            place,
            name: labels.name(node).to_string(),
            kind,
            subject,
            omitted: 0,
        }
    }

    pub(crate) fn offset(&self) -> usize {
        self.place.offset as usize
    }

    pub(crate) fn position(&self) -> Position {
        self.source.position(self.offset())
    }
}
