//! From the steps that the rules have derived to a path for each finding.

use std::collections::{BTreeMap, VecDeque};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::entries::Entries;
use super::fact::{ContentId, Context, Fact, Spot};
use super::program::{Frame, Program};
use super::terms::{Link, Terms};
use super::weakness::{Weakness, Weaknesses};
use crate::base::Groups;
use crate::facts::{Kind, Label, Place, Value};
use crate::js::code::Slot;
use crate::js::fields::{self, Class};
use crate::policy::PatternId;

/// A path with more facts does not show what happens inside the calls that it crosses.
const MAX_EXPANDED: usize = 5_000;
/// Each count of sources is a walk of its own, so all those of a rule share this many steps.
const COUNTING_BUDGET: usize = 2_000_000;

/// How one sink is reached, for one rule.
pub(crate) struct Trace {
    pub(crate) rule: usize,
    /// The source, and the variables, fields and guesses after it.
    pub(crate) stops: Vec<Value>,
    pub(crate) sink: Label,
    /// Where the sink's call starts.
    pub(crate) call: Option<Place>,
    /// How many places with a source reach the sink. `None` if they were not counted.
    pub(crate) sources: Option<usize>,
    pub(crate) is_guessed: bool,
    /// A call with no model that has the taint only inside an object, and that the way cannot do without.
    pub(super) weak_guess: Option<Value>,
    /// An index into the entries: one whose handler leads to the source.
    pub(crate) entry: Option<usize>,
    /// The part of the request, such as `query.name`.
    pub(crate) field: Option<String>,
    pub(crate) weakness: Option<Weakness>,
}

pub(super) struct Steps<'s> {
    program: &'s Program,
    terms: &'s Terms,
    /// The sources come first.
    facts: IndexSet<Fact, FxBuildHasher>,
    sources: usize,
    before: Groups<u32>,
    /// For each fact, how a breadth-first search got there. It takes a guess only where nothing else is
    /// left, and a weak one last.
    arrivals: Vec<Option<Arrival>>,
}

/// The number of a fact at a sink, and where that sink stands.
type End = (u32, Label, Spot, (PatternId, ContentId));

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    /// For a step across a call, the last fact inside it. Otherwise `from` again.
    inner: u32,
    to: u32,
}

#[derive(Clone, Copy)]
struct Arrival {
    edge: Edge,
    /// How many facts the search had reached by then.
    rank: u32,
    doubt: Doubt,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Doubt {
    None,
    Guess,
    WeakGuess,
}

impl<'s> Steps<'s> {
    pub(super) fn new(
        program: &'s Program,
        terms: &'s Terms,
        sources: impl Iterator<Item = Fact>,
        steps: &[(Fact, Fact)],
        returns: &[(Fact, Fact, Fact)],
    ) -> Self {
        let mut facts: IndexSet<_, _> = sources.collect();
        let sources = facts.len();
        let mut number = |fact: Fact| facts.insert_full(fact).0 as u32;
        let mut edges: Vec<_> = returns
            .iter()
            .map(|&(to, from, inner)| Edge { from: number(from), inner: number(inner), to: number(to) })
            .collect();
        let crossing: FxHashSet<_> = edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let plain = steps
            .iter()
            .map(|&(to, from)| (number(from), number(to)))
            .filter(|pair| !crossing.contains(pair));
        edges.extend(plain.map(|(from, to)| Edge { from, inner: from, to }));
        let before = Groups::new(facts.len(), edges.iter().map(|edge| (edge.to as usize, edge.from)));
        let mut steps = Self { program, terms, arrivals: vec![None; facts.len()], facts, sources, before };
        steps.search(&edges);
        steps
    }

