//! Runs `rules/js/taint/`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::call_graph::CallGraph;
use super::checks::{Cleaning, Graph, Judged, judge};
use super::entries::Entry;
use super::fact::{ContentId, Context, Fact, Key, Path, Spot};
use super::fact_limit::FactLimit;
use super::marks::Marks;
use super::program::{Frame, Origin, Program, View};
use super::rows;
use super::survey::Spread;
use super::terms::{Link, Terms};
use super::time::Time;
use super::traces::{Steps, Trace};
use super::weakness::Weaknesses;
use super::{Depth, Question, add_stats};
use ascent::aggregators::count;

use crate::base::stats;
use crate::facts::{Field, Kind, Site, Value};
use crate::js::checks::Test;
use crate::js::code::{Filter, Gap, KeySet, Operand, Slot};
use crate::js::fields::{self, Class};
use crate::js::library::Tag;
use crate::js::views::Views;
use crate::policy::{Condition, PatternId};
use crate::rules::js::cells;
use crate::rules::js::content::{Content, Needs, Rewrite, RuleSet, SchemaId};
use crate::rules::js::taint::{calls, fields as field_rules, sinks, values, variables};
use crate::solver::dense::{Budget, Handle, give, keep, stored};

const PHASE: &str = "taint";

type Rewritten<'t> = Handle<'t, Rewrite>;

ascent::ascent! {
    #![ds(crate::solver::dense)]
    #![measure_rule_times]
    struct Rules<'t>;
    include_source!(values::taint_values);
    include_source!(field_rules::taint_fields);
    include_source!(calls::taint_calls);
    include_source!(variables::taint_variables);
    include_source!(sinks::taint_sinks);
}

#[derive(Default)]
pub(super) struct Found {
    pub(super) traces: Vec<Trace>,
    pub(super) matched: BTreeSet<PatternId>,
    pub(super) guesses: Vec<Value>,
    pub(super) entries: Vec<Entry>,
    /// Only a survey has it.
    pub(super) spread: Spread,
}

/// What the earlier stages have found.
pub(super) struct Given<'g> {
    pub(super) graph: &'g CallGraph,
    pub(super) indexed: &'g Graph,
    pub(super) marks: &'g Marks,
    pub(super) question: &'g Question,
    pub(super) views: &'g Views<'g>,
    /// If not, data counts at a sink whatever has been done to make it harmless.
    pub(super) cleans: bool,
}

pub(super) fn follow(program: &mut Program, given: &Given<'_>, budget: Budget) -> Found {
    let mut found = Found::default();
    for batch in 0..given.question.rules.div_ceil(RuleSet::BATCH) {
        if given.question.depth != Depth::Entries
            && given.marks.source.iter().any(|&(_, rule)| rule / RuleSet::BATCH == batch)
        {
            follow_batch(program, given, batch, budget, &mut found);
        }
    }
    found
}

