//! A JavaScript program after lowering: each function's facts, as a template.
//!
//! The solver makes a *frame*, a copy of the template with values of its own, for each call that it
//! keeps apart. Library models are functions too.

use super::checks::{Claim, Test, TestId, Text, Verdict};
use super::fields::Fields;
pub(crate) use super::gaps::Gap;
pub(crate) use super::operands::{KeySet, Operand, Slot};
use super::paths::{PathId, Placement};
use crate::base::{Symbol, id};
use crate::facts::{Control, Label, Place, Step};
use crate::text::Source;

id! {
    /// An index into [`Code::functions`].
    FunctionId
}

#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) sources: Vec<Source>,
    pub(crate) fields: Fields,
    pub(crate) functions: Vec<Function>,
    /// The shared values. Each is a site that holds itself.
    pub(crate) shared: Vec<(Label, Shape)>,
    /// Sorted.
    pub(crate) key_sets: Vec<Vec<Symbol>>,
    /// The pattern and the flags of each.
    pub(crate) regexes: Vec<(Box<str>, Box<str>)>,
    pub(crate) long_texts: Vec<Box<str>>,
    pub(crate) modules: Vec<Module>,
    /// The outside modules that are imported, sorted by name.
    pub(crate) packages: Vec<(String, Operand)>,
    pub(crate) gaps: Vec<(Gap, Place)>,
    /// For some gaps, a sentence about that very place.
    pub(crate) causes: Vec<(Place, String)>,
    /// Where the comments that are meant for eosin start.
    pub(crate) directives: Vec<Place>,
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
    pub(crate) placement: Placement,
    /// What its exports are by their names, if nothing imports it.
    pub(crate) when_started: PathId,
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
    /// It could not run in a browser.
    pub(crate) needs_node: bool,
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
    /// A known string that is too long for a key. It is an index into [`Code::long_texts`].
    LongText(u32),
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
    /// An index into [`Code::regexes`].
    Regex(u32),
    /// What a model makes for a validator. The test says what values it accepts.
    Schema(TestId),
    /// An object whose prototype, or whose code, a model describes.
    BuiltOn(PathId),
    /// An outside value with an access path that a pattern or model mentions.
    Path(PathId),
    /// Any other outside value. Its fields are outside values too.
    Opaque,
}

/// A variable that closures share: how many functions further out it lives, and its value there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Captured {
    pub(crate) levels_up: u32,
    pub(crate) variable: Operand,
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
    /// Elements, each through a call of this model.
    Through(PathId),
    /// Elements, each taken out of its promise.
    Awaited,
}

/// Which objects pass on to another value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Filter {
    All,
    /// All, and as much of their taint as can pass the test.
    Checked(TestId),
    /// None, but as much of their taint.
    Validated(TestId),
    /// All, and none of their taint, in either direction.
    Alike,
    Functions,
    /// Known strings, and symbols.
    Constants,
    NoPromises,
    /// Numbers give a number, and all else a string.
    Sum,
    Segment(Segment),
}

/// A part of a key that may be a path with dots, as lodash takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Segment {
    /// The whole key, unless it is known to have a dot.
    Only,
    First,
    Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Accessor {
    Get,
    Set,
}

/// The facts of one function. `rules/js/call_graph/facts.rs` says what most of them mean.
#[derive(Clone, Default)]
pub(crate) struct Function {
    /// The variable that it is declared as.
    pub(crate) name: Symbol,
    pub(crate) place: Place,
    pub(crate) is_model: bool,
    /// Its body runs after its call has returned: it is `async`, or a generator.
    pub(crate) is_deferred: bool,
    /// For a class, its static members. It has no implicit `prototype`.
    pub(crate) statics: Option<KeySet>,
    /// `new` gives the object that it made, and not only what this function returns.
    pub(crate) builds_this: bool,
    /// What its parameters' names suggest that it is given to.
    pub(crate) guessed_role: PathId,
    /// How many parameters are written.
    pub(crate) arity: usize,
    pub(crate) style: Style,
    /// For the model of a function that nothing is known about: the outside value that it returns.
    pub(crate) unnamed_result: Option<Operand>,

    /// The edges by which what it is given goes to its result. Sorted.
    pub(crate) passed_back: Vec<[Operand; 2]>,
    /// Parameters of a model that it makes no use of but their own taint, or with `true` all the taint inside them.
    pub(crate) only_for_taint: Vec<(Operand, bool)>,

    pub(crate) values: Vec<(Label, Shape)>,
    pub(crate) control: Control,
    pub(crate) timings: Vec<Timing>,
    pub(crate) parameters: Vec<(Slot, Operand)>,

