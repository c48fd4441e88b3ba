//! What each value is and where it stands, and from that the names that users see.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{Site, Step};
use crate::base::{Names, Symbol, id};
use crate::text::{Position, Source};

id! {
    /// The result of an expression, a write, or a join of these.
    Value
}

/// A source or store of flows: an object, an input, a variable write, or a field write on one site.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node {
    pub(crate) value: Value,
    /// [`Value::CONSTANT`] unless this is a field.
    site: Site,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    #[default]
    Constant,
    Object,
    Input,
    Variable,
    Field,
    Read,
    Delete,
    Operation,
    Join,
    Guard,
    /// A point at which the whole state is asked for.
    Moment,
    Call,
    /// What outside code is given, and what it gives a callback.
    Argument,
    Parameter,
    /// What passes through a call that has no code and no model.
    Guess,
    /// All that was ever written to one field of one site.
    Cell,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) file: u32,
    pub(crate) offset: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Label {
    pub(crate) kind: Kind,
    /// The variable or field, for the kinds that have one.
    pub(crate) name: Symbol,
    pub(crate) place: Place,
    /// The program point, as the index of a term.
    pub(crate) point: u32,
    pub(crate) step: Step,
}

/// The label of every value of a program.
#[derive(Clone)]
pub(crate) struct Labels {
    pub(crate) sources: Vec<Source>,
    pub(crate) names: Arc<Names>,
    /// Whether a name says which file it is in.
    pub(crate) names_files: bool,
    labels: Vec<Label>,
    /// Where code is analysed once for each call, the copies of a value share its name. This gives the
    /// one that stands for them all. It is `None` if there are no copies.
    original_of: Option<OnceLock<Vec<Value>>>,
}

impl Value {
    /// Every constant: it holds no object and has no source.
    pub(crate) const CONSTANT: Self = Self(0);
}

impl Node {
    pub(crate) fn of(value: Value) -> Self {
        Self { value, site: Value::CONSTANT }
    }

    pub(crate) fn field(site: Site, write: Value) -> Self {
        Self { value: write, site }
    }

    pub(crate) fn site(self) -> Option<Site> {
        (self.site != Value::CONSTANT).then_some(self.site)
    }
}

impl Kind {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Object => "object",
            Self::Input => "input",
            Self::Variable => "variable",
            Self::Field => "field",
            Self::Read => "read",
            Self::Delete => "delete",
            Self::Operation => "operation",
            Self::Join => "join",
            Self::Guard => "guard",
            Self::Moment => "moment",
            Self::Call => "call",
            Self::Argument => "argument",
            Self::Parameter => "parameter",
            Self::Guess => "guess",
            Self::Cell => "cell",
        }
    }
}

impl Labels {
    pub(crate) fn new(sources: Vec<Source>, names: Arc<Names>) -> Self {
        Self { sources, names, names_files: false, labels: vec![Label::default()], original_of: None }
    }

    /// Labels among which equal ones are copies of each other.
    pub(crate) fn of_copies(sources: Vec<Source>, names: Arc<Names>, labels: Vec<Label>) -> Self {
        Self { names_files: sources.len() > 1, sources, names, labels, original_of: Some(OnceLock::new()) }
    }

    pub(crate) fn has_copies(&self) -> bool {
        self.original_of.is_some()
    }

    pub(crate) fn add(&mut self, label: Label) -> Value {
        self.labels.push(label);
        Value::new(self.labels.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.labels.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Value, &Label)> + Clone {
        self.labels.iter().enumerate().map(|(index, label)| (Value::new(index), label))
    }

    /// The values that are not copies of another.
    pub(crate) fn originals(&self) -> impl Iterator<Item = (Value, &Label)> {
        self.iter().filter(|&(value, _)| self.original(value) == value)
    }

    /// The one node that stands for all with the same name.
    pub(crate) fn canonical(&self, node: Node) -> Node {
        Node { value: self.original(node.value), site: self.original(node.site) }
    }

    fn original(&self, value: Value) -> Value {
        let first_of_each = || {
            let mut first = FxHashMap::default();
            self.iter()
                .map(|(value, label)| *first.entry((label.kind, label.name, label.place)).or_insert(value))
                .collect()
        };
        self.original_of
            .as_ref()
            .map_or(value, |originals| originals.get_or_init(first_of_each)[value.index()])
    }

    pub(crate) fn source(&self, place: Place) -> &Source {
        &self.sources[place.file as usize]
    }

    pub(crate) fn position(&self, place: Place) -> Position {
        self.source(place).position(place.offset as usize)
    }

    /// The variable or field that `value` is about.
    pub(crate) fn identifier(&self, value: Value) -> &str {
        &self.names[self[value].name]
    }

    /// A node's name, such as `{}@1:5.f@1:11`.
    pub(crate) fn name(&self, node: Node) -> impl fmt::Display {
        // Copies are named alike in any case, except a join, which is named by its number.
        self.name_with(
            if self[node.value].kind == Kind::Join { self.canonical(node) } else { node },
            move |&Label { place, .. }| {
                fmt::from_fn(move |f| match self.names_files {
                    true => write!(f, "{}:{}", self.source(place).name(), self.position(place)),
                    false => fmt::Display::fmt(&self.position(place), f),
                })
            },
        )
    }

    /// A node's name, with `spell` saying what follows each `@`.
    pub(crate) fn name_with<P: fmt::Display>(
        &self,
        node: Node,
        spell: impl Fn(&Label) -> P,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let label = &self[node.value];
            if let Some(site) = node.site() {
                let field = self.identifier(node.value);
                return write!(f, "{{}}@{}.{field}@{}", spell(&self[site]), spell(label));
            }
            let name = || self.identifier(node.value);
            // What is no node has a name in parentheses, which no variable can have.
            match label.kind {
                Kind::Object => write!(f, "{{}}@{}", spell(label)),
                Kind::Input => write!(f, "{}@input", name()),
                Kind::Variable => write!(f, "{}@{}", name(), spell(label)),
                Kind::Field => write!(f, ".{}@{}", name(), spell(label)),
                Kind::Constant => write!(f, "(constant)"),
                Kind::Join => write!(f, "(join {} {})", name(), node.value.0),
                kind => write!(f, "({})@{}", kind.word(), spell(label)),
            }
        })
    }
}

impl std::ops::Index<Value> for Labels {
    type Output = Label;

    fn index(&self, value: Value) -> &Label {
        &self.labels[value.index()]
    }
}
