//! A JavaScript program after lowering: each function's facts, as a template.
//!
//! The solver makes a *frame*, a copy of the template with values of its own, for each call that it
//! keeps apart. Library models are functions too.

use super::fields::Fields;
pub(crate) use super::gaps::Gap;
use super::library::PathId;
use crate::base::{Symbol, id};
use crate::facts::{Control, Label, Place, Value};
use crate::text::Source;

id! {
    /// An index into [`Code::functions`].
    FunctionId
}

id! {
    /// An index into [`Code::key_sets`]. The default is the empty set.
    KeySet
}

/// A value in a template: one of the function's own, or one that the whole program shares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Operand(u32);

#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) sources: Vec<Source>,
    pub(crate) fields: Fields,
    pub(crate) functions: Vec<Function>,
    /// The shared values. Each is a site that holds itself.
    pub(crate) shared: Vec<(Label, Shape)>,
    /// Sorted.
    pub(crate) key_sets: Vec<Vec<Symbol>>,
    pub(crate) modules: Vec<Module>,
    pub(crate) gaps: Vec<(Gap, Place)>,
    /// For some gaps, a sentence about that very place.
    pub(crate) causes: Vec<(Place, String)>,
    /// Where the comments that are meant for eosin start.
    pub(crate) directives: Vec<Place>,
    /// By [`Conversion`]: whether the program has a method that such a conversion would call.
    pub(crate) defines: [bool; 3],
}

#[derive(Clone, Default)]
pub(crate) struct Module {
    pub(crate) body: Option<FunctionId>,
    /// The object that CommonJS calls `module`.
    pub(crate) object: Operand,
    pub(crate) is_imported: bool,
    /// Its package names it as what users import.
    pub(crate) is_main: bool,
    pub(crate) look: Look,
    pub(crate) imports: Vec<u32>,
    pub(crate) exported: Vec<FunctionId>,
}

/// What a file looks like.
#[derive(Clone, Copy, Default)]
pub(crate) struct Look {
    pub(crate) purpose: Purpose,
    /// It may get requests.
    pub(crate) serves: bool,
    /// It does, or it may share a global or a package with a file that does.
    pub(crate) is_for_node: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    #[default]
    Unknown,
    Browser,
    Tests,
    /// A copy of somebody else's code.
    Library,
}

/// What kind of site a value is, if it is one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    #[default]
    None,
    /// A string or number that is known, as the key that it would be.
    Constant(Symbol),
    Text,
    Number,
    /// What `Symbol()` makes: a key that equals no other.
    Unique,
    /// With the keys that it is made with. They hide those of its prototype.
    Object(KeySet),
    /// An object with no built-in prototype of its own: an instance, or a scope.
    Plain,
    /// With the number of elements that it is made with.
    Array(u32),
    Closure(FunctionId),
    /// An object whose prototype, or whose code, a model describes.
    BuiltOn(PathId),
    /// An outside value with an access path that a pattern or model mentions.
    Path(PathId),
    /// Any other outside value. Its fields are outside values too.
    Opaque,
    /// Stands for all the sites that did not fit into some value.
    Pool(Pool),
    /// Has the cells of all the members of a pool.
    Merged(Pool),
    /// Has what was written to a pool.
    Written,
    /// Not a site: an index into the function's [`Function::call_sites`].
    Call(u32),
    /// Not a site: a library's call of a function that it was given.
    Callback,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pool {
    Objects,
    Functions,
    Outside,
    /// The one pool of the coarse analysis: those three, and every string, number and symbol.
    Anything,
}

/// How a call says that its first argument has passed a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Verdict {
    True,
    /// It would have thrown otherwise.
    Returned,
}

/// Where a value goes in a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    This,
    At(u16),
    /// At this position or any later one.
    From(u16),
}

/// Code that JavaScript may run when it converts an object. Each is a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Conversion {
    Text,
    Iterate,
    Await,
}

/// A copy that keeps fields apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mirror {
    /// All but these fields, to the same fields.
    Fields(KeySet),
    /// Elements, moved by this many places.
    Elements(i16),
    /// Elements, to the arguments of a call from this position.
    Arguments(u16),
    /// Elements, each through a call of this model.
    Through(PathId),
}

/// Which objects pass on to another value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Filter {
    All,
    Functions,
    NoPromises,
    /// Numbers give a number, and all else a string.
    Sum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Accessor {
    Get,
    Set,
}

