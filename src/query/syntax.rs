//! The tree of a query.

use crate::text::{Error, Source};

/// Rules, and at most one question after them.
pub(crate) struct Script {
    pub(crate) clauses: Vec<Clause>,
    pub(crate) question: Option<Question>,
}

#[derive(Clone)]
pub(crate) struct Clause {
    pub(super) head: Atom,
    pub(super) body: Vec<Literal>,
}

pub(crate) struct Question {
    pub(super) body: Vec<Literal>,
    pub(super) at: At,
}

/// A place in the text of a query.
#[derive(Clone)]
pub(super) struct At(pub(super) Source, pub(super) usize);

#[derive(Clone)]
pub(super) struct Atom {
    pub(super) name: String,
    pub(super) arguments: Vec<Term>,
    pub(super) at: At,
}

#[derive(Clone)]
pub(super) enum Literal {
    Atom { atom: Atom, is_negated: bool },
    Compare { left: Term, comparison: Comparison, right: Term, at: At },
    Aggregate { result: Term, function: Aggregate, of: Option<Term>, body: Vec<Literal>, at: At },
}

#[derive(Clone)]
pub(super) enum Term {
    Variable(String, At),
    Wildcard(At),
    Number(i64),
    Text(String),
    Apply(Function, Vec<Term>, At),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aggregate {
    Count,
    Min,
    Max,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Function {
    Add,
    Subtract,
    Multiply,
    Cat,
}

impl At {
    pub(super) fn error(&self, message: impl Into<String>) -> Error {
        Error::at(&self.0, self.1, message)
    }
}

impl Term {
    pub(super) fn variables(&self) -> Vec<(&str, &At)> {
        match self {
            Self::Variable(name, at) => vec![(name, at)],
            Self::Apply(_, operands, _) => operands.iter().flat_map(Self::variables).collect(),
            Self::Wildcard(_) | Self::Number(_) | Self::Text(_) => Vec::new(),
        }
    }
}

impl Literal {
    /// The variables, without those inside an aggregate.
    pub(super) fn variables(&self) -> Vec<(&str, &At)> {
        match self {
            Self::Atom { atom, .. } => atom.arguments.iter().flat_map(Term::variables).collect(),
            Self::Compare { left, right, .. } => [left.variables(), right.variables()].concat(),
            Self::Aggregate { result, .. } => result.variables(),
        }
    }

    /// Each atom, and whether its relation must be complete first: it is negated, or in an aggregate.
    pub(super) fn atoms(&self) -> Vec<(&Atom, bool)> {
        match self {
            Self::Atom { atom, is_negated } => vec![(atom, *is_negated)],
            Self::Compare { .. } => Vec::new(),
            Self::Aggregate { body, .. } => {
                body.iter().flat_map(Self::atoms).map(|(atom, _)| (atom, true)).collect()
            }
        }
    }
}