fn follow_batch(program: &mut Program, given: &Given<'_>, batch: usize, budget: Budget, found: &mut Found) {
    let &Given { graph, marks, question, .. } = given;
    let terms = Rc::new(Terms::new(&program.code.fields));
    let limit = Rc::new(RefCell::new(FactLimit::new(Rc::clone(&terms), program)));
    let plain_rules = question.plain_rules.iter().filter(|&rule| rule / RuleSet::BATCH == batch);
    let cleaning = Cleaning {
        by_validator: by_value(&marks.validates, batch).into_iter().collect(),
        by_words: plain_rules.fold(RuleSet::NONE, |rules, &rule| rules.with(rule)),
    };
    let judged = stats::timed("checks", || {
        judge((program, given.indexed, marks), given.views, &cleaning, &mut terms.schemas.borrow_mut())
    });
    let judged = if given.cleans { judged } else { judged.without_effect() };
    let (cleans, any_taint) =
        (by_value(if given.cleans { &marks.cleans } else { &[] }, batch), Needs::default());
    let mut rules = Box::<Rules<'_>>::default();
    stats::timed("facts for taint", || {
        add_graph(program, graph, &mut rules);
        add_marks(program, given, batch, &mut rules);
        if !given.cleans {
            add_conversions(program, graph, &mut rules);
        }
        add_judged(&judged, &mut rules);
        program.views().for_each(|view| add_frame(program, view, &mut rules));
        rules.owner.given.sort_unstable();
        rules.owner.given.dedup();
    });
    give!(rules {
        terms: vec![(Handle(&*terms),)],
        source: rows(sources(marks, (&judged, &cleans), &terms, batch)),
        cleans: cleans,
        needs: question
            .needs
            .iter()
            .map(|(&pattern, needs)| (pattern, Handle(if given.cleans { needs } else { &any_taint })))
            .collect(),
    });
    program.views().flat_map(guarded_bases).for_each(|base| limit.borrow_mut().keep_parts(base));
    let gate = Rc::clone(&limit);
    stored!(rules.reached).set_gate(move |rows| gate.borrow_mut().admit(rows));
    keep!(rules: source, reached, step, returns, finding, too_deep, outlives, harms_windows);
    stats::timed(PHASE, || program.within(budget, |_| rules.run()));
    add_stats!(PHASE, rules);

    let (findings, sources) = (rules.finding.take(), rules.source.take());
    limit.borrow().left_out.iter().for_each(|&value| program.note(Gap::TooManyFacts, value));
    let unread = judged.unread.iter().filter(|&&data| limit.borrow().is_tainted(data));
    unread.for_each(|&data| program.note(Gap::UnreadTemplate, data));
    rules.too_deep.take().into_iter().for_each(|(value,)| program.note(Gap::TooDeep, value));
    let reported: BTreeSet<_> = findings.iter().map(|(_, spot, ..)| spot.event).collect();
    let on_windows = rules.harms_windows.take().into_iter().filter(|(event,)| !reported.contains(event));
    on_windows.for_each(|(event,)| program.note(Gap::WindowsPath, event));
    let reached = rules.reached.take();
    let tainted = reached.iter().map(|&(value, _)| value);
    found.guesses.extend(tainted.filter(|value| program.labels[value.index()].kind == Kind::Guess));
    let reached = (question.depth == Depth::Survey && given.cleans).then_some(reached);
    let strays: Vec<_> = rules
        .outlives
        .take()
        .into_iter()
        .filter(|(fact, path)| fact.path != *path)
        .map(|(fact, _)| fact)
        .collect();
    let (steps, returns) = (rules.step.take(), rules.returns.take());
    drop(rules);
    reached.inspect(|reached| found.spread.add(program, &sources, &steps, reached));
    if !findings.is_empty() || !strays.is_empty() {
        stats::timed("paths", || {
            let sources = sources.into_iter().map(|(fact,)| fact);
            let steps = Steps::new(program, &terms, sources, &steps, &returns);
            found.traces.extend(steps.traces(
                &findings,
                &marks.entries,
                &Weaknesses { program, terms: &terms, question, attempts: &judged.attempts },
            ));
            let writes: Vec<_> = strays.iter().filter_map(|stray| steps.unknown_key_before(stray)).collect();
            writes.into_iter().for_each(|write| program.note(Gap::StrayWrite, write));
        });
    }
}

fn by_value(marked: &[(Value, usize)], batch: usize) -> Vec<(Value, RuleSet)> {
    let mut sets = BTreeMap::<_, RuleSet>::new();
    for &(value, rule) in marked.iter().filter(|&&(_, rule)| rule / RuleSet::BATCH == batch) {
        let set = sets.entry(value).or_default();
        *set = set.with(rule);
    }
    sets.into_iter().collect()
}

/// Each as its routes leave it.
fn sources(
    marks: &Marks,
    (judged, cleans): (&Judged, &[(Value, RuleSet)]),
    terms: &Terms,
    batch: usize,
) -> Vec<Fact> {
    let paths: BTreeSet<_> =
        marks.tagged_source.iter().filter(|(_, tag)| *tag == Tag::Path).map(|&(value, _)| value).collect();
    let cleaned: BTreeMap<_, _> = cleans.iter().copied().collect();
    let start = |(value, rules)| {
        let fact = Fact::of_source(value, rules).without(cleaned.get(&value).copied().unwrap_or_default())?;
        let content = if paths.contains(&value) { terms.content_id(Content::PATH) } else { ContentId::ANY };
        terms.checked(Fact { content, ..fact }, judged.sources.get(&value).copied().unwrap_or_default())
    };
    by_value(&marks.source, batch).into_iter().filter_map(start).collect()
}

