//! Runs `rules/js/marks/`.

use std::collections::BTreeSet;

use super::call_graph::CallGraph;
use super::checks::{Graph, Outlines};
use super::entries::{Derived, Entries};
use super::program::{Frame, Origin, Program, View};
use super::rows;
use super::sorts::{CROWDED, Sort};
use super::{Question, add_stats};
use crate::base::stats;
use crate::facts::{Field, Kind, Site, Value};
use crate::js::code::{KeySet, Operand, Pace, Slot, Timing};
use crate::js::fields;
use crate::js::library::{PathId, Tag};
use crate::policy::{Condition, PatternId, Role, Test};
use crate::rules::js::marks::{checks, entries, patterns, requests, safeguards};
use crate::solver::dense::{Budget, Handle, give, keep};

const PHASE: &str = "marks";

type Tested<'t> = Handle<'t, Test>;

crate::base::id! {
    /// One test of a pattern's condition.
    Clause
}

ascent::ascent! {
    #![ds(crate::solver::dense)]
    #![measure_rule_times]
    struct Rules<'t>;
    include_source!(patterns::js_patterns);
    include_source!(safeguards::js_safeguards);
    include_source!(requests::js_requests);
    include_source!(entries::js_entries);
    include_source!(checks::js_checks);
}

#[derive(Default)]
pub(super) struct Marks {
    pub(super) source: Vec<(Value, usize)>,
    pub(super) cleans: Vec<(Value, usize)>,
    pub(super) validates: Vec<(Value, usize)>,
    pub(super) tagged_source: Vec<(Value, Tag)>,
    pub(super) gives_schema: Vec<(Value, Field, Site)>,
    pub(super) asks_for_errors: Vec<(Value,)>,
    pub(super) pipe: Vec<(Value,)>,
    pub(super) runs_before: Vec<(Value, Value)>,
    pub(super) adds_middleware: Vec<(Value,)>,
    pub(super) comes_by: Vec<(Value, Value)>,
    pub(super) handles: Vec<(Value, Site, Frame, Site)>,
    pub(super) sink: Vec<(Value, Site, PatternId)>,
    /// The same, with those that a safeguard covers or that wait for a trigger.
    pub(super) any_sink: Vec<(Value, Site, PatternId)>,
    pub(super) is_sink: Vec<(Value, PatternId)>,
    pub(super) passes_on: Vec<(Value, Value)>,
    pub(super) lasts: Vec<(Value, Site)>,
    pub(super) serves: Vec<(Frame,)>,
    pub(super) matched: BTreeSet<PatternId>,
    pub(super) entries: Entries,
}

pub(super) fn find(
    program: &mut Program,
    (graph, indexed): (&mut CallGraph, &Graph),
    question: &Question,
    budget: Budget,
) -> Marks {
    let mut marks = Marks::default();
    // A call graph that was stopped has spent the time, and its findings are still wanted.
    program.within(budget, |program| marks = stats::timed(PHASE, || run(program, graph, indexed)));
    add_nodes(program, question, &mut marks);
    marks
}

