//! What each value is and where it stands, and from that the names that users see.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::{Site, Step};
use crate::base::{Names, Symbol, id};
use crate::text::{Position, Source, escape};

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
    /// What a request handler returns.
    Return,
    /// What passes through a call that has no code and no model.
    Guess,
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

/// The part of a label that a value's name is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Naming {
    pub(crate) kind: Kind,
    pub(crate) name: Symbol,
    pub(crate) place: Place,
}

/// The label of every value of a program.
#[derive(Clone)]
pub(crate) struct Labels {
    pub(crate) sources: Vec<Source>,
    pub(crate) names: Arc<Names>,
    /// Whether a name says which file it is in.
    pub(crate) names_files: bool,
    /// The labels, column by column.
    kinds: Vec<Kind>,
    names_and_offsets: Vec<(Symbol, u32)>,
    /// It is empty in O'While, where a program is one file.
    files: Vec<u32>,
    /// A large analysis does without these two, and JavaScript has no steps here.
    points: Vec<u32>,
    steps: Vec<Step>,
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

    /// A number with the same order, which is quicker to compare.
    pub(crate) fn rank(self) -> u64 {
        u64::from(self.value.0) << 32 | u64::from(self.site.0)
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
            Self::Return => "return",
            Self::Guess => "guess",
        }
    }
}

impl Labels {
    pub(crate) fn new(sources: Vec<Source>, names: Arc<Names>) -> Self {
        Self {
            files: Vec::new(),
            steps: vec![Step::default()],
            original_of: None,
            ..Self::of_copies(sources, names, &[Label::default()])
        }
    }

    /// Labels among which equal ones are copies of each other.
    pub(crate) fn of_copies(sources: Vec<Source>, names: Arc<Names>, labels: &[Label]) -> Self {
        Self {
            names_files: sources.len() > 1,
            sources,
            names,
            kinds: labels.iter().map(|label| label.kind).collect(),
            names_and_offsets: labels.iter().map(|label| (label.name, label.place.offset)).collect(),
            files: labels.iter().map(|label| label.place.file).collect(),
            points: labels.iter().map(|label| label.point).collect(),
            steps: Vec::new(),
            original_of: Some(OnceLock::new()),
        }
    }

    #[inline]
    pub(crate) fn get(&self, value: Value) -> Naming {
        let ((name, offset), file) = (self.names_and_offsets[value.index()], self.files.get(value.index()));
        Naming {
            kind: self.kinds[value.index()],
            name,
            place: Place { file: file.copied().unwrap_or(0), offset },
        }
    }

    /// It keeps none from now on, and [`Self::point`] must not be called.
    pub(crate) fn drop_points(&mut self) {
        self.points = Vec::new();
    }

    /// After this, no label may be added, and [`Self::step`] must not be called.
    pub(crate) fn drop_steps(&mut self) {
        self.steps = Vec::new();
    }

    pub(crate) fn point(&self, value: Value) -> u32 {
        self.points[value.index()]
    }

    pub(crate) fn step(&self, value: Value) -> Step {
        self.steps[value.index()]
    }

    pub(crate) fn has_copies(&self) -> bool {
        self.original_of.is_some()
    }

    #[inline]
    pub(crate) fn add(&mut self, label: Label) -> Value {
        self.kinds.push(label.kind);
        self.names_and_offsets.push((label.name, label.place.offset));
        if !self.points.is_empty() {
            self.points.push(label.point);
        }
        self.steps.push(label.step);
        Value::new(self.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.kinds.len()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Value, Naming)> + Clone {
        (0..self.len()).map(Value::new).map(|value| (value, self.get(value)))
    }

    /// The values that are not copies of another.
    pub(crate) fn originals(&self) -> impl Iterator<Item = (Value, Naming)> {
        self.iter().filter(|&(value, _)| self.original(value) == value)
    }

    /// The one node that stands for all with the same name.
    pub(crate) fn canonical(&self, node: Node) -> Node {
        Node { value: self.original(node.value), site: self.original(node.site) }
    }

    fn original(&self, value: Value) -> Value {
        let first_of_each = || {
            let mut first = FxHashMap::default();
            self.iter().map(|(value, naming)| *first.entry(naming).or_insert(value)).collect()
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
        &self.names[self.get(value).name]
    }

    /// A node's name, such as `{}@1:5.f@1:11`.
    pub(crate) fn name(&self, node: Node) -> impl fmt::Display {
        fmt::from_fn(move |f| self.write_name(f, node))
    }

    /// Writes it without `format_args!`, which would take a quarter of the time of a large analysis.
    pub(crate) fn write_name<W: fmt::Write>(&self, out: &mut W, node: Node) -> fmt::Result {
        // Copies are named alike in any case, except a join, which is named by its number.
        let node = if self.get(node.value).kind == Kind::Join { self.canonical(node) } else { node };
        self.write_name_with(out, node, |out, value| {
            let place = self.get(value).place;
            if self.names_files {
                write!(out, "{}:", escape::terminal(self.source(place).name()))?;
            }
            let (Position { line, column }, mut digits) = (self.position(place), itoa::Buffer::new());
            out.write_str(digits.format(line))?;
            out.write_char(':')?;
            out.write_str(digits.format(column))
        })
    }

    /// The same, with `spell` saying what follows each `@`.
    pub(crate) fn write_name_with<W: fmt::Write>(
        &self,
        out: &mut W,
        node: Node,
        spell: impl Fn(&mut W, Value) -> fmt::Result,
    ) -> fmt::Result {
        // A field of JavaScript can have any text as its name.
        let name = self.identifier(node.value);
        let name = if self.has_copies() { escape::terminal(name) } else { name.into() };
        let (label, name) = (self.get(node.value), || &*name);
        if let Some(site) = node.site() {
            out.write_str("{}@")?;
            spell(out, site)?;
        }
        // What is no node has a name in parentheses, which no variable can have.
        let parts = match label.kind {
            kind if kind == Kind::Field || node.site().is_some() => [".", name(), "@"],
            Kind::Object => ["", "{}", "@"],
            Kind::Variable => ["", name(), "@"],
            Kind::Input => return write!(out, "{}@input", name()),
            Kind::Constant => return write!(out, "(constant)"),
            Kind::Join => return write!(out, "(join {} {})", name(), node.value.0),
            kind => ["(", kind.word(), ")@"],
        };
        parts.into_iter().filter(|part| !part.is_empty()).try_for_each(|part| out.write_str(part))?;
        spell(out, node.value)
    }
}
