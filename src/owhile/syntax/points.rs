//! Program points: the paper's Π.
//!
//! The point before a term is the path of [`Edge`]s from the root to it, and the point after it is
//! that path followed by its [`Construct`]. A path can be as long as the program, so a point is
//! kept as a [`TermId`] and spelled out on request.

use super::{Program, Term, TermId};

/// A step from a term to one of its sub-terms. The names are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    Seq1,
    Seq2,
    IfE,
    If1,
    If2,
    WhileE,
    WhileS,
    AsgE,
    FldAsg1,
    FldAsg2,
    DelE,
    Bin1,
    Bin2,
    FldE,
}

/// The kind of a term. The names are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Construct {
    Skip,
    Seq,
    If,
    While,
    Asg,
    FldAsg,
    Del,
    Cst,
    Var,
    Bin,
    Obj,
    Fld,
}

/// The way from each term back to the root.
pub(crate) struct Parents<'p> {
    program: &'p Program,
    parents: Vec<Option<(TermId, Edge)>>,
}

impl Term {
    /// The sub-terms, from left to right.
    pub(crate) fn children(self) -> impl DoubleEndedIterator<Item = (Edge, TermId)> {
        use Edge::*;
        let one = |only| [Some(only), None, None];
        let two = |first, second| [Some(first), Some(second), None];
        let children = match self {
            Self::Skip | Self::Constant(_) | Self::Variable(_) | Self::Object => [None; 3],
            Self::Seq { first, rest } => two((Seq1, first), (Seq2, rest)),
            Self::If { guard, then, otherwise } => [(IfE, guard), (If1, then), (If2, otherwise)].map(Some),
            Self::While { guard, body } => two((WhileE, guard), (WhileS, body)),
            Self::Assign { value, .. } => one((AsgE, value)),
            Self::FieldAssign { base, value, .. } => two((FldAsg1, base), (FldAsg2, value)),
            Self::Delete { base, .. } => one((DelE, base)),
            Self::Binary { left, right, .. } => two((Bin1, left), (Bin2, right)),
            Self::Field { base, .. } => one((FldE, base)),
        };
        children.into_iter().flatten()
    }

    pub(crate) fn construct(self) -> Construct {
        match self {
            Self::Skip => Construct::Skip,
            Self::Seq { .. } => Construct::Seq,
            Self::If { .. } => Construct::If,
            Self::While { .. } => Construct::While,
            Self::Assign { .. } => Construct::Asg,
            Self::FieldAssign { .. } => Construct::FldAsg,
            Self::Delete { .. } => Construct::Del,
            Self::Constant(_) => Construct::Cst,
            Self::Variable(_) => Construct::Var,
            Self::Binary { .. } => Construct::Bin,
            Self::Object => Construct::Obj,
            Self::Field { .. } => Construct::Fld,
        }
    }
}

impl<'p> Parents<'p> {
    pub(crate) fn new(program: &'p Program) -> Self {
        let mut parents = vec![None; program.terms.len()];
        for (parent, term) in program.iter() {
            for (edge, child) in term.children() {
                parents[child.index()] = Some((parent, edge));
            }
        }
        Self { program, parents }
    }

    pub(crate) fn of(&self, term: TermId) -> Option<(TermId, Edge)> {
        self.parents[term.index()]
    }

    /// The first term in the text whose path has more than `limit` edges.
    pub(crate) fn deeper_than(&self, limit: usize) -> Option<TermId> {
        let mut depths = vec![0; self.parents.len()];
        for (term, _) in self.program.iter().rev() {
            depths[term.index()] = self.of(term).map_or(0, |(parent, _)| depths[parent.index()] + 1);
        }
        depths.iter().position(|&depth| depth > limit).map(TermId::new)
    }

    /// The point after `term`, such as `Seq2/Seq2/IfE/Cst`.
    pub(crate) fn point_after(&self, term: TermId) -> String {
        let upwards = std::iter::successors(self.of(term), |&(parent, _)| self.of(parent));
        let mut atoms = vec![format!("{:?}", self.program[term].construct())];
        atoms.extend(upwards.map(|(_, edge)| format!("{edge:?}")));
        atoms.reverse();
        atoms.join("/")
    }
}
