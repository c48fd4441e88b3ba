//! Judges the tests and rewrites of all frames by what their operands resolve to. The results are facts for
//! `rules/js/taint/`, in the terms of `rules/js/content/`.

mod formulas;
mod graph;
mod outlines;
mod routes;
mod schemas;
mod texts;
mod views;

pub(super) use graph::Graph;
pub(super) use outlines::Outlines;
use rustc_hash::FxHashMap;

use super::marks::Marks;
use super::program::{Program, View};
use crate::facts::{Site, Value};
use crate::js::code::Filter;
use crate::js::views::Views;
use crate::rules::js::content::{Before, Chars, Regex, Rewrite, RuleSet, SchemaId, Schemas};

/// What all tests and rewrites come to.
#[derive(Default)]
pub(super) struct Judged {
    pub(super) checks: Vec<(Value, Value, SchemaId)>,
    pub(super) validates: Vec<(Value, Value, SchemaId)>,
    pub(super) equals: Vec<(Value, Value, Value, SchemaId)>,
    pub(super) rewrites: Vec<(Value, Value, Rewrite)>,
    /// For a source, what its routes have shown before it is read.
    pub(super) sources: FxHashMap<Value, SchemaId>,
    /// By the value that it leaves, each check that a finding can point at.
    pub(super) attempts: FxHashMap<Value, Attempt>,
    /// The data for the templates that could not be read.
    pub(super) unread: Vec<Value>,
}

#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub(super) call: Value,
    /// The characters that it is about. For a decoder, none.
    pub(super) aim: Chars,
}

/// The rules of this batch that a call is a validator for, and those that a test for plain words is enough for.
pub(super) struct Cleaning {
    pub(super) by_validator: FxHashMap<Value, RuleSet>,
    pub(super) by_words: RuleSet,
}

struct Judge<'j> {
    program: &'j Program,
    graph: &'j Graph,
    views: &'j Views<'j>,
    cleaning: &'j Cleaning,
    schemas: &'j mut Schemas,
    regexes: FxHashMap<Site, Option<Regex>>,
    /// By site, and by whether the route asks for a validator's errors.
    accepted: FxHashMap<(Site, bool), SchemaId>,
    starts: FxHashMap<(Value, Before), texts::Starts>,
    printed: FxHashMap<(String, bool), Option<SchemaId>>,
    /// About the test that is being judged.
    current: Current,
}

#[derive(Default)]
struct Current {
    /// The values that it may equal. With `None` nobody would follow their taint, so they must be constants.
    others: Option<Vec<Value>>,
    /// They are taken to be the client's, so a comparison with them shows nothing.
    distrusts_others: bool,
    attempt: Option<Attempt>,
    /// It has been made with each of the values that its operand can be.
    is_for_all: bool,
    reports_errors: bool,
    has_unread_template: bool,
    /// How many more of its parts may be looked at.
    fuel: u32,
}

pub(super) fn judge(
    (program, graph, marks): (&Program, &Graph, &Marks),
    views: &Views<'_>,
    cleaning: &Cleaning,
    schemas: &mut Schemas,
) -> Judged {
    let mut judge = Judge {
        program,
        graph,
        views,
        cleaning,
        schemas,
        regexes: FxHashMap::default(),
        accepted: FxHashMap::default(),
        starts: FxHashMap::default(),
        printed: FxHashMap::default(),
        current: Current::default(),
    };
    let mut judged = Judged { sources: judge.sources(marks), ..Judged::default() };
    for view in program.views() {
        judge.add_checks(view, &mut judged);
        judge.add_rewrites(view, &mut judged);
    }
    judged
}

impl Judged {
    /// As if no test and no rewrite took anything from a value.
    pub(super) fn without_effect(self) -> Self {
        let tested = self.checks.into_iter().chain(self.validates);
        Self {
            checks: tested.map(|(from, to, _)| (from, to, SchemaId::ANY)).collect(),
            rewrites: self.rewrites.into_iter().map(|(from, to, _)| (from, to, Rewrite::TO_STRING)).collect(),
            ..Self::default()
        }
    }
}

impl Current {
    const FUEL: u32 = 2_000;

    fn new(others: Option<Vec<Value>>) -> Self {
        Self { others, fuel: Self::FUEL, ..Self::default() }
    }
}

impl Judge<'_> {
    fn add_checks(&mut self, view: View<'_>, judged: &mut Judged) {
        for &(edge, filter) in &view.function.filters {
            let (Filter::Checked(test) | Filter::Validated(test)) = filter else { continue };
            let [from, to] = view.all(edge);
            self.current = Current::new(Some(Vec::new()));
            let schema = self.shown(view, test, false);
            let rows =
                if filter == Filter::Checked(test) { &mut judged.checks } else { &mut judged.validates };
            rows.push((from, to, schema));
            judged.attempts.extend(
                self.current.attempt.filter(|_| !view.function.is_model).map(|attempt| (to, attempt)),
            );
            judged.unread.extend(self.current.has_unread_template.then_some(from));
            let mut others = self.current.others.take().unwrap_or_default();
            others.retain(|&other| schema != SchemaId::ANY && !self.program.is_shared(other));
            if !others.is_empty() {
                self.current = Current { distrusts_others: true, ..Current::new(None) };
                let anyway = self.shown(view, test, false);
                judged.equals.extend(
                    others.into_iter().filter(|_| anyway != schema).map(|other| (from, other, to, anyway)),
                );
            }
        }
    }
}
