//! Runs the rules in `rules/js/`, and hands their result to `rules/graph.rs`.

#![allow(for_loops_over_fallibles, reason = "in a rule, `for` takes what may be absent")]

mod attempts;
mod entries;
mod frames;
mod gate;
mod host;
mod marks;
mod members;
mod narrow;
mod paths;
mod pieces;
mod pools;
mod precision;
mod timeline;
mod timing;

use std::rc::Rc;
use std::time::Instant;

pub(super) use attempts::solve;
use attempts::{Attempt, Turn};
use frames::Frame;
use gate::Gate;
use host::Host;
pub(crate) use narrow::Narrow;
use precision::Precision;

use super::code::{Accessor, Code, Conversion, Filter, Gap, Mirror, Operand, Slot, Verdict};
use super::fields::{self, Class};
use super::library::{Library, Move, PathId};
use crate::base::stats;
use crate::facts::{Field, Place, Site, Value};
use crate::rules::js::{
    accessors, calls, conversions, frames as frame_rules, guards, outside, pool_reads, pool_writes,
    pools as pool_rules, properties,
};
use crate::rules::{facts, objects};
use crate::solver::Solved;
use crate::solver::dense::{Column, Handle, keep, limited, stored};
use crate::text::{Error, Source};

/// What the analysis may spend before it gives up, and reports what it has.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) deadline: Option<Instant>,
    pub(crate) bytes: usize,
    /// Whether to skip the fine analysis.
    pub(crate) is_coarse: bool,
    pub(crate) has_spare_thread: bool,
}

pub(crate) struct Solution {
    pub(crate) solved: Solved,
    pub(crate) marks: marks::Marks,
    /// Where the comments that are meant for eosin start.
    pub(crate) directives: Vec<Place>,
    /// Sorted.
    pub(crate) gaps: Vec<(Gap, Place)>,
    /// For some gaps, a sentence about that very place.
    pub(crate) causes: Vec<(Place, String)>,
    pub(crate) sources: Vec<Source>,
    /// Each leaves the answer incomplete.
    pub(crate) errors: Vec<Error>,
    pub(in crate::js) has_pools: bool,
    /// What can tell the findings that rest on pools from the others.
    pub(crate) narrow: Option<Narrow>,
}

const PHASE: &str = "objects and calls";

/// The first stage knows nothing of order.
type Order = ();

ascent::ascent! {
    #![ds(crate::solver::dense: resumable)]
    #![measure_rule_times]
    struct Rules<'h>;
    include_source!(facts::facts);
    include_source!(objects::objects);
    include_source!(frame_rules::frames);
    include_source!(calls::calls);
    include_source!(properties::properties);
    include_source!(accessors::accessors);
    include_source!(conversions::conversions);
    include_source!(guards::guards);
    include_source!(outside::outside);
    include_source!(pool_rules::pools);
    include_source!(pool_reads::pool_reads);
    include_source!(pool_writes::pool_writes);

    // A second `run` goes on from the first only within one recursive group. This rule never fires, but
    // it draws in the rules whose results nothing else uses, and `pooled`, which is only ever given.
    relation never(Value, Frame);
    frame(f), pooled(v, v) <-- never(v, f), opened(v), exposed(v), combines(v, v), intercepted(v, v);
}

impl Column for Frame {
    fn anchor(&self) -> usize {
        self.first.index()
    }
}

impl Column for PathId {}
impl Column for Slot {}
impl Column for Accessor {}
impl Column for Conversion {}
impl Column for Filter {}
impl Column for Mirror {}
impl Column for Verdict {}

fn attempt(code: &Code, library: &Library, (precision, budget): (Precision, &Budget), turn: Turn) -> Attempt {
    let host = Host::new(code, library, Gate::new(precision, *budget, turn));
    let mut rules = Rules::default();
    let stopped = stats::timed(PHASE, || limited(|| run(&host, &mut rules))).err();
    if host.gate.borrow().has_given_up {
        return Attempt::GivenUp(host.most_crowded());
    }
    if stats::is_on() {
        stats::add_rules(PHASE, &rules.relation_sizes_summary(), &rules.scc_times_summary());
        stats::count(PHASE, "(values)", host.labels.borrow().len());
    }
    let (marks, gaps) = (marks::find(&host, &rules), host.gaps());
    let errors =
        stopped.map(|error| error.with_hint("what was found until then is reported")).into_iter().collect();
    let (directives, has_pools) = (code.directives.clone(), host.gate.borrow().has_pools());
    let solution = timing::finish(&host, rules).map(|solved| Solution {
        solved,
        marks,
        directives,
        gaps,
        causes: code.causes.clone(),
        sources: code.sources.clone(),
        errors,
        has_pools,
        narrow: None,
    });
    Attempt::Done(Box::new(solution))
}

/// Runs to a fixpoint, gives the rules what can only be known there, and goes on.
fn run<'h>(host: &'h Host<'h>, rules: &mut Rules<'h>) {
    let [for_holds, for_loads, for_stores] = [(); 3].map(|()| Rc::clone(&host.gate));
    stored!(rules.holds)
        .set_gate(move |(value, site)| Some((value, for_holds.borrow_mut().admit(value, site)?)));
    stored!(rules.loads).set_gate(move |row| for_loads.borrow_mut().counts().then_some(row));
    stored!(rules.stores).set_gate(move |row| for_stores.borrow_mut().can_store(row.0).then_some(row));
    keep!(rules: allocates, copies, combines, assigns, reads, writes, holds, stores, loads, cell, opened, intercepted);
    keep!(rules: named, given, invokes, passes, exposed, joins_hub);
    rules.host.given.push((Handle(host),));
    host.start(rules);
    let mut entries = entries::Entries::default();
    loop {
        rules.run();
        stats::count(PHASE, "(fixpoints)", 1);
        if !host.give_members(rules) && !entries.give_next(host, rules) {
            return;
        }
    }
}

#[test]
fn all_rules_are_in_one_recursive_group() {
    assert!(!Rules::summary().contains("scc 1"), "{}", Rules::summary());
    let summary = Rules::summary().split_once("dynamic relations:").unwrap().1;
    for given_later in ["holds", "pooled", "invokes", "passes", "given"] {
        assert!(summary.split(',').any(|relation| relation.trim() == given_later), "{given_later}");
    }
}