/// The relations are those of `rules/facts.rs` and `rules/js/`.
#[derive(Clone, Default)]
pub(crate) struct Function {
    /// The variable that it is declared as, and the key that it is defined under.
    pub(crate) name: Symbol,
    pub(crate) key: Symbol,
    pub(crate) place: Place,
    pub(crate) is_model: bool,
    /// It is the model of a function that nothing is known about.
    pub(crate) is_guess: bool,
    /// Its body runs after its call has returned: it is `async`, or a generator.
    pub(crate) is_deferred: bool,
    /// For a class, its static members. It has no implicit `prototype`.
    pub(crate) statics: Option<KeySet>,
    /// `new` gives the object that it made, and not only what this function returns.
    pub(crate) builds_this: bool,
    /// Some code mentions its name, so that it may yet be called.
    pub(crate) is_mentioned: bool,
    /// A module exports it and nothing imports that module, so outside code calls it even if the program does too.
    pub(crate) is_exported: bool,
    /// What its parameters' names suggest that it is given to.
    pub(crate) guessed_role: PathId,

    pub(crate) values: Vec<(Label, Shape)>,
    pub(crate) control: Control,
    pub(crate) timings: Vec<Timing>,
    pub(crate) call_sites: Vec<CallSite>,
    pub(crate) parameters: Vec<(Slot, Operand)>,
    /// Arrays that collect the arguments from a position on.
    pub(crate) rests: Vec<(u16, Operand)>,

    pub(crate) allocates: Vec<Operand>,
    pub(crate) copies: Vec<[Operand; 2]>,
    pub(crate) combines: Vec<[Operand; 2]>,
    pub(crate) assigns: Vec<[Operand; 2]>,
    pub(crate) reads: Vec<([Operand; 2], Symbol)>,
    pub(crate) writes: Vec<([Operand; 3], Symbol)>,
    pub(crate) reads_keyed: Vec<[Operand; 3]>,
    pub(crate) writes_keyed: Vec<[Operand; 4]>,
    pub(crate) accessors: Vec<([Operand; 3], Accessor)>,
    pub(crate) calls: Vec<[Operand; 2]>,
    pub(crate) passes: Vec<([Operand; 2], Slot)>,
    pub(crate) constructs: Vec<[Operand; 2]>,
    pub(crate) filters: Vec<([Operand; 2], Filter)>,
    pub(crate) converts: Vec<([Operand; 2], Conversion)>,
    pub(crate) mirrors: Vec<([Operand; 3], Mirror)>,
    pub(crate) pairs: Vec<[Operand; 3]>,
    pub(crate) serialises: Vec<[Operand; 2]>,
    pub(crate) exposes: Vec<Operand>,
    pub(crate) with_heirs: Vec<Operand>,
    pub(crate) named: Vec<(Operand, PathId)>,
    pub(crate) targets: Vec<(Operand, PathId)>,
    pub(crate) given: Vec<(Operand, PathId)>,
    /// Values that are the result of an idiom, such as `%idiom.words`.
    pub(crate) idioms: Vec<(Operand, PathId)>,
    /// `[call, value]`: the value is an argument of the call, where the call has returned true.
    pub(crate) validated: Vec<[Operand; 2]>,
    /// Reads that find only what the program has written, and that no pattern matches. Sorted.
    pub(crate) own_reads: Vec<Operand>,
    pub(crate) tests: Vec<([Operand; 3], Verdict)>,
    /// By [`Verdict`]: the first parameter wherever the function gives that, if guards have narrowed it.
    pub(crate) passed: [Option<Operand>; 2],
}

/// When a step runs, beyond what [`Control`] says.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    /// Steps from this one up to here cannot run without it. [`Self::EXIT`] includes the normal return.
    pub(crate) dominates_until: u32,
    pub(crate) pace: Pace,
    /// Where an exception goes.
    pub(crate) handler: Operand,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pace {
    #[default]
    Once,
    Repeatedly,
    /// Any number of times, and perhaps after its function has returned.
    Anytime,
    /// The same, but only once the code that is running has finished.
    Later,
}