fn run(program: &Program, graph: &mut CallGraph, indexed: &Graph) -> Marks {
    let outlines = Outlines::new(program, graph, indexed);
    let (mut rules, tables) = (Box::<Rules<'_>>::default(), program.library.tables());
    give!(rules {
        holds: std::mem::take(&mut graph.holds),
        contains: std::mem::take(&mut graph.contains),
        mirrored: std::mem::take(&mut graph.mirrored),
        sort: std::mem::take(&mut graph.sort),
        invokes: std::mem::take(&mut graph.invokes),
        named: std::mem::take(&mut graph.named),
        handed: std::mem::take(&mut graph.handed),
        known_as: std::mem::take(&mut graph.known_as),
        targets: std::mem::take(&mut graph.targets),
        router: std::mem::take(&mut graph.router),
        stands_in: std::mem::take(&mut graph.stands_in),
        returns_from: std::mem::take(&mut graph.returns_from),
        gathers: graph.gathers.clone(),
        passes: graph.passes.clone(),
        given: graph.given.clone(),
        enters: graph.enters.clone(),
        outline: outlines.given.iter().map(|(value, start)| (*value, start.as_str())).collect(),
        has_outline: outlines
            .written
            .iter()
            .map(|(object, field, start)| (*object, *field, start.as_str()))
            .collect(),
        part: program.parts(),
        result: program.results(),
        ends: tables
            .ends
            .iter()
            .map(|&(path, pattern)| (program.site_of(path), pattern, pattern.role))
            .collect(),
        tag: tables.tag.iter().map(|&(path, tag)| (program.site_of(path), tag)).collect(),
        text: program.constants().collect(),
        is_entry: rows(
            tables
                .tag
                .iter()
                .filter(|(_, tag)| matches!(tag, Tag::Entry { .. }))
                .map(|&(path, _)| program.site_of(path))
        ),
        decorates: program.decorations().collect(),
    });
    (graph.stores, graph.loads, graph.looks, graph.defers, graph.copies) = Default::default();
    add_conditions(program, &mut rules);
    add_events(program, graph, &mut rules);
    program.views().for_each(|view| add_frame(program, view, &mut rules));
    keep!(rules: source, cleans, sink, passes_on, lasts, serves, matches);
    keep!(rules: handles, offers, is_member, beside, names, below, is_called_as, paired);
    keep!(rules: validates, tagged_source, gives_schema, asks_for_errors, pipe, runs_before, comes_by, adds_middleware);
    rules.run();
    add_stats!(PHASE, rules);
    let derived = Derived {
        handles: rules.handles.take(),
        offers: rules.offers.take(),
        is_member: rules.is_member.take(),
        beside: rules.beside.take(),
        names: rules.names.take(),
        below: rules.below.take(),
        is_called_as: rules.is_called_as.take(),
        paired: rules.paired.take(),
    };
    let matches = rules.matches.take();
    Marks {
        entries: Entries::new(program, &derived, &graph.enters),
        source: rules.source.take(),
        cleans: rules.cleans.take(),
        validates: rules.validates.take(),
        tagged_source: rules.tagged_source.take(),
        gives_schema: rules.gives_schema.take(),
        asks_for_errors: rules.asks_for_errors.take(),
        pipe: rules.pipe.take(),
        runs_before: rules.runs_before.take(),
        adds_middleware: rules.adds_middleware.take(),
        comes_by: rules.comes_by.take(),
        handles: derived.handles,
        sink: rules.sink.take(),
        is_sink: Vec::new(),
        passes_on: rules.passes_on.take(),
        lasts: rules.lasts.take(),
        serves: rules.serves.take(),
        matched: matches.iter().map(|&(.., pattern)| pattern).collect(),
        any_sink: matches.into_iter().filter(|(.., pattern)| pattern.role == Role::Sink).collect(),
    }
}

fn add_conditions<'t>(program: &'t Program, rules: &mut Rules<'t>) {
    let patterns: BTreeSet<_> = program.library.tables().ends.iter().map(|&(_, pattern)| pattern).collect();
    for pattern in patterns {
        match program.library.condition(pattern) {
            Some(condition @ (Condition::If(tests) | Condition::Unless(tests))) => {
                let is_wanted = matches!(condition, Condition::If(_));
                rules.wants.given.push((pattern, is_wanted));
                tests.iter().for_each(|test| {
                    add_clause(program, (pattern, test), is_wanted == pattern.role.cleans(), rules)
                });
            }
            Some(Condition::Triggered) => rules.needs_trigger.given.push((pattern,)),
            Some(Condition::Always) => rules.counts_always.given.push((pattern,)),
            Some(Condition::NoArray) | None => {}
        }
    }
}

fn add_clause<'t>(
    program: &'t Program,
    (pattern, test): (PatternId, &'t Test),
    takes_findings_away: bool,
    rules: &mut Rules<'t>,
) {
    let clause = Clause::new(rules.clause.given.len());
    rules.clause.given.push((pattern, clause));
    rules.tests.given.push((clause, Handle(test)));
    rules.may_be_unsure.given.extend((!takes_findings_away || !test.types.is_empty()).then_some((clause,)));
    for wanted in test.types.iter().map(|name| program.library.global(name, &program.code.fields)) {
        let paths = (0..program.library.tables().paths).map(PathId::new);
        let typed = paths.filter(|&path| program.library.has_type(path, wanted));
        rules.has_type.given.extend(typed.map(|path| (program.site_of(path), clause)));
    }
    rules.tests_argument.given.extend(test.position.map(|position| (clause, position.into())));
    // A field that the program never names is in no object.
    let field = |name: &String| program.code.fields.names.find(name).unwrap_or(fields::BARE);
    rules.tests_field.given.extend(test.field.as_ref().map(|name| (clause, field(name))));
}

