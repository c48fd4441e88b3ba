//! What `taint --runs` adds to the output.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::Palette;
use super::findings::{Report, origin, place};
use super::notes::{Note, NotedPlace};
use crate::js::record::Runs;
use crate::policy::{Pattern, TaintRule};
use crate::taint::{Finding, Sighting, Unused};
use crate::text::{Position, escape};

pub(super) const CONFIRMED: &str =
    "a run brought a request's data here, which does not show that it was exploited";

impl Report<'_> {
    pub(super) fn misses(&self) -> &[Finding] {
        self.missed.unwrap_or_default()
    }

    pub(super) fn miss_text(&self, out: &mut dyn Write, palette: Palette, miss: &Finding) -> io::Result<()> {
        let (rule, sink) = (&self.policy.rules[miss.rule], miss.sink());
        writeln!(out, "{0}missed[{1}]{0:#}: {2}", palette.alarm, rule.id, escape::terminal(&missed(miss)))?;
        writeln!(out, "    --> {}:{}", escape::terminal(sink.source.name()), sink.position())?;
        palette.mark_all(out, &sink.source, sink.offset()..miss.end(), "the data arrived here")?;
        origin(miss).map_or(Ok(()), |origin| writeln!(out, "      = {}", escape::terminal(&origin)))?;
        writeln!(out)
    }

    pub(super) fn miss_json(&self, miss: &Finding) -> Json {
        json!({
            "rule": self.policy.rules[miss.rule].id, "sink": place(miss.sink()),
            "route": miss.entry.as_ref().filter(|entry| entry.route.is_some()).map(ToString::to_string),
            "entry": miss.entry.as_ref().map(super::entries::one), "through": through(miss),
        })
    }

    /// A miss has no path, so SARIF has it as a notification and not as a result.
    pub(super) fn miss_note(&self, miss: &Finding) -> Note {
        let (rule, sink) = (&self.policy.rules[miss.rule].id, miss.sink());
        let place = NotedPlace {
            file: sink.source.name().to_owned(),
            position: sink.position(),
            end: sink.source.position(miss.end()),
            cause: origin(miss),
        };
        Note::warning("missed-flow", format!("{rule}: {}", missed(miss)), vec![place])
    }
}

impl Note {
    /// What the runs could not show. `unwatched` are the sinks of this project that the recorder never watches.
    pub(crate) fn of_runs<'p>(
        runs: &Runs,
        unused: Unused,
        unwatched: impl Iterator<Item = (&'p TaintRule, &'p Pattern)>,
    ) -> Vec<Self> {
        let about_files = |kind, message: &str, files: BTreeSet<String>| {
            let start = |file| NotedPlace {
                file,
                position: Position { line: 1, column: 1 },
                end: Position { line: 1, column: 1 },
                cause: None,
            };
            (!files.is_empty())
                .then(|| Self::warning(kind, message.to_owned(), files.into_iter().map(start).collect()))
        };
        let named = |(rule, pattern): (&TaintRule, &Pattern)| {
            format!("`{}` of {}", pattern.text.split(" if ").next().unwrap_or_default(), rule.id)
        };
        let names: BTreeSet<_> =
            unwatched.map(named).chain(runs.unwatched.iter().map(|name| format!("`{name}`"))).collect();
        let names = Vec::from_iter(names);
        let unwatched = format!("a run cannot confirm what goes to these sinks: {}", names.join(", "));
        let no_requests =
            "no request came in while the runs were recorded, so they confirm nothing".to_owned();
        let notes = [
            (!runs.has_requests).then(|| Self::warning("no-requests", no_requests, Vec::new())),
            about_files(
                "stale-run",
                "a file has changed since the run, so its records are stale and are not used",
                unused.stale,
            ),
            about_files(
                "unscanned-run",
                "a run has records in a file that is not in this scan",
                unused.not_scanned,
            ),
            (!names.is_empty()).then(|| Self::warning("unwatched-sink", unwatched, Vec::new())),
        ];
        notes.into_iter().flatten().collect()
    }
}

pub(super) fn missed(miss: &Finding) -> String {
    match through(miss) {
        Some(package) => {
            format!("A run brought a request's data to a sink inside `{package}`, which has no model")
        }
        None => "A run brought a request's data to this sink, and the analysis has no finding".to_owned(),
    }
}

fn through(miss: &Finding) -> Option<&str> {
    if let Some(Sighting::Missed { through }) = &miss.run { through.as_deref() } else { None }
}