    pub(crate) allocates: Vec<Operand>,
    pub(crate) copies: Vec<[Operand; 2]>,
    pub(crate) combines: Vec<[Operand; 2]>,
    pub(crate) assigns: Vec<[Operand; 2]>,
    /// Reads and writes of the variables that closures share.
    pub(crate) gets: Vec<(Operand, Captured)>,
    pub(crate) sets: Vec<(Operand, Captured)>,
    pub(crate) reads: Vec<([Operand; 2], Symbol)>,
    /// Reads that find only what was written under that very index.
    pub(crate) picks: Vec<([Operand; 2], Symbol)>,
    pub(crate) writes: Vec<([Operand; 3], Symbol)>,
    pub(crate) reads_keyed: Vec<[Operand; 3]>,
    pub(crate) writes_keyed: Vec<[Operand; 4]>,
    /// `[read, from, write, to]` in `to[k] = f(from[k])`.
    pub(crate) same_keys: Vec<[Operand; 4]>,
    /// For a read, the last write of the same field or variable that has always run before it.
    pub(crate) replaced: Vec<(Operand, Step)>,
    /// `[keys, object]`
    pub(crate) keys: Vec<[Operand; 2]>,
    /// `[base, key, function]`
    pub(crate) accessors: Vec<([Operand; 3], Accessor)>,
    /// `[call, callee]`, sorted.
    pub(crate) calls: Vec<([Operand; 2], CallSite)>,
    /// `[call, value]`, sorted by the call.
    pub(crate) passes: Vec<([Operand; 2], Slot)>,
    pub(crate) constructs: Vec<[Operand; 2]>,
    pub(crate) filters: Vec<([Operand; 2], Filter)>,
    pub(crate) converts: Vec<([Operand; 2], Conversion)>,
    /// `[copy, from, to]`, and the fields that are left out.
    pub(crate) mirrors: Vec<([Operand; 3], KeySet)>,
    pub(crate) serialises: Vec<[Operand; 2]>,
    /// `[value, type]`: an annotation says that the value is an instance of this class or interface.
    pub(crate) declared: Vec<[Operand; 2]>,
    /// `[write, decorator, class]`
    pub(crate) decorates: Vec<[Operand; 3]>,
    /// `[value, type]`: decorators supply the value, and a validator may go by its annotation.
    pub(crate) annotated: Vec<[Operand; 2]>,
    /// `[prototype, interface]`
    pub(crate) implements: Vec<[Operand; 2]>,
    /// `[value, object]`: the value is the object, or any that inherits from it.
    pub(crate) heirs: Vec<[Operand; 2]>,
    pub(crate) named: Vec<(Operand, PathId)>,
    pub(crate) targets: Vec<(Operand, PathId)>,
    pub(crate) given: Vec<(Operand, PathId)>,
    /// Reads that find only what the program has written, and that no pattern matches.
    pub(crate) own_reads: Vec<Operand>,
    /// `[parameter, value]`: the value of a model is all the client's data in that argument, if that is a request.
    pub(crate) opens: Vec<[Operand; 2]>,

    pub(crate) tests: Vec<Test>,
    pub(crate) claims: Vec<Claim>,
    /// Sorted.
    pub(crate) texts: Vec<(Operand, Text)>,
}

/// What a function's own text says about whether each call should get a copy of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    /// How many values and calls it has, with those of the functions inside it.
    pub(crate) values: usize,
    pub(crate) calls: usize,
    pub(crate) calls_a_parameter: bool,
    pub(crate) sets_by_parameter: bool,
    pub(crate) takes_a_schema: bool,
    /// It throws unless its first argument is true.
    pub(crate) asserts: bool,
    pub(crate) copying: Copying,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Copying {
    #[default]
    Never,
    /// For a call that gives it a function, or that stands in a module's body.
    Sometimes,
    Always,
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
    /// Any number of times, and perhaps after its function has returned.
    Anytime,
}

#[derive(Clone, Default)]
pub(crate) struct CallSite {
    /// It calls only functions of the program, and otherwise does nothing.
    pub(crate) is_soft: bool,
    /// A method call. If nothing is found to call, it is taken for a call of outside code.
    pub(crate) must_resolve: bool,
    /// If it runs a function that nothing is known about, that wraps no function.
    pub(crate) gives_data: bool,
    /// What an outside function with no model is taken for, by its name and by how it is waited for.
    pub(crate) guessed_role: PathId,
    pub(crate) arguments: Box<[u32]>,
    /// The name with `x` for each argument, or `_` if it is `null` or `undefined`. `None` with a spread.
    pub(crate) signature: Option<Symbol>,
}

