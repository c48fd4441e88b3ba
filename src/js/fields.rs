//! The names of fields. `rules/js/cells.rs` says which reads may find which writes.
//!
//! Besides JavaScript's own keys there are fields for keys that are not known, and hidden ones that
//! models keep their state in.

use crate::base::{Names, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    Named,
    /// An index below [`POSITIONS`], and any other.
    Near,
    Far,
    /// `prototype` and `constructor`, which no enumeration lists.
    Unlisted,
    Length,
    /// Where writes with an unknown key go.
    AnyKey,
    AnyIndex,
    /// The same, in an object that outlives the request.
    Stray,
    /// What reads with an unknown key ask for.
    All,
    Own,
    Numbered,
    Items,
    Later,
    /// Nothing is ever written here. A read gets only what it gets from a tainted or outside base.
    Bare,
    /// `#name`
    Private,
    /// The keys of an object, for their taint.
    Keys,
    /// `%name`: the state of a model, such as a promise's value. It may be written after it is read.
    State,
    /// `%%name`: a model's table, which exists without being written.
    Table,
    Prototype,
    /// A link that carries no taint.
    Link,
}

/// How many elements keep their places in a spread or a rest parameter.
pub(crate) const POSITIONS: u16 = 8;

#[derive(Clone, Default)]
pub(crate) struct Fields {
    pub(crate) names: Names,
    classes: Vec<Class>,
}

macro_rules! known_fields {
    ($($(#[$doc:meta])* $constant:ident = $name:literal, $class:ident;)+) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant),+ }
        $($(#[$doc])* pub(crate) const $constant: Symbol = Symbol(Known::$constant as u32);)+
        const KNOWN: &[(&str, Class)] = &[$(($name, Class::$class)),+];
    };
}

known_fields! {
    UNNAMED = "", Named;
    /// Written with any key.
    ANY = "[*]", AnyKey;
    /// Written at any index.
    INDEX = "[]", AnyIndex;
    STRAY = "[stray]", Stray;
    ALL = "[all]", All;
    OWN = "[own]", Own;
    NUMBERED = "[numbered]", Numbered;
    /// Like `NUMBERED`, but only an array has it.
    ITEMS = "[items]", Items;
    /// The elements that are not known to be among the first [`POSITIONS`].
    LATER = "[later]", Later;
    BARE = "[bare]", Bare;
    /// A method with an unknown key, where it is called. Only an outside value has it.
    CALLED = "[called]", Bare;
    KEYS = "[keys]", Keys;
    PROTO = "__proto__", Prototype;
    /// In a pattern: the function that gets what a callback throws, and the type of what it throws.
    CATCHER = "%catch", Link;
    THROWS = "%throws", Link;
    /// Of a callback: its receiver.
    THIS = "%calledOn", Link;
    /// In a pattern: what a callback is instead if it has four parameters.
    OF_FOUR = "%arity4", Link;
    /// Of a decorator: the class or method that it decorates, and the function that supplies its parameter or field.
    CLASS = "%class", Link;
    METHOD = "%method", Link;
    PARAMETER = "%parameter", Link;
    /// Of a class: one that extends it.
    HEIR = "%heir", Link;
    /// The object that a method was defined on.
    HOME = "%home", Link;
    INITIALISER = "%fields", Link;
    PROTOTYPE = "prototype", Unlisted;
    CONSTRUCTOR = "constructor", Unlisted;
    LENGTH = "length", Length;
    EXPORTS = "exports", Named;
    MESSAGE = "message", Named;
    STACK = "stack", Named;
    DEFAULT = "default", Named;
    /// What a default import of a module gives.
    IMPORTED = "%default", State;
    FULFILLED = "%value", State;
    REJECTED = "%error", State;
    CAUGHT = "%caught", State;
    SENT = "%sent", State;
    /// What was thrown into a generator, and what it threw.
    INJECTED = "%injected", State;
    RAISED = "%raised", State;
    RETURNED = "%returned", State;
    TEXT = "%text", State;
}

/// The field of an index below [`POSITIONS`].
pub(crate) fn position(index: u16) -> Symbol {
    Symbol::new(KNOWN.len() + usize::from(index))
}

impl Fields {
    pub(crate) fn new() -> Self {
        let mut fields = Self::default();
        for &(name, class) in KNOWN {
            fields.add(name, class);
        }
        for index in 0..POSITIONS {
            fields.index(index.into());
        }
        fields
    }

    /// The field for a key of the program. A key that looks like a hidden field is quoted.
    pub(crate) fn key(&mut self, key: &str) -> Symbol {
        if key.starts_with(['%', '#', '[', '\'']) {
            return self.add(&format!("'{key}"), Class::Named);
        }
        let index = key.parse().ok().filter(|index: &u32| key.len() == index.to_string().len());
        self.add(key, index.map_or(Class::Named, Class::of_index))
    }

    /// The text that [`Self::key`] has made the field from.
    pub(crate) fn text(&self, key: Symbol) -> &str {
        self.names[key].strip_prefix('\'').unwrap_or(&self.names[key])
    }

    pub(crate) fn index(&mut self, index: u32) -> Symbol {
        self.add(itoa::Buffer::new().format(index), Class::of_index(index))
    }

    pub(crate) fn add(&mut self, name: &str, class: Class) -> Symbol {
        let symbol = self.names.intern(name);
        if symbol.index() == self.classes.len() {
            self.classes.push(class);
        }
        symbol
    }

    pub(crate) fn class(&self, field: Symbol) -> Class {
        self.classes[field.index()]
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = (Symbol, Class)> {
        self.classes.iter().enumerate().map(|(index, &class)| (Symbol::new(index), class))
    }
}

impl Class {
    fn of_index(index: u32) -> Self {
        if index < POSITIONS.into() { Self::Near } else { Self::Far }
    }
}
