//! Runs the stages of `rules/js/`. The code here makes their facts and passes their results on.

#![allow(for_loops_over_fallibles, reason = "in a rule, `for` takes what may be absent")]

mod allowance;
mod call_graph;
mod checks;
mod entries;
mod export;
mod fact;
mod fact_limit;
mod frames;
mod guesses;
mod limits;
mod marks;
mod narrowing;
mod program;
mod sorts;
mod survey;
mod taint;
mod terms;
mod time;
mod traces;
mod weakness;
mod written;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use call_graph::CallGraph;
use entries::Entry;
use program::{Frame, Program};
use sorts::Sort;
use survey::{OutsideNames, Stages};
pub(crate) use survey::{Survey, TOP_LEVEL};
pub(crate) use traces::Trace;
pub(crate) use weakness::Weakness;

use super::code::{Accessor, Code, Conversion, Filter, FunctionId, Gap, KeySet, Slot};
use super::fields::Class;
use super::library::{Library, Tag};
use super::views::Views;
use crate::facts::{Labels, Place, Value};
use crate::policy::{PatternId, Policy, Role};
use crate::rules::js::content::{Needs, RuleSet, SchemaId};
use crate::solver::Solved;
use crate::solver::dense::{Budget, Column};
use crate::text::{Error, Result, Source};

const MANY_FUNCTIONS: usize = 5_000;

/// What a policy asks, besides what its access paths say.
#[derive(Clone)]
pub(crate) struct Question {
    rules: usize,
    pub(super) depth: Depth,
    pub(super) wants_judged_sinks: bool,
    /// If there is one, only the sources at the places that it accepts count.
    pub(super) source_filter: Option<SourceFilter>,
    /// The patterns that also match each write of a variable, or with `true` of a field, of that name.
    nodes: Vec<(PatternId, String, bool)>,
    /// Of each sink.
    needs: BTreeMap<PatternId, Needs>,
    /// The sanitizers that name a kind of content, and so match no path.
    idioms: Vec<PatternId>,
    /// The rules that have no language.
    plain_rules: Vec<usize>,
}

/// It gets a file and an offset.
pub(crate) type SourceFilter = Arc<dyn Fn(&Source, usize) -> bool + Send + Sync>;

/// How much is worked out. Each has all that those before it have.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Depth {
    Entries,
    Findings,
    /// The access path of each callee that has no model.
    Guesses,
    Survey,
}

pub(crate) struct Solution {
    pub(crate) labels: Labels,
    pub(crate) traces: Vec<Trace>,
    /// If they are asked for: the rule, the place and the start of the call of each sink that data gets to, cleaned or not.
    pub(crate) judged: Vec<(usize, Place, Option<usize>)>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) unresolved_calls: Vec<Place>,
    pub(crate) unread_files: usize,
    /// The server frameworks that the project depends on, and that the policy has no model of.
    pub(crate) unmodelled_frameworks: Vec<String>,
    pub(crate) matched: BTreeSet<PatternId>,
    /// The calls with no code and no model that tainted values go into.
    pub(crate) guesses: Vec<Value>,
    /// For some of those, the access path of the callee.
    pub(crate) guessed_paths: BTreeMap<Value, String>,
    pub(crate) survey: Option<Survey>,
    /// Indexes into the policy's models: those that some call has.
    pub(crate) used_models: BTreeSet<usize>,
    /// Where the comments that are meant for eosin start.
    pub(crate) directives: Vec<Place>,
    /// Sorted.
    pub(crate) gaps: Vec<(Gap, Place)>,
    /// For some gaps, a sentence about that very place.
    pub(crate) causes: Vec<(Place, String)>,
    pub(crate) sources: Vec<Source>,
    /// Each leaves the answer incomplete.
    pub(crate) errors: Vec<Error>,
    /// What the flow graph is made from. A policy with rules uses it up.
    objects: Option<Box<(Program, CallGraph)>>,
}

impl Question {
    pub(super) fn of(policy: &Policy) -> Self {
        let own = policy.patterns().filter(|(_, pattern)| !pattern.is_built_in);
        let nodes = own.filter_map(|(id, pattern)| Some((id, pattern.as_node()?)));
        let each = nodes
            .flat_map(|(id, (names, is_field))| names.iter().map(move |name| (id, name.clone(), is_field)));
        let with_role = |role| policy.patterns().filter(move |(id, _)| id.role == role);
        let idioms: Vec<_> =
            with_role(Role::Sanitizer).filter_map(|(id, pattern)| Some((id, pattern.as_idiom()?))).collect();
        let needs = with_role(Role::Sink).map(|(id, pattern)| {
            let idioms =
                idioms.iter().filter(|(own, _)| own.rule == id.rule).flat_map(|(_, idioms)| idioms.clone());
            (
                id,
                Needs {
                    language: pattern.language.or(policy.rules[id.rule].language),
                    idioms: idioms.collect(),
                },
            )
        });
        Self {
            rules: policy.rules.len(),
            depth: Depth::Findings,
            wants_judged_sinks: false,
            source_filter: None,
            nodes: each.collect(),
            needs: needs.collect(),
            idioms: idioms.iter().map(|&(id, _)| id).collect(),
            plain_rules: (0..policy.rules.len())
                .filter(|&rule| policy.rules[rule].language.is_none())
                .collect(),
        }
    }
}

