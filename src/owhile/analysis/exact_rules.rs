//! Runs `rules/exact/`.

#![allow(for_loops_over_fallibles, reason = "in a rule, `for` takes what may be absent")]

use crate::base::{Symbol, stats};
use crate::owhile::syntax::TermId;
use crate::rules::exact::data::{Datum, Held, Jump, Object, Operation, Round};
use crate::rules::exact::{expressions, statements};
use crate::solver::dense::{Budget, Column, keep};
use crate::text::{Error, Result};

type Term = TermId;
/// A point that is no term has a number past them all.
type Point = TermId;

/// The states can take points × cells × rounds, so they are cut off long before a relation is full.
const MAX_BYTES: usize = 512 << 20;
/// Many rows share a point, so they end up in hash maps, which take this many times what the budget counts.
const OVERHEAD: usize = 3;

ascent::ascent! {
    #![ds(crate::solver::dense)]
    pub(crate) struct ExactRules;
    include_source!(expressions::exact_expressions);
    include_source!(statements::exact_statements);
}

/// Runs the rules on the facts that they have been given.
pub(crate) fn solve(rules: &mut ExactRules) -> Result<()> {
    keep!(rules: gives, finds, finds_in, completes, hits, variable, cell);
    stats::timed("exact", || {
        Budget { bytes: MAX_BYTES / OVERHEAD, ..Budget::UNLIMITED }.limit(|| rules.run())
    })
    .map_err(|_| {
        Error::new(format!("the states of `--exact` passed their limit of about {} MiB", MAX_BYTES >> 20))
    })
}

impl Column for TermId {
    const IS_EXACT: bool = true;

    fn anchor(&self) -> usize {
        self.index()
    }
}

impl Column for Round {
    const IS_EXACT: bool = true;

    fn anchor(&self) -> usize {
        self.index()
    }
}

impl Column for Datum {}
impl Column for Held {}
impl Column for Jump {}
impl Column for Object {}
impl Column for Operation {}