fn add_events(program: &Program, graph: &CallGraph, rules: &mut Rules<'_>) {
    let mut events: Vec<_> =
        graph.enters.iter().map(|&(call, _)| call).chain(graph.given.iter().map(|given| given.2)).collect();
    events.sort_unstable();
    events.dedup();
    for event in events {
        let ((view, timing), label) = (program.timing(event), program.labels[event.index()]);
        rules.method.given.push((event, label.name));
        rules.step.given.push((event, view.frame, label.step.0, timing.dominates_until));
    }
    let at_once = |&&(call, frame): &&(Value, Frame)| {
        program.timing(call).1.pace == Pace::Once && !program.view(frame).function.is_deferred
    };
    rules.runs_at_once.given = rows(graph.enters.iter().filter(at_once).map(|&(call, _)| call));
}

fn add_frame(program: &Program, view: View<'_>, rules: &mut Rules<'_>) {
    let View { frame, function, .. } = view;
    let with_path = |&(value, path): &(Operand, _)| (view.at(value), program.site_of(path));
    let guesses = (0..).zip(&function.values).filter(|(_, (label, _))| label.kind == Kind::Guess);
    let guesses = guesses.map(|(index, _)| (Operand::local(index), program.guess_idiom));
    let of_kind = guesses.filter(|(_, path)| !path.is_none());
    rules.is_of_kind.given.extend(of_kind.map(|row| with_path(&row)));
    rules.is_written_as.given.extend(function.targets.iter().map(with_path));
    rules.is_own_read.given.extend(function.own_reads.iter().map(|&read| (view.at(read),)));
    match view.info.origin {
        Origin::Caller(event, path) => {
            rules.called_for.given.push((event, frame));
            rules.called_as.given.push((frame, program.site_of(path)));
            rules
                .carries
                .given
                .extend(function.named.iter().map(with_path).map(|(value, path)| (frame, path, value)));
        }
        Origin::Shared(_) | Origin::Copy(_) => {
            let is_injected =
                |&&(slot, _): &&(Slot, Operand)| slot == Slot::This || function.statics.is_some();
            rules.is_injected.given.extend(
                function.parameters.iter().filter(is_injected).map(|&(_, value)| (view.at(value), frame)),
            );
            rules.is_own_function.given.push((frame,));
            rules.is_function.given.extend(view.is_shared().then_some((frame,)));
        }
        Origin::Model(_) => {
            let guessed = function.serialises.iter().filter(|_| function.unnamed_result.is_some());
            for &[value, result] in guessed.chain(&function.opens) {
                let slots = function.parameters.iter().filter(|&&(_, parameter)| parameter == value);
                rules.opens.given.extend(slots.map(|&(slot, _)| (frame, slot, view.at(result))));
            }
        }
        Origin::Module => {}
    }
}

/// `secret` and `.password` also match each write of that variable or field.
fn add_nodes(program: &Program, question: &Question, marks: &mut Marks) {
    marks.matched.extend(&question.idioms);
    for (pattern, name, is_field) in &question.nodes {
        let wanted =
            (if *is_field { Kind::Field } else { Kind::Variable }, program.code.fields.names.find(name));
        let labels = program.labels.iter().enumerate();
        for value in labels
            .filter(|(_, label)| (label.kind, Some(label.name)) == wanted)
            .map(|(index, _)| Value::new(index))
        {
            marks.matched.insert(*pattern);
            match pattern.role {
                Role::Source => marks.source.push((value, pattern.rule)),
                Role::Sink => marks.is_sink.push((value, *pattern)),
                Role::Sanitizer | Role::Validator => marks.cleans.push((value, pattern.rule)),
                Role::Safeguard | Role::Trigger => {}
            }
        }
    }
}
