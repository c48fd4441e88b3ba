//! The names of the rules, and the atoms of traces.

use std::fmt;

/// A rule of the paper's figure "O'While's Semantics".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are the paper's")]
#[rustfmt::skip]
pub enum Rule {
    Skip, Seq, Seq1, If, IfTrue, IfFalse, While, WhileTrue1, WhileTrue2, WhileFalse,
    Asg, Asg1, FldAsg, FldAsg1, FldAsg2, Del, Del1,
    Cst, Var, Bin, Bin1, Bin2, Obj, Fld, Fld1, Abort,
}

/// One entry of a trace. `Display` gives `Seq_i` or `Seq_o`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The rule was entered.
    In(Rule),
    /// The rule was finished.
    Out(Rule),
}

impl Rule {
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 26] = {
        use Rule::*;
        [
            Skip, Seq, Seq1, If, IfTrue, IfFalse, While, WhileTrue1, WhileTrue2, WhileFalse,
            Asg, Asg1, FldAsg, FldAsg1, FldAsg2, Del, Del1,
            Cst, Var, Bin, Bin1, Bin2, Obj, Fld, Fld1, Abort,
        ]
    };
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::In(rule) => write!(f, "{rule:?}_i"),
            Self::Out(rule) => write!(f, "{rule:?}_o"),
        }
    }
}
