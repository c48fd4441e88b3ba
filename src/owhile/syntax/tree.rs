//! The syntax tree, with the constructs of the paper's figure "O'While Syntax".

use std::fmt;
use std::sync::Arc;

use crate::base::{Names, Symbol, id};
use crate::text::{Position, Source};

/// A parsed O'While program. `Display` prints it in a form that parses back to the same tree.
///
/// ```
/// use eosin::{Program, Source};
///
/// let program = Program::parse(&Source::new("a.ow", "x=1+(2*k)")?)?;
/// assert_eq!(program.to_string(), "x = 1 + 2 * k\n");
/// # Ok::<(), eosin::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) source: Source,
    pub(crate) names: Arc<Names>,
    /// In post-order: a term follows its sub-terms, which are contiguous. So most passes are plain
    /// loops, and nothing recurses along a sequence or a chain, not even `drop`.
    pub(crate) terms: Vec<Term>,
    /// For each term, where its name, `{}`, operator or keyword stands.
    pub(crate) offsets: Vec<u32>,
}

id! {
    /// A statement or expression of a [`Program`].
    TermId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Skip,
    Seq { first: TermId, rest: TermId },
    If { guard: TermId, then: TermId, otherwise: TermId },
    While { guard: TermId, body: TermId },
    Assign { variable: Symbol, value: TermId },
    FieldAssign { base: TermId, field: Symbol, value: TermId },
    Delete { base: TermId, field: Symbol },
    Constant(Constant),
    Variable(Symbol),
    Binary { operator: Operator, left: TermId, right: TermId },
    Object,
    Field { base: TermId, field: Symbol },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Boolean(bool),
    Integer(i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
}

impl Program {
    pub(crate) fn root(&self) -> TermId {
        TermId::new(self.terms.len() - 1)
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (TermId, Term)> + Clone + '_ {
        self.terms.iter().enumerate().map(|(index, &term)| (TermId::new(index), term))
    }

    pub(crate) fn offset(&self, term: TermId) -> usize {
        self.offsets[term.index()] as usize
    }

    pub(crate) fn position(&self, term: TermId) -> Position {
        self.source.position(self.offset(term))
    }

    /// The indices of `term` and all that it contains.
    pub(crate) fn extent(&self, term: TermId) -> std::ops::RangeInclusive<usize> {
        let mut leftmost = term;
        while let Some((_, child)) = self[leftmost].children().next() {
            leftmost = child;
        }
        leftmost.index()..=term.index()
    }
}

impl std::ops::Index<TermId> for Program {
    type Output = Term;

    fn index(&self, term: TermId) -> &Term {
        &self.terms[term.index()]
    }
}

impl Term {
    /// The variable that the term reads or assigns.
    pub(crate) fn variable(self) -> Option<Symbol> {
        match self {
            Self::Variable(variable) | Self::Assign { variable, .. } => Some(variable),
            _ => None,
        }
    }

    /// The variable or field that the term itself names.
    pub(super) fn name_mut(&mut self) -> Option<&mut Symbol> {
        use Term::*;
        match self {
            Variable(name) | Assign { variable: name, .. } => Some(name),
            Field { field, .. } | FieldAssign { field, .. } | Delete { field, .. } => Some(field),
            Skip | Seq { .. } | If { .. } | While { .. } | Constant(_) | Binary { .. } | Object => None,
        }
    }

    pub(crate) fn is_expression(self) -> bool {
        use Term::*;
        matches!(self, Constant(_) | Variable(_) | Binary { .. } | Object | Field { .. })
    }
}

impl Operator {
    /// Each operator comes before those that are a prefix of it.
    pub(crate) const ALL: [Self; 11] = {
        use Operator::*;
        [Or, And, Equal, NotEqual, LessOrEqual, Less, GreaterOrEqual, Greater, Add, Subtract, Multiply]
    };

    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
        }
    }

    /// Higher binds tighter.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Equal | Self::NotEqual => 3,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => 4,
            Self::Add | Self::Subtract => 5,
            Self::Multiply => 6,
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
        }
    }
}
