//! Sources and stores in a run, with their times and without.

use std::fmt;

use crate::base::Symbol;
use crate::owhile::syntax::{Program, Term, TermId};

/// A source or store of a run: an object, an input, or one write of a variable or field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TimedNode(pub(crate) Shape<Stamp>);

/// A moment of a run: the length of the trace, and the term whose rule ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Stamp {
    pub(crate) time: u64,
    pub(crate) term: TermId,
}

/// A node after the abstraction ≺, with terms in place of times.
pub(crate) type Untimed = Shape<TermId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Shape<When> {
    Input(Symbol),
    Object(When),
    Variable(When),
    Field { write: When, object: When },
}

impl TimedNode {
    /// The length of the trace up to the `_o` atom of the rule that made the node, or 0 for an input.
    pub fn time(&self) -> u64 {
        match self.0 {
            Shape::Input(_) => 0,
            Shape::Object(made) | Shape::Variable(made) | Shape::Field { write: made, .. } => made.time,
        }
    }

    /// The node's name without its time, as the analysis would give it. `program` is the one that ran.
    pub fn name(&self, program: &Program) -> String {
        self.untimed().name(program).to_string()
    }

    pub(crate) fn untimed(&self) -> Untimed {
        self.0.map(|stamp| stamp.term)
    }
}

impl<When> Shape<When> {
    pub(crate) fn map<Other>(self, convert: impl Fn(When) -> Other) -> Shape<Other> {
        match self {
            Self::Input(variable) => Shape::Input(variable),
            Self::Object(made) => Shape::Object(convert(made)),
            Self::Variable(write) => Shape::Variable(convert(write)),
            Self::Field { write, object } => Shape::Field { write: convert(write), object: convert(object) },
        }
    }
}

impl Untimed {
    pub(crate) fn name(self, program: &Program) -> impl fmt::Display {
        let label = move |term: TermId| {
            let name = match program[term] {
                Term::Assign { variable: name, .. }
                | Term::Variable(name)
                | Term::FieldAssign { field: name, .. }
                | Term::Field { field: name, .. }
                | Term::Delete { field: name, .. } => &program.names[name],
                _ => "{}",
            };
            fmt::from_fn(move |f| write!(f, "{name}@{}", program.position(term)))
        };
        fmt::from_fn(move |f| match self {
            Self::Input(variable) => write!(f, "{}@input", &program.names[variable]),
            Self::Object(term) | Self::Variable(term) => write!(f, "{}", label(term)),
            Self::Field { write, object } => write!(f, "{}.{}", label(object), label(write)),
        })
    }
}