/// The objects whose own taint a test may take away, and not that of what the program has written into them.
fn guarded_bases(view: View<'_>) -> impl Iterator<Item = Value> {
    let function = view.function;
    let read_again = function.own_reads.iter().filter_map(move |&again| {
        let ([_, untainted], _) = function.reads.iter().find(|([read, _], _)| *read == again)?;
        let ([base, _], _) = function.filters.iter().find(|([_, to], _)| to == untainted)?;
        Some(*base)
    });
    let overwrites = function.tests.iter().any(|test| matches!(test, Test::Written(_)));
    read_again
        .chain(function.checks().filter(move |_| overwrites).map(|([value, _], _)| value))
        .map(move |base| view.at(base))
}

fn add_judged<'t>(judged: &'t Judged, rules: &mut Rules<'t>) {
    let (copies, checks): (Vec<_>, Vec<_>) =
        judged.checks.iter().partition(|(.., schema)| *schema == SchemaId::ANY);
    rules.copies.given.extend(copies.into_iter().map(|(from, to, _)| (from, to)));
    give!(rules {
        checks: checks,
        validates: judged.validates.clone(),
        equals: judged.equals.clone(),
        spells: judged
            .rewrites
            .iter()
            .map(|(value, result, rewrite)| (*value, *result, Handle(rewrite)))
            .collect(),
    });
}

fn add_graph(program: &Program, graph: &CallGraph, rules: &mut Rules<'_>) {
    let fields = &program.code.fields;
    // A constant holds no taint, and a shared object is only used through the value that each frame has for it.
    let is_own = |value: &Value| !program.is_shared(*value);
    let has_taint = |field| fields.class(field) != Class::Link;
    let reads = || graph.reads.iter().filter(|(_, base, field)| is_own(base) && has_taint(*field));
    let writes = graph
        .writes
        .iter()
        .filter(|&(_, base, field, _)| is_own(base) && has_taint(*field) && *field != fields::CONSTRUCTOR);
    let mut calls: Vec<_> = graph.enters.iter().map(|&(call, _)| call).collect();
    calls.sort_unstable();
    calls.dedup();
    give!(rules {
        reads: reads().copied().collect(),
        writes: writes.map(|&(write, base, field, _)| (write, base, field)).collect(),
        binds: graph.passes.iter().filter(|(.., value)| is_own(value)).copied().collect(),
        catches: graph.catches.clone(),
        enters: graph.enters.clone(),
        called_in: calls.into_iter().map(|call| (call, program.frame_of(call))).collect(),
        given: graph.given.clone(),
        part: program.parts(),
        has_key: program.keys_left_out(),
        class: fields.classes().collect(),
        meets: cells::meets(),
        is_public: rows(cells::PUBLIC),
        is_inherited: rows(cells::INHERITED),
        is_copied: rows(cells::COPIED),
    });
}

/// Lets taint through the models that make a clean string or number, which may well be the one that they were given.
fn add_conversions(program: &Program, graph: &CallGraph, rules: &mut Rules<'_>) {
    let converts = |view: &View<'_>| {
        [Operand::TEXT, Operand::NUMBER]
            .iter()
            .any(|&made| view.function.copies.contains(&[made, Operand::RESULT]))
    };
    let calls: BTreeSet<_> =
        program.views().filter(converts).filter_map(|view| view.modelled_call()).collect();
    let given =
        graph.passes.iter().filter(|&&(call, _, value)| calls.contains(&call) && !program.is_shared(value));
    rules.combines.given.extend(given.map(|&(call, _, value)| (value, call)));
}

fn add_marks(
    program: &Program,
    &Given { marks, cleans, .. }: &Given<'_>,
    batch: usize,
    rules: &mut Rules<'_>,
) {
    let is_now = |rule: usize| rule / RuleSet::BATCH == batch;
    let sinks = || {
        if cleans { &marks.sink } else { &marks.any_sink }.iter().filter(|(.., pattern)| is_now(pattern.rule))
    };
    let patterns: BTreeSet<_> = sinks().map(|&(.., pattern)| pattern).collect();
    give!(rules {
        sink: sinks().copied().collect(),
        counts_elements: rows(
            patterns
                .into_iter()
                .filter(|&pattern| program.library.condition(pattern) != Some(&Condition::NoArray))
        ),
        is_sink: marks.is_sink.iter().filter(|(_, pattern)| is_now(pattern.rule)).copied().collect(),
        passes_on: marks.passes_on.clone(),
        lasts: rows(marks.lasts.iter().map(|&(value, _)| value)),
        serves: marks.serves.clone(),
    });
    for &(value, object) in marks.lasts.iter().chain(&program.globals) {
        rules.gets.given.push((value, object));
        rules.crosses.given.push((value, program.frame_of(value), Frame::default()));
    }
}

