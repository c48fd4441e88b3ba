//! From the traces of the JavaScript analysis to findings.

use super::{EntryPoint, Finding, Guess, Ignore, OtherSources, Scan, Stop};
use crate::facts::{Kind, Label, Labels, Node, Value};
use crate::graph::{MAX_PATH, Path};
use crate::js::{Gap, Solution, Surroundings, Trace, Weakness};

pub(crate) fn scan_javascript(solution: &Solution) -> Scan {
    let labels = &solution.labels;
    let entries: Vec<_> =
        (0..solution.entries.len()).map(|number| EntryPoint::of(number, solution)).collect();
    let finding = |trace: &Trace| Finding {
        rule: trace.rule,
        path: stops(labels, trace),
        call: trace.call.map(|call| call.offset as usize),
        other_sources: OtherSources {
            count: trace.sources.unwrap_or(0).saturating_sub(1),
            is_exact: trace.sources.is_some(),
        },
        surroundings: Surroundings::default(),
        accepted: None,
        witness: None,
        run: None,
        is_guessed: trace.is_guessed,
        entry: trace.entry.map(|entry| entries[entry].clone()),
        field: trace.field.clone().filter(|_| trace.entry.is_some()),
        check: trace
            .weakness
            .as_ref()
            .map(|Weakness { call, reason }| (Stop::at(labels, Node::of(*call)), reason.clone())),
    };
    let mut guesses = solution.guesses.clone();
    guesses.sort_unstable_by_key(|&guess| (labels.get(guess).place, labels.get(guess).name));
    guesses.dedup_by_key(|guess| labels.get(*guess).place);
    let guess = |value| Guess {
        call: Stop::at(labels, Node::of(value)),
        path: solution.guessed_paths.get(&value).cloned(),
        is_lookup: solution.gaps.binary_search(&(Gap::GuessedLookup, labels.get(value).place)).is_ok(),
    };
    let ignores = solution
        .directives
        .iter()
        .filter_map(|&place| Ignore::at(labels.source(place), place.offset as usize));
    Scan {
        findings: solution.traces.iter().map(finding).collect(),
        matched: solution.matched.clone(),
        guesses: guesses.into_iter().map(guess).collect(),
        ignores: ignores.collect(),
        entries,
        survey: None,
    }
}

/// Parses each file that has findings once more.
pub(crate) fn add_surroundings(findings: &mut [Finding]) {
    let mut findings: Vec<_> = findings.iter_mut().collect();
    findings.sort_by_key(|finding| finding.sink().place.file);
    for of_file in findings.chunk_by_mut(|a, b| a.sink().place.file == b.sink().place.file) {
        let known = Surroundings::of(
            &of_file[0].sink().source,
            of_file.iter().map(|finding| finding.sink().place.offset),
        );
        of_file
            .iter_mut()
            .for_each(|finding| finding.surroundings = known[&finding.sink().place.offset].clone());
    }
}

fn stops(labels: &Labels, trace: &Trace) -> Vec<Stop> {
    let mut values = trace.stops.clone();
    // A callback's parameter is better shown where the program names it.
    if values.len() > 1 && labels.get(values[0]).kind == Kind::Parameter {
        values.remove(0);
    }
    // A model can take many steps at the place of one call.
    values.dedup_by(|next, kept| {
        let [next, kept] = [labels.get(*next), labels.get(*kept)];
        next.place == kept.place && (next.kind != Kind::Guess || kept.kind == Kind::Guess)
    });
    let is_sink = |value: &mut Value| {
        (labels.get(*value).kind, labels.get(*value).place) == (trace.sink.kind, trace.sink.place)
    };
    if values.len() > 1 {
        values.pop_if(is_sink);
    }
    let omitted = (values.len() + 1).saturating_sub(MAX_PATH);
    values.drain(Path::CUT_AT.min(values.len())..(Path::CUT_AT + omitted).min(values.len()));
    let stop = |(index, value)| Stop {
        omitted: if index == Path::CUT_AT { omitted } else { 0 },
        ..Stop::at(labels, Node::of(value))
    };
    values.into_iter().enumerate().map(stop).chain([stop_for(labels, trace.sink)]).collect()
}

pub(super) fn stop_for(labels: &Labels, label: Label) -> Stop {
    let Label { place, kind, name, .. } = label;
    let (source, subject) = (labels.source(place).clone(), labels.names[name].to_owned());
    let file = if labels.names_files { format!("{}:", source.name()) } else { String::new() };
    let what = match kind {
        Kind::Variable => subject.clone(),
        Kind::Field => format!(".{subject}"),
        _ => format!("({})", kind.word()),
    };
    Stop {
        name: format!("{what}@{file}{}", labels.position(place)),
        source,
        place,
        kind,
        subject,
        omitted: 0,
    }
}
