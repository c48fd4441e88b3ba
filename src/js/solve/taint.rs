//! Runs `rules/js/taint/`.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::call_graph::CallGraph;
use super::entries::Entry;
use super::fact::{Fact, Key, RuleSet, Spot};
use super::fact_limit::FactLimit;
use super::marks::Marks;
use super::program::{Frame, Origin, Program, View};
use super::rows;
use super::terms::{Context, Link, Path, Terms};
use super::time::Time;
use super::traces::{Steps, Trace};
use super::{Question, add_stats};
use ascent::aggregators::count;

use crate::base::stats;
use crate::facts::{Field, Kind, Site, Value};
use crate::js::code::{Conversion, Filter, Gap, KeySet, Operand, Slot, Verdict};
use crate::js::fields::{self, Class};
use crate::policy::{Condition, PatternId};
use crate::rules::js::cells;
use crate::rules::js::taint::{calls, fields as field_rules, sinks, values, variables};
use crate::solver::dense::{Budget, Handle, give, keep, stored};

const PHASE: &str = "taint";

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
}

pub(super) fn follow(
    program: &mut Program,
    graph: CallGraph,
    marks: Marks,
    question: &Question,
    budget: Budget,
) -> Found {
    let mut found = Found::default();
    for batch in 0..question.rules.div_ceil(RuleSet::BATCH) {
        if !question.wants_only_entries
            && marks.source.iter().any(|&(_, rule)| rule / RuleSet::BATCH == batch)
        {
            follow_batch(program, (&graph, &marks), batch, budget, &mut found);
        }
    }
    Found { entries: marks.entries.all, matched: marks.matched, ..found }
}

fn follow_batch(
    program: &mut Program,
    (graph, marks): (&CallGraph, &Marks),
    batch: usize,
    budget: Budget,
    found: &mut Found,
) {
    let terms = Rc::new(Terms::new());
    let limit = Rc::new(RefCell::new(FactLimit::new(Rc::clone(&terms), program)));
    let mut rules = Box::<Rules<'_>>::default();
    stats::timed("facts for taint", || {
        add_graph(program, graph, &mut rules);
        add_marks(program, marks, batch, &mut rules);
        program.views().for_each(|view| add_frame(program, view, &mut rules));
        rules.owner.given.sort_unstable();
        rules.owner.given.dedup();
    });
    give!(rules { terms: vec![(Handle(&*terms),)] });
    program.views().flat_map(guarded_bases).for_each(|base| limit.borrow_mut().keep_parts(base));
    let gate = Rc::clone(&limit);
    stored!(rules.reached).set_gate(move |rows| gate.borrow_mut().admit(rows));
    keep!(rules: source, reached, step, returns, finding, too_deep, outlives);
    stats::timed(PHASE, || program.within(budget, |_| rules.run()));
    add_stats!(PHASE, rules);

    limit.borrow().left_out.iter().for_each(|&value| program.note(Gap::TooManyFacts, value));
    rules.too_deep.take().into_iter().for_each(|(value,)| program.note(Gap::TooDeep, value));
    let reached = rules.reached.take().into_iter().map(|(value, _)| value);
    found.guesses.extend(reached.filter(|value| program.labels[value.index()].kind == Kind::Guess));
    let strays: Vec<_> = rules
        .outlives
        .take()
        .into_iter()
        .filter(|(fact, path)| fact.path != *path)
        .map(|(fact, _)| fact)
        .collect();
    let (findings, sources) = (rules.finding.take(), rules.source.take());
    let (steps, returns) = (rules.step.take(), rules.returns.take());
    drop(rules);
    if !findings.is_empty() || !strays.is_empty() {
        stats::timed("paths", || {
            let sources = sources.into_iter().map(|(value, rules)| Fact::of_source(value, rules));
            let steps = Steps::new(program, &terms, sources, &steps, &returns);
            found.traces.extend(steps.traces(&findings, &marks.entries));
            let writes: Vec<_> = strays.iter().filter_map(|stray| steps.unknown_key_before(stray)).collect();
            writes.into_iter().for_each(|write| program.note(Gap::StrayWrite, write));
        });
    }
}

/// The objects from which the frame reads a member again, to get only what the program has written there.
fn guarded_bases(view: View<'_>) -> impl Iterator<Item = Value> {
    let function = view.function;
    function.own_reads.iter().filter_map(move |&again| {
        let ([_, untainted], _) = function.reads.iter().find(|([read, _], _)| *read == again)?;
        let ([base, _], _) = function.filters.iter().find(|([_, to], _)| to == untainted)?;
        Some(view.at(*base))
    })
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

fn add_marks(program: &Program, marks: &Marks, batch: usize, rules: &mut Rules<'_>) {
    let is_now = |rule: usize| rule / RuleSet::BATCH == batch;
    let by_value = |marked: &[(Value, usize)]| {
        let mut sets = BTreeMap::<_, RuleSet>::new();
        for &(value, rule) in marked.iter().filter(|&&(_, rule)| is_now(rule)) {
            let set = sets.entry(value).or_default();
            *set = set.with(rule);
        }
        sets.into_iter().collect()
    };
    let sinks = || marks.sink.iter().filter(|(.., pattern)| is_now(pattern.rule));
    let patterns: BTreeSet<_> = sinks().map(|&(.., pattern)| pattern).collect();
    give!(rules {
        source: by_value(&marks.source),
        cleans: by_value(&marks.cleans),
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
    rules.combines.given.extend(function.combines.iter().filter_map(edge));
    rules.serialises.given.extend(function.serialises.iter().filter_map(edge));
    rules.spells.given.extend(
        function
            .converts
            .iter()
            .filter(|(_, how)| *how == Conversion::Text)
            .filter_map(|(operands, _)| edge(operands)),
    );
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

    let passed = [Verdict::True, Verdict::Returned]
        .into_iter()
        .filter_map(|verdict| Some((Slot::Passed(verdict), function.passed[verdict as usize]?)));
    let callee = function.is_model.then_some((Slot::Callee, Operand::CALLEE));
    let ports = function
        .parameters
        .iter()
        .copied()
        .chain([(Slot::Result, Operand::RESULT), (Slot::Thrown, Operand::THROWN)]);
    rules
        .port
        .given
        .extend(ports.chain(passed).chain(callee).map(|(slot, value)| (frame, slot, view.at(value))));
    let callees = function.calls.iter().filter_map(|&([call, callee], _)| edge(&[callee, call]));
    rules.binds.given.extend(callees.map(|(callee, call)| (call, Slot::Callee, callee)));
    rules.only_whole.given.extend(
        function.only_for_taint.iter().filter(|(_, is_deep)| !is_deep).map(|&(port, _)| (view.at(port),)),
    );
    rules
        .constructs
        .given
        .extend(function.constructs.iter().map(|&[call, object]| (view.at(call), view.at(object))));
    rules.tests.given.extend(function.tests.iter().map(|&([call, value, guarded], verdict)| {
        (view.at(call), verdict, view.at(value), view.at(guarded))
    }));
    rules.builds_this.given.extend(function.builds_this.then_some((frame,)));
    rules.is_deferred.given.extend(function.is_deferred.then_some((frame,)));
}