    /// One for each rule and place.
    pub(super) fn traces(
        &self,
        findings: &[(Fact, Spot, PatternId, ContentId)],
        entries: &Entries,
        weaknesses: &Weaknesses<'_>,
    ) -> Vec<Trace> {
        let mut by_sink = BTreeMap::<_, Vec<_>>::new();
        for &(fact, spot, pattern, content) in findings {
            let Some(end) = self.facts.get_index_of(&fact).filter(|&end| self.arrivals[end].is_some()) else {
                continue;
            };
            let sink = self.sink(end as u32, spot);
            by_sink.entry((pattern.rule, sink.place)).or_default().push((
                end as u32,
                sink,
                spot,
                (pattern, content),
            ));
        }
        let mut budgets = FxHashMap::default();
        let trace = |((rule, _), ends): ((usize, Place), Vec<End>)| {
            let &(end, sink, spot, landed) = ends
                .iter()
                .min_by_key(|&&(end, ..)| self.arrivals[end as usize].map(|arrival| arrival.rank))?;
            let event = self.program.labels[spot.event.index()];
            let (way, doubt) = (self.way_back(end), self.arrivals[end as usize]?.doubt);
            Some(Trace {
                rule,
                stops: self.stops(&way, sink),
                sink,
                entry: entries.serving(self.program, self.outer_frames(&way)),
                field: self.request_field(&way),
                weakness: weaknesses.on(&way, landed),
                call: (event.kind == Kind::Call && spot.slot != Slot::Result).then_some(event.place),
                sources: self.count_sources(
                    ends.iter().map(|&(end, ..)| end),
                    rule,
                    budgets.entry(rule).or_insert(COUNTING_BUDGET),
                ),
                is_guessed: doubt != Doubt::None,
                weak_guess: (doubt == Doubt::WeakGuess).then(|| self.weak_guess(&way)).flatten(),
            })
        };
        let mut traces: Vec<_> = by_sink.into_iter().filter_map(trace).collect();
        // What a model hands on stands at the start of the call. A pattern for the argument itself finds the same flow again.
        let flow = |trace: &Trace| (trace.rule, trace.call, trace.stops.first().copied());
        let is_by_a_model = |trace: &Trace| trace.call == Some(trace.sink.place);
        let by_models: FxHashSet<_> = traces.iter().filter(|trace| is_by_a_model(trace)).map(flow).collect();
        traces.retain(|trace| is_by_a_model(trace) || !by_models.contains(&flow(trace)));
        traces
    }

    /// The last write with an unknown key on the way to the fact.
    pub(super) fn unknown_key_before(&self, fact: &Fact) -> Option<Value> {
        let is_unknown = |value: &Value| {
            matches!(self.label(*value), Label { kind: Kind::Field | Kind::Read, name: fields::ANY, .. })
        };
        let way = self.way_back(self.facts.get_index_of(fact)? as u32);
        way.into_iter().map(|fact| fact.value).find(is_unknown).or(Some(fact.value))
    }

    fn search(&mut self, edges: &[Edge]) {
        let ends = edges.iter().flat_map(|&edge| {
            [Some(edge.from), (edge.inner != edge.from).then_some(edge.inner)]
                .into_iter()
                .flatten()
                .map(move |end| (end as usize, edge))
        });
        let after = Groups::new(self.facts.len(), ends);
        let mut pending: VecDeque<_> =
            (0..self.sources as u32).map(|source| Edge { from: source, inner: source, to: source }).collect();
        let mut rank = 0;
        for doubt in [Doubt::None, Doubt::Guess, Doubt::WeakGuess] {
            let mut guesses = VecDeque::new();
            while let Some(edge) = pending.pop_front() {
                if self.arrivals[edge.to as usize].is_some() {
                    continue;
                }
                if self.doubt_of(self.facts[edge.from as usize], self.facts[edge.to as usize]) > doubt {
                    guesses.push_back(edge);
                    continue;
                }
                self.arrivals[edge.to as usize] = Some(Arrival { edge, rank, doubt });
                rank += 1;
                let is_open = |next: &&Edge| {
                    [next.from, next.inner].iter().all(|&end| self.arrivals[end as usize].is_some())
                };
                pending.extend(after.get(edge.to as usize).iter().filter(is_open));
            }
            pending = guesses;
        }
    }

    fn doubt_of(&self, from: Fact, to: Fact) -> Doubt {
        let is_named = |link: Link| self.program.code.fields.class(link.field) == Class::Named;
        let is_in_a_guess = || self.program.view(self.program.frame_of(to.value)).is_guess();
        if !from.is_whole() && to.is_whole() && is_in_a_guess() && self.terms.links(from.path).any(is_named) {
            Doubt::WeakGuess
        } else if self.label(to.value).kind == Kind::Guess {
            Doubt::Guess
        } else {
            Doubt::None
        }
    }

    /// It is not weak if a member comes out under the name that it went in with, as from a copy.
    fn weak_guess(&self, way: &[Fact]) -> Option<Value> {
        let weak = (1..way.len()).filter(|&at| self.doubt_of(way[at], way[at - 1]) == Doubt::WeakGuess);
        let is_read_again = |&at: &usize| {
            let last = self.terms.links(way[at].path).last().map(|link| link.field);
            let mut labels = way[..at].iter().map(|fact| self.label(fact.value));
            labels.any(|label| label.kind == Kind::Read && Some(label.name) == last)
        };
        weak.rev().find(|at| !is_read_again(at)).map(|at| way[at - 1].value)
    }

    /// The facts from `end` back to a source.
    fn way_back(&self, end: u32) -> Vec<Fact> {
        // For each call that the way is inside: the callee's first fact, and the caller's to go on from.
        let (mut way, mut calls, mut at) = (Vec::new(), Vec::<(Fact, u32)>::new(), end);
        while let Some(Arrival { edge, .. }) = self.arrivals[at as usize] {
            let fact = self.facts[at as usize];
            way.push(fact);
            at = match calls.pop_if(|(entry, _)| *entry == fact) {
                Some((_, caller)) => caller,
                None if edge.from == edge.to => break,
                None if edge.inner == edge.from || way.len() > MAX_EXPANDED => edge.from,
                None => {
                    calls.push((self.terms.entry(self.facts[edge.inner as usize].context), edge.from));
                    edge.inner
                }
            };
        }
        way
    }