fn add_frame(program: &Program, view: View<'_>, rules: &mut Rules<'_>) {
    let View { frame, function, .. } = view;
    let edge = |&operands: &[Operand; 2]| {
        Some(<(Value, Value)>::from(view.all(operands))).filter(|&(from, _)| !program.is_shared(from))
    };
    let written = (function.writes.iter().map(|&([write, _, value], _)| [value, write]))
        .chain(function.writes_keyed.iter().map(|&[write, .., value]| [value, write]));
    rules.copies.given.extend(
        function
            .copies
            .iter()
            .chain(&function.assigns)
            .copied()
            .chain(written)
            .filter_map(|operands| edge(&operands)),
    );
    let is_listing = |&&[object, keys]: &&[Operand; 2]| function.keys.contains(&[keys, object]);
    rules.combines.given.extend(function.combines.iter().filter(|edge| !is_listing(edge)).filter_map(edge));
    rules.lists.given.extend(function.keys.iter().filter_map(|&[keys, object]| edge(&[object, keys])));
    rules.serialises.given.extend(function.serialises.iter().filter_map(edge));
    for &(operands, filter) in
        function.filters.iter().filter(|(_, filter)| matches!(filter, Filter::All | Filter::NoPromises))
    {
        rules.filters.given.extend(edge(&operands).map(|(from, to)| (from, to, filter)));
    }
    rules.picks.given.extend(
        function
            .picks
            .iter()
            .filter_map(|&([read, base], field)| edge(&[base, read]).map(|(base, read)| (read, base, field))),
    );
    for &([copy, from, to], except) in function
        .mirrors
        .iter()
        .filter(|([_, from, to], _)| edge(&[*from, *to]).and(edge(&[*to, *from])).is_some())
    {
        rules.mirrors.given.push((view.at(copy), view.at(from), view.at(to), except));
    }
    rules
        .same_key
        .given
        .extend(function.same_keys.iter().map(|&[read, _, write, _]| (view.at(read), view.at(write))));
    rules
        .replaced
        .given
        .extend(function.replaced.iter().map(|&(read, write)| (view.at(read), view.when(write).1)));
    for (index, (label, _)) in
        function.values.iter().enumerate().filter(|(_, (label, _))| label.kind != Kind::Variable)
    {
        let is_event = label.step.0 > 0 || matches!(label.kind, Kind::Field | Kind::Operation) || index == 1;
        let (read, write) = view.when(label.step);
        rules.when.given.extend(is_event.then(|| (view.at(Operand::local(index)), read, write)));
    }

    for (accesses, rows) in [(&function.gets, &mut rules.gets.given), (&function.sets, &mut rules.sets.given)]
    {
        for &(access, captured) in accesses {
            let (home, variable) = program.variable(frame, captured);
            rows.push((view.at(access), variable));
            if home != frame {
                rules.crosses.given.push((view.at(access), frame, home));
                rules.owner.given.extend(
                    (program.frames[home.index()].origin != Origin::Module).then_some((variable, home)),
                );
            }
        }
    }

    let around = std::iter::successors(Some(frame), |frame| Some(program.frames[frame.index()].parent));
    let around = around.take_while(|outer| program.frames[outer.index()].origin != Origin::Module);
    rules.encloses.given.extend(around.map(|outer| (outer, frame)));

    let callee = function.is_model.then_some((Slot::Callee, Operand::CALLEE));
    let ports = function
        .parameters
        .iter()
        .copied()
        .chain([(Slot::Result, Operand::RESULT), (Slot::Thrown, Operand::THROWN)]);
    rules.port.given.extend(ports.chain(callee).map(|(slot, value)| (frame, slot, view.at(value))));
    let callees = function.calls.iter().filter_map(|&([call, callee], _)| edge(&[callee, call]));
    rules.binds.given.extend(callees.map(|(callee, call)| (call, Slot::Callee, callee)));
    rules.only_whole.given.extend(
        function.only_for_taint.iter().filter(|(_, is_deep)| !is_deep).map(|&(port, _)| (view.at(port),)),
    );
    rules
        .constructs
        .given
        .extend(function.constructs.iter().map(|&[call, object]| (view.at(call), view.at(object))));
    rules.builds_this.given.extend(function.builds_this.then_some((frame,)));
    rules.is_deferred.given.extend(function.is_deferred.then_some((frame,)));
}