impl Function {
    pub(crate) fn test(&self, id: TestId) -> Option<Test> {
        Some(self.tests[id.index().checked_sub(1)?])
    }

    /// What a test of a call's result says that the call has come to.
    pub(crate) fn verdict(&self, id: TestId) -> Option<Verdict> {
        match self.test(id)? {
            Test::Outcome(verdict) => Some(verdict),
            Test::Falsy => Some(Verdict::False),
            Test::Both(_, last) => self.verdict(last),
            Test::Member(field, member) => match self.verdict(member)? {
                verdict @ (Verdict::True | Verdict::False) => {
                    Some(Verdict::Member(field, verdict == Verdict::True))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// How the value is made, if it is a string that this function puts together.
    pub(crate) fn text(&self, value: Operand) -> Option<&Text> {
        self.texts.binary_search_by_key(&value, |&(own, _)| own).ok().map(|index| &self.texts[index].1)
    }

    pub(crate) fn parameter(&self, slot: Slot) -> Option<Operand> {
        self.parameters.iter().find(|&&(own, _)| own == slot).map(|&(_, parameter)| parameter)
    }

    /// The operands through which an object can be read, changed or passed on.
    pub(crate) fn used_as_objects(&self) -> impl Iterator<Item = Operand> {
        let moved = self.copies.iter().chain(&self.assigns).map(|&[from, _]| from);
        (moved.chain(self.reads.iter().chain(&self.picks).map(|&([_, base], _)| base)))
            .chain(self.writes.iter().flat_map(|&([_, base, value], _)| [base, value]))
            .chain(self.reads_keyed.iter().flat_map(|&[_, base, key]| [base, key]))
            .chain(self.writes_keyed.iter().flat_map(|&[_, base, key, value]| [base, key, value]))
            .chain(self.mirrors.iter().flat_map(|&([_, from, to], _)| [from, to]))
            .chain(self.filters.iter().map(|&([from, _], _)| from))
            .chain(self.passes.iter().map(|&([_, value], _)| value))
    }

    /// `[part, string]`: the part is made a string, or a piece of one.
    pub(crate) fn spelled(&self) -> impl Iterator<Item = [Operand; 2]> {
        self.converts.iter().filter(|(_, how)| *how == Conversion::Text).map(|&(edge, _)| edge)
    }

    /// `[value, checked]`, and the test.
    pub(crate) fn checks(&self) -> impl Iterator<Item = ([Operand; 2], TestId)> {
        self.filters.iter().filter_map(|&(edge, filter)| {
            if let Filter::Checked(test) = filter { Some((edge, test)) } else { None }
        })
    }

    /// What the call is given, `this` too.
    pub(crate) fn passed_to(&self, call: Operand) -> &[([Operand; 2], Slot)] {
        let start = self.passes.partition_point(|([own, _], _)| *own < call);
        &self.passes[start..start + self.passes[start..].partition_point(|([own, _], _)| *own == call)]
    }

    /// An index into `calls`.
    pub(crate) fn find_call(&self, call: Operand) -> Option<usize> {
        self.calls.binary_search_by_key(&call, |([call, _], _)| *call).ok()
    }
}

impl Timing {
    pub(crate) const EXIT: u32 = u32::MAX;
}

impl Code {
    pub(crate) fn new(fields: Fields, global: PathId) -> Self {
        let shapes =
            [Shape::None, Shape::Text, Shape::Number, Shape::Opaque, Shape::Path(global), Shape::Opaque];
        Self {
            sources: Vec::new(),
            fields,
            functions: Vec::new(),
            shared: shapes.map(|shape| (Label::default(), shape)).into(),
            key_sets: vec![Vec::new()],
            regexes: Vec::new(),
            long_texts: Vec::new(),
            modules: Vec::new(),
            packages: Vec::new(),
            gaps: Vec::new(),
            causes: Vec::new(),
            directives: Vec::new(),
        }
    }

    pub(crate) fn share(&mut self, label: Label, shape: Shape) -> Operand {
        self.shared.push((label, shape));
        Operand::of_shared(self.shared.len() - 1)
    }

    pub(crate) fn regex(&mut self, pattern: &str, flags: &str) -> Shape {
        self.regexes.push((pattern.into(), flags.into()));
        Shape::Regex(self.regexes.len() as u32 - 1)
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
}

impl std::ops::Index<FunctionId> for Code {
    type Output = Function;

    fn index(&self, function: FunctionId) -> &Function {
        &self.functions[function.index()]
    }
}