    fn stops(&self, way: &[Fact], sink: Label) -> Vec<Value> {
        let Some((source, way)) = way.split_last() else { return Vec::new() };
        let is_stop = |fact: &&Fact| {
            let label = self.label(fact.value);
            let is_hidden = matches!(
                self.program.code.fields.class(label.name),
                Class::State | Class::Table | Class::Prototype | Class::Keys
            );
            label.kind == Kind::Guess
                || !fact.is_backward
                    && (label.kind == Kind::Variable || label.kind == Kind::Field && !is_hidden)
        };
        // What follows a handler's `return` happens in outside code.
        let last = way.iter().position(|fact| {
            let label = self.label(fact.value);
            label.place == sink.place
                && (sink.kind == Kind::Return || label.kind == sink.kind && sink.kind == Kind::Field)
        });
        std::iter::once(source.value)
            .chain(way[last.unwrap_or(0)..].iter().rev().filter(is_stop).map(|fact| fact.value))
            .collect()
    }

    /// From the source on: the first frame of the program's own, and those that the way is not inside a call of.
    fn outer_frames(&self, way: &[Fact]) -> impl Iterator<Item = Frame> {
        let frame = |fact: &Fact| self.program.frame_of(fact.value);
        let first = way.iter().rev().map(frame).find(|&frame| !self.program.view(frame).function.is_model);
        first.into_iter().chain(way.iter().rev().filter(|fact| fact.context == Context::NONE).map(frame))
    }

    /// The source, and the members that are read from it before anything else is done with it.
    fn request_field(&self, way: &[Fact]) -> Option<String> {
        let names = &self.program.code.fields.names;
        let is_written =
            |fact: &&Fact| !self.program.view(self.program.frame_of(fact.value)).function.is_model;
        let mut parts = Vec::new();
        for (index, fact) in way.iter().rev().enumerate().take_while(|(_, fact)| fact.is_whole()) {
            let label = self.label(fact.value);
            match label.kind {
                Kind::Call if index == 0 => parts.push(self.program.call_with_key(fact.value)),
                Kind::Read
                    if self.program.code.fields.class(label.name) == Class::Named && is_written(&fact) =>
                {
                    parts.push(names[label.name].to_owned())
                }
                Kind::Variable if parts.is_empty() => parts.push(names[label.name].to_owned()),
                Kind::Call | Kind::Guess | Kind::Field => break,
                Kind::Operation if label.step.0 > 0 => break,
                _ => {}
            }
        }
        (!parts.is_empty()).then(|| parts.join("."))
    }

    /// A sink stands at its argument, its write, or the `return` of its callback.
    fn sink(&self, end: u32, Spot { event, slot }: Spot) -> Label {
        let label = self.label(event);
        match slot {
            Slot::At(position) | Slot::From(position) => Label {
                kind: Kind::Argument,
                place: self.program.place_of_argument(event, position),
                ..label
            },
            Slot::Result => {
                // If the sink is a part of the result, it stands where that part is written.
                let way = self.way_back(end);
                let wanted = if way[0].is_whole() { Kind::Return } else { Kind::Field };
                let labels = || way.iter().filter(|fact| fact.is_whole()).map(|fact| self.label(fact.value));
                let returns =
                    way.iter().map(|fact| self.label(fact.value)).find(|label| label.kind == Kind::Return);
                let written = labels().find(|label| label.kind == wanted && label.place != Place::default());
                written.or(returns).unwrap_or(Label { kind: Kind::Argument, ..label })
            }
            _ if self.facts[end as usize].value == event
                && matches!(label.kind, Kind::Variable | Kind::Field) =>
            {
                label
            }
            _ => Label { kind: Kind::Argument, ..label },
        }
    }

    fn count_sources(
        &self,
        ends: impl Iterator<Item = u32>,
        rule: usize,
        budget: &mut usize,
    ) -> Option<usize> {
        let mut seen: FxHashSet<_> = ends.collect();
        let (mut pending, mut places) = (Vec::from_iter(seen.iter().copied()), FxHashSet::default());
        while let Some(at) = pending.pop() {
            *budget = budget.checked_sub(1)?;
            if (at as usize) < self.sources {
                places.insert(self.label(self.facts[at as usize].value).place);
            }
            let before = self.before.get(at as usize).iter().copied();
            pending.extend(
                before.filter(|&from| self.facts[from as usize].rules.has(rule) && seen.insert(from)),
            );
        }
        Some(places.len())
    }

    fn label(&self, value: Value) -> Label {
        self.program.labels[value.index()]
    }
}
