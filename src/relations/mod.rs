//! The relations that users see, in exported facts and in queries.

mod catalog;
pub(crate) mod export;
mod surveyed;

use std::fmt;

pub(crate) use catalog::RELATIONS;
pub(crate) use surveyed::Surveyed;

use crate::facts::{Labels, Node, Value};
use crate::owhile::syntax::Program;
use crate::solver::Solved;
use crate::text::Result;

/// A solved program, from which every relation can be listed.
#[derive(Clone, Copy)]
pub(crate) struct Database<'a> {
    pub(crate) solved: &'a Solved,
    pub(crate) program: Option<&'a Program>,
    pub(crate) surveyed: Option<&'a Surveyed>,
}

/// Which analyses the wanted relations rest on.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub(crate) flows: bool,
    /// The objects of every value, and not only of those that matter for flows.
    pub(crate) points_to: bool,
    pub(crate) survey: bool,
}

pub(crate) struct Relation {
    pub(crate) name: &'static str,
    /// The columns in [`NUMBER_COLUMNS`] hold integers, and all others strings.
    pub(crate) columns: &'static [&'static str],
    pub(crate) role: Role,
    pub(crate) meaning: &'static str,
    pub(crate) rows: Rows,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Input,
    Derived,
    /// It comes from a scan of JavaScript with a policy, and its values are places.
    Scanned,
}

type Rows = for<'a> fn(Database<'a>, &mut dyn FnMut(&[Datum<'_>])) -> Result<()>;

const NUMBER_COLUMNS: [&str; 7] = ["line", "column", "point", "parent", "child", "forward", "backward"];

/// One field of a row. A node stays a number until it is printed.
#[derive(Clone, Copy)]
pub(crate) enum Datum<'a> {
    Number(i64),
    Text(&'a str),
    Node(Node),
}

impl std::ops::Deref for Database<'_> {
    type Target = Solved;

    fn deref(&self) -> &Solved {
        self.solved
    }
}

impl Needs {
    pub(crate) const ALL: Self = Self { flows: true, points_to: true, survey: true };
    pub(crate) const FLOWS: Self = Self { flows: true, points_to: false, survey: false };
}

impl Relation {
    pub(crate) fn signature(&self) -> String {
        format!("{}({})", self.name, self.columns.join(", "))
    }

    /// Whether the column holds the name of a node or of another value.
    pub(crate) fn is_value(column: &str) -> bool {
        !Self::is_number(column) && !["field", "name", "kind", "file", "construct", "edge"].contains(&column)
    }

    pub(crate) fn is_number(column: &str) -> bool {
        NUMBER_COLUMNS.contains(&column)
    }
}

impl Datum<'_> {
    pub(crate) fn show(self, labels: &Labels) -> impl fmt::Display {
        fmt::from_fn(move |f| match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => f.write_str(text),
            Self::Node(node) => write!(f, "{}", labels.name(node)),
        })
    }
}

impl From<u32> for Datum<'_> {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl<'a> From<&'a str> for Datum<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl From<Node> for Datum<'_> {
    fn from(node: Node) -> Self {
        Self::Node(node)
    }
}

impl From<Value> for Datum<'_> {
    fn from(value: Value) -> Self {
        Self::Node(Node::of(value))
    }
}
