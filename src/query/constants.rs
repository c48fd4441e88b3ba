//! The values in a query's rows: numbers and strings, interned.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::id;
use crate::facts::{Labels, Lookup, Node};
use crate::relations::Datum;

id! {
    /// An index into [`Constants`].
    Id
}

/// A string that names a node is always kept as the node, so a name is only built to be printed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Constant {
    Number(i64),
    Node(Node),
    Text(Rc<str>),
}

pub(super) struct Constants<'a> {
    labels: &'a Labels,
    lookup: Lookup<'a>,
    known: IndexSet<Constant, FxBuildHasher>,
    by_text: FxHashMap<Rc<str>, Id>,
}

impl Constant {
    pub(crate) fn datum(&self) -> Datum<'_> {
        match self {
            Self::Number(number) => Datum::Number(*number),
            Self::Node(node) => Datum::Node(*node),
            Self::Text(text) => Datum::Text(text),
        }
    }
}

impl<'a> Constants<'a> {
    pub(super) fn new(labels: &'a Labels) -> Self {
        Self {
            labels,
            lookup: Lookup::new(labels),
            known: IndexSet::default(),
            by_text: FxHashMap::default(),
        }
    }

    pub(super) fn intern(&mut self, datum: Datum<'_>) -> Id {
        match datum {
            Datum::Number(number) => self.add(Constant::Number(number)),
            Datum::Node(node) => self.add(Constant::Node(self.labels.canonical(node))),
            Datum::Text(text) => self.by_text.get(text).copied().unwrap_or_else(|| {
                let text: Rc<str> = text.into();
                let id = self.add(
                    self.lookup.find(&text).map_or_else(|| Constant::Text(text.clone()), Constant::Node),
                );
                self.by_text.insert(text, id);
                id
            }),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.known.len()
    }

    pub(super) fn number(&self, id: Id) -> Option<i64> {
        if let Constant::Number(number) = self[id] { Some(number) } else { None }
    }

    pub(super) fn text(&self, id: Id) -> Cow<'_, str> {
        match &self[id] {
            Constant::Text(text) => Cow::Borrowed(text),
            other => other.datum().show(self.labels).to_string().into(),
        }
    }

    /// `None` for a number and a string.
    pub(super) fn compare(&self, left: Id, right: Id) -> Option<Ordering> {
        match (self.number(left), self.number(right)) {
            (Some(left), Some(right)) => Some(left.cmp(&right)),
            (None, None) => Some(self.text(left).cmp(&self.text(right))),
            _ => None,
        }
    }

    fn add(&mut self, constant: Constant) -> Id {
        Id::new(self.known.insert_full(constant).0)
    }
}

impl std::ops::Index<Id> for Constants<'_> {
    type Output = Constant;

    fn index(&self, id: Id) -> &Constant {
        &self.known[id.index()]
    }
}