#[derive(Clone, Default)]
pub(crate) struct CallSite {
    /// It calls only functions of the program, and otherwise does nothing.
    pub(crate) is_soft: bool,
    /// A method call. If nothing is found to call, it is taken for a call of outside code.
    pub(crate) must_resolve: bool,
    /// What an outside function with no model is taken for, by its name and by how it is waited for.
    pub(crate) guessed_role: PathId,
    pub(crate) arguments: Vec<Place>,
    /// `x` for each argument, or `_` if it is `null` or `undefined`. `None` with a spread.
    pub(crate) signature: Option<Box<str>>,
}

impl Function {
    pub(crate) fn is_opaque(&self, site: Operand) -> bool {
        site.local_index().is_some_and(|index| self.values[index].1 == Shape::Opaque)
    }
}

impl Timing {
    pub(crate) const EXIT: u32 = u32::MAX;
}

impl Operand {
    const LOCAL: u32 = 1 << 31;

    /// `undefined` and `null`: no object, and no taint.
    pub(crate) const NOTHING: Self = Self(0);
    pub(crate) const TEXT: Self = Self(1);
    pub(crate) const NUMBER: Self = Self(2);
    /// An outside value that keeps nothing that is written to it.
    pub(crate) const UNKNOWN: Self = Self(3);
    pub(crate) const GLOBAL: Self = Self(4);

    /// Every function starts with these three values.
    pub(crate) const CALLEE: Self = Self(Self::LOCAL);
    pub(crate) const RESULT: Self = Self(Self::LOCAL + 1);
    pub(crate) const THROWN: Self = Self(Self::LOCAL + 2);

    pub(crate) fn local(index: usize) -> Self {
        Self(Self::LOCAL + index as u32)
    }

    pub(crate) fn local_index(self) -> Option<usize> {
        self.0.checked_sub(Self::LOCAL).map(|index| index as usize)
    }

    /// The value, in the frame whose own values start at `first`.
    pub(crate) const fn value(self, first: Value) -> Value {
        if self.0 >= Self::LOCAL { Value(first.0 + (self.0 - Self::LOCAL)) } else { Value(self.0) }
    }

    pub(crate) const fn shared(self) -> Value {
        Value(self.0)
    }
}

impl Slot {
    /// Later positions are not kept apart, so that `f(x, ...args)` in a recursion ends.
    pub(crate) const MAX_POSITION: u16 = 32;

    pub(crate) fn at(position: usize) -> Self {
        if position < usize::from(Self::MAX_POSITION) {
            Self::At(position as u16)
        } else {
            Self::From(Self::MAX_POSITION)
        }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        match (self, other) {
            (Self::From(_), Self::From(_)) => true,
            (Self::From(start), Self::At(position)) | (Self::At(position), Self::From(start)) => {
                position >= start
            }
            _ => self == other,
        }
    }
}

impl Code {
    pub(crate) fn new(fields: Fields, global: PathId) -> Self {
        let shapes = [Shape::None, Shape::Text, Shape::Number, Shape::Opaque, Shape::Path(global)];
        Self {
            sources: Vec::new(),
            fields,
            functions: Vec::new(),
            shared: shapes.map(|shape| (Label::default(), shape)).into(),
            key_sets: vec![Vec::new()],
            modules: Vec::new(),
            gaps: Vec::new(),
            causes: Vec::new(),
            directives: Vec::new(),
            defines: [false; 3],
        }
    }

    /// How many values the templates of the program's own functions have.
    pub(crate) fn size(&self) -> usize {
        self.functions
            .iter()
            .filter(|function| !function.is_model)
            .map(|function| function.values.len())
            .sum()
    }

    pub(crate) fn share(&mut self, label: Label, shape: Shape) -> Operand {
        self.shared.push((label, shape));
        Operand(self.shared.len() as u32 - 1)
    }

    pub(crate) fn add(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }

    pub(crate) fn key_set(&mut self, mut keys: Vec<Symbol>) -> KeySet {
        if keys.is_empty() {
            return KeySet::default();
        }
        keys.sort_unstable();
        self.key_sets.push(keys);
        KeySet::new(self.key_sets.len() - 1)
    }

    pub(crate) fn has_key(&self, set: KeySet, key: Symbol) -> bool {
        self.key_sets[set.index()].binary_search(&key).is_ok()
    }
}

impl std::ops::Index<FunctionId> for Code {
    type Output = Function;

    fn index(&self, function: FunctionId) -> &Function {
        &self.functions[function.index()]
    }
}