pub(super) fn solve(
    code: Code,
    library: Library,
    question: &Question,
    views: &Views<'_>,
    budget: Budget,
) -> Solution {
    let mut program = Program::new(code, library);
    let mut graph = call_graph::solve(&mut program, budget);
    let (mut found, mut judged) = (taint::Found::default(), Vec::new());
    let (mut guessed_paths, mut survey) = (BTreeMap::new(), None);
    if question.rules > 0 {
        let indexed = checks::Graph::new(&program, &graph);
        // The marks use up what these are made from.
        let names = (question.depth >= Depth::Guesses).then(|| OutsideNames::new(&program, &graph));
        let installing =
            (question.depth == Depth::Survey).then(|| survey::installing_calls(&program, &graph));
        let mut marks = marks::find(&mut program, (&mut graph, &indexed), question, budget);
        if let Some(is_wanted) = &question.source_filter {
            marks.source.retain(|&(value, _)| {
                let place = program.labels[value.index()].place;
                is_wanted(&program.code.sources[place.file as usize], place.offset as usize)
            });
        }
        let given =
            taint::Given { graph: &graph, indexed: &indexed, marks: &marks, question, views, cleans: true };
        let mut followed = taint::follow(&mut program, &given, budget);
        guesses::drop_weak(&mut program, question, &mut followed.traces);
        guesses::thin_out(&mut program, &mut followed.traces);
        if question.wants_judged_sinks {
            let noted = program.code.gaps.len();
            let all = taint::follow(&mut program, &taint::Given { cleans: false, ..given }, budget).traces;
            let start = |call: Place| call.offset as usize;
            judged.extend(all.iter().map(|trace| (trace.rule, trace.sink.place, trace.call.map(start))));
            // No finding is lost at a limit of this second search.
            program.code.gaps.truncate(noted);
        }
        if let Some(names) = &names {
            let path = |guess| {
                names.of(&program, program.callee(program.view(program.frame_of(guess)).modelled_call()?)?)
            };
            guessed_paths.extend(followed.guesses.iter().filter_map(|&guess| Some((guess, path(guess)?))));
            let stages = Stages { program: &program, graph: &graph, indexed: &indexed, marks: &marks, names };
            survey =
                installing.map(|calls| Survey::new(&stages, &calls, std::mem::take(&mut followed.spread)));
        }
        found = taint::Found { entries: marks.entries.all, matched: marks.matched, ..followed };
    }
    let unresolved_calls = program.unresolved_calls();
    let models = program.views().filter(|view| view.modelled_call().is_some());
    let used_models = models.map(|view| view.info.function.index()).collect();
    let code = &mut program.code;
    if question.rules > 0 && code.functions.len() > MANY_FUNCTIONS {
        // Freeing them takes a while, and the report need not wait for that. Without a thread they are freed here.
        let functions = std::mem::take(&mut code.functions);
        let _ = std::thread::Builder::new().spawn(move || drop(functions));
    }
    code.gaps.sort_unstable();
    code.gaps.dedup();
    let labels =
        Labels::of_copies(code.sources.clone(), Arc::new(code.fields.names.clone()), &program.labels);
    if question.rules > 0 {
        program.labels = Vec::new();
    }
    Solution {
        labels,
        traces: found.traces,
        judged,
        entries: found.entries,
        unresolved_calls,
        unread_files: 0,
        unmodelled_frameworks: Vec::new(),
        matched: found.matched,
        guesses: found.guesses,
        guessed_paths,
        survey,
        used_models,
        directives: std::mem::take(&mut code.directives),
        gaps: std::mem::take(&mut code.gaps),
        causes: std::mem::take(&mut code.causes),
        sources: code.sources.clone(),
        errors: program.stopped.take().into_iter().collect(),
        objects: (question.rules == 0).then(|| Box::new((program, graph))),
    }
}

impl Solution {
    /// The relations that both languages share. Only a policy with no rules leaves what they are made from.
    pub(crate) fn into_flow_graph(self) -> Result<Solved> {
        let (program, graph) =
            *self.objects.ok_or_else(|| Error::new("a policy with rules has no flow graph"))?;
        export::flow_graph(program, graph, self.labels)
    }
}

/// The rows of a relation with one column.
fn rows<T>(values: impl IntoIterator<Item = T>) -> Vec<(T,)> {
    values.into_iter().map(|value| (value,)).collect()
}

/// Adds the sizes and times of an Ascent program to what `--stats` shows.
macro_rules! add_stats {
    ($phase:expr, $rules:ident) => {
        if crate::base::stats::is_on() {
            crate::base::stats::add_rules(
                $phase,
                &$rules.relation_sizes_summary(),
                &$rules.scc_times_summary(),
            );
        }
    };
}
use add_stats;

macro_rules! columns {
    (numbered: $($id:ty),+; others: $($other:ty),+) => {
        $(impl Column for $id {
            const IS_EXACT: bool = true;

            fn anchor(&self) -> usize {
                self.index()
            }
        })+
        $(impl Column for $other {})+
    };
}

columns! {
    numbered: Frame, FunctionId, KeySet, fact::Path, fact::Context, fact::ContentId, SchemaId, marks::Clause;
    others: Slot, Sort, super::code::Segment, Accessor, Conversion, Filter, Tag, PatternId, Role, time::Time, RuleSet, terms::Link
}

impl Column for Class {
    const IS_EXACT: bool = true;

    fn anchor(&self) -> usize {
        *self as usize
    }
}
