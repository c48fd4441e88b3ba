//! The Ascent program of the paper's printed rules, and the domains that it works on.

use crate::base::Symbol;
use crate::facts::{Field, Node, Site, Value};
use crate::rules::paper;
use crate::solver::dense::{Column, keep, limited};
use crate::text::Result;

/// Under these rules every term is a value, since a read can be a source too.
type Term = Value;
type Variable = Symbol;

/// A place in a state: a variable of E♯, or a cell of H♯.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Slot {
    Variable(Variable),
    Cell(Site, Field),
}

/// A member of an abstract value (l♯, d♯).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Item {
    Loc(Site),
    Dep(Node),
}

impl Column for Slot {}
impl Column for Item {}

impl Item {
    pub(crate) fn node(self) -> Node {
        match self {
            Self::Loc(site) => Node::of(site),
            Self::Dep(node) => node,
        }
    }
}

ascent::ascent! {
    #![ds(crate::solver::dense)]
    pub(crate) struct PaperRules;
    include_source!(paper::paper);
}

impl PaperRules {
    pub(crate) fn solve(mut self) -> Result<Self> {
        keep!(self: gives, before, after, flow, points_to);
        limited(|| self.run())?;
        Ok(self)
    }
}
