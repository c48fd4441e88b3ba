//! The whole program as the rules see it: numbered values in frames, and the facts about them.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::allowance::NOBODY;
use super::limits::Limits;
use super::sorts::{CROWDED, Sort, UNKNOWN};
use super::time::Time;
use crate::base::id;
use crate::facts::{Field, Kind, Label, Place, Site, Value};
use crate::js::code::{
    Accessor, CallSite, Code, Conversion, Copying, Filter, Function, FunctionId, Gap, KeySet, Operand, Pace,
    Shape, Slot, Timing,
};
use crate::js::fields::{self, Class};
use crate::js::library::{Library, PathId};
use crate::solver::dense::Budget;
use crate::text::Error;

id! {
    /// One copy of a function's facts. The default is no frame, which the values that all code shares are in.
    Frame
}

pub(super) struct Program {
    pub(super) code: Code,
    pub(super) library: Library,
    /// A label's `point` is its frame.
    pub(super) labels: Vec<Label>,
    pub(super) frames: Vec<FrameInfo>,
    pub(super) prototypes: Prototypes,
    /// The model of a function that nothing is known about.
    pub(super) unknown: FunctionId,
    /// The calls whose callee may be an unknown value.
    pub(super) unresolved: Vec<Value>,
    /// `%idiom.guess`, if the policy names it.
    pub(super) guess_idiom: PathId,
    /// The facts that the call graph has not been given yet.
    pub(super) new: NewFacts,
    /// For each frame that uses an object which all code shares, its own name for that: `(value, object)`.
    pub(super) globals: Vec<(Value, Value)>,
    pub(super) limits: Rc<RefCell<Limits>>,
    /// Why a stage has stopped early.
    pub(super) stopped: Option<Error>,
    first_path: Value,
}

#[derive(Clone, Copy, Default)]
pub(super) struct FrameInfo {
    pub(super) first: Value,
    pub(super) function: FunctionId,
    pub(super) origin: Origin,
    /// The frame of the call that it is a copy for, or else of the closure.
    pub(super) parent: Frame,
    /// The call that it is a copy for.
    pub(super) made_for: Option<Value>,
    /// How many more copies may branch out under it.
    pub(super) fuel: usize,
    /// The file whose allowances it uses.
    pub(super) payer: u32,
    /// Its rows in [`Program::globals`].
    pub(super) globals: (u32, u32),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Origin {
    #[default]
    Module,
    /// All calls of this closure share the frame, or only one does.
    Shared(Site),
    Copy(Site),
    /// It is a model, at this call.
    Model(Value),
    /// In it, outside code calls the functions that this event has given it under this path.
    Caller(Value, PathId),
}

/// The built-in prototypes that the analysis itself refers to.
#[derive(Clone, Copy)]
pub(super) struct Prototypes {
    pub(super) object: PathId,
    pub(super) array: PathId,
    pub(super) function: PathId,
    pub(super) string: PathId,
    pub(super) number: PathId,
    pub(super) promise: PathId,
    pub(super) regex: PathId,
    pub(super) outside: PathId,
    pub(super) container: PathId,
    pub(super) called: PathId,
}

/// `rules/js/call_graph/` says what these mean.
#[derive(Default)]
pub(super) struct NewFacts {
    pub(super) is: Vec<(Value, Site)>,
    pub(super) copies: Vec<(Value, Value)>,
    pub(super) filters: Vec<(Value, Value, Filter)>,
    pub(super) reads: Vec<(Value, Value, Field)>,
    pub(super) picks: Vec<(Value, Value, Field)>,
    pub(super) writes: Vec<(Value, Value, Field, Value)>,
    pub(super) reads_keyed: Vec<(Value, Value, Value)>,
    pub(super) writes_keyed: Vec<(Value, Value, Value, Value)>,
    pub(super) defines_keyed: Vec<(Value, Value, Value, Accessor)>,
    pub(super) keys_of: Vec<(Value, Value)>,
    pub(super) mirrors: Vec<(Value, Value, KeySet)>,
    pub(super) converts: Vec<(Value, Value, Conversion)>,
    pub(super) calls: Vec<(Value, Value)>,
    pub(super) form: Vec<(Value, Field, FunctionId)>,
    pub(super) is_soft: Vec<(Value,)>,
    pub(super) gives_data: Vec<(Value,)>,
    pub(super) passes: Vec<(Value, Slot, Value)>,
    pub(super) catches: Vec<(Value, Value)>,
    pub(super) constructs: Vec<(Value, Site)>,
    pub(super) invokes: Vec<(Value, Site)>,
    pub(super) enters: Vec<(Value, Frame)>,
    pub(super) parameter: Vec<(Frame, Slot, Value)>,
    pub(super) exits: Vec<(Frame, Value, Value)>,
    pub(super) builds_this: Vec<(Frame,)>,
    pub(super) unnamed_result: Vec<(Frame, Site)>,
    pub(super) sort: Vec<(Site, Sort)>,
    pub(super) built_on: Vec<(Site, Site)>,
    pub(super) declares: Vec<(Site, Field)>,
    pub(super) contains: Vec<(Site, Field, Site)>,
    pub(super) is_made_at_start: Vec<(Site,)>,
    pub(super) found: Vec<(Site, Field, Site)>,
    pub(super) gathers: Vec<(Site, Site)>,
    pub(super) cell: Vec<(Site, Field)>,
    pub(super) names: Vec<(Site, Field, Field)>,
    pub(super) class: Vec<(Field, Class)>,
    pub(super) one_frame: Vec<(Site, Frame)>,
    pub(super) copied: Vec<(Site, FunctionId)>,
    pub(super) has_implied_prototype: Vec<(Site,)>,
    pub(super) has_four_parameters: Vec<(Site,)>,
    pub(super) helper: Vec<(Site, Site)>,
    pub(super) known_as: Vec<(Site, Site)>,
    pub(super) named: Vec<(Value, Site, Value)>,
    pub(super) targets: Vec<(Value, Site)>,
    pub(super) given: Vec<(Value, Site, Value, Slot)>,
    pub(super) typed: Vec<(Value, Value)>,
    pub(super) heirs: Vec<(Value, Value)>,
    pub(super) implements: Vec<(Value, Value)>,
}

/// A frame, for turning the operands of its function into values.
#[derive(Clone, Copy)]
pub(super) struct View<'p> {
    pub(super) frame: Frame,
    pub(super) info: &'p FrameInfo,
    pub(super) function: &'p Function,
    globals: &'p [(Value, Value)],
}

impl Program {
    pub(super) fn new(code: Code, mut library: Library) -> Self {
        let path = |name| library.global(name, &code.fields);
        let prototypes = Prototypes {
            object: path("Object.prototype"),
            array: path("Array.prototype"),
            function: path("Function.prototype"),
            string: path("String.prototype"),
            number: path("Number.prototype"),
            promise: path("Promise.prototype"),
            regex: path("RegExp.prototype"),
            outside: path("%Outside.prototype"),
            container: path("%Container.prototype"),
            called: path("%Called"),
        };
        // These must be paths before the tables are complete.
        let _ = ["%text", "%iterate", "%await"].map(path);
        let unknown = library.model(path("%unknown"), None).unwrap_or_default();
        let guess_idiom = path("%idiom.guess");
        code.functions.iter().for_each(|function| _ = library.written(function.name));
        library.complete_tables(&code);
        let limits = Rc::new(RefCell::new(Limits::new(&code)));
        let mut program = Self {
            first_path: Value::new(code.shared.len()),
            code,
            library,
            labels: Vec::new(),
            frames: vec![FrameInfo::default()],
            prototypes,
            unknown,
            unresolved: Vec::new(),
            guess_idiom,
            new: NewFacts::default(),
            globals: Vec::new(),
            limits,
            stopped: None,
        };
        program.add_shared_values();
        program
    }

    /// The site of all outside values with this path.
    pub(super) fn site_of(&self, path: PathId) -> Site {
        Value(self.first_path.0 + path.0)
    }

    pub(super) fn path_of(&self, site: Site) -> PathId {
        PathId(site.0 - self.first_path.0)
    }

    /// Whether the value is in no frame: a constant, a path, or a module's object.
    pub(super) fn is_shared(&self, value: Value) -> bool {
        value.index() < self.first_path.index() + self.library.tables().paths
    }

    /// Each known string, with its site.
    pub(super) fn constants(&self) -> impl Iterator<Item = (Site, &str)> {
        self.code.shared.iter().enumerate().filter_map(|(site, &(_, shape))| {
            if let Shape::Constant(key) = shape {
                Some((Value::new(site), self.code.fields.text(key)))
            } else {
                None
            }
        })
    }

    pub(super) fn frame_of(&self, value: Value) -> Frame {
        Frame(self.labels[value.index()].point)
    }

    pub(super) fn payer(&self, value: Value) -> u32 {
        self.limits.borrow().payer(value)
    }

    pub(super) fn view(&self, frame: Frame) -> View<'_> {
        let info = &self.frames[frame.index()];
        let globals = &self.globals[info.globals.0 as usize..info.globals.1 as usize];
        View { frame, info, function: &self.code[info.function], globals }
    }

    pub(super) fn views(&self) -> impl Iterator<Item = View<'_>> + Clone {
        (1..self.frames.len()).map(|frame| self.view(Frame::new(frame)))
    }

    /// `(write, decorator, class)`
    pub(super) fn decorations(&self) -> impl Iterator<Item = (Value, Value, Value)> {
        self.views()
            .flat_map(|view| view.function.decorates.iter().map(move |&operands| view.all(operands).into()))
    }

    /// The calls in the text that may run a function that nothing is known about.
    pub(super) fn unresolved_calls(&self) -> Vec<Place> {
        let written =
            self.unresolved.iter().filter(|&&call| !self.view(self.frame_of(call)).function.is_model);
        let labels =
            written.map(|call| self.labels[call.index()]).filter(|label| label.name != fields::UNNAMED);
        labels
            .map(|label| (label.place, label.step))
            .collect::<FxHashSet<_>>()
            .into_iter()
            .map(|(place, _)| place)
            .collect()
    }

    /// The frame that the event is in, and its timing there.
    pub(super) fn timing(&self, event: Value) -> (View<'_>, Timing) {
        let view = self.view(self.frame_of(event));
        (view, view.function.timings[self.labels[event.index()].step.index()])
    }

    /// The model that the call's name suggests, for a function that has none of its own.
    pub(super) fn lookup_model(&self, call: Value) -> Option<FunctionId> {
        let model = self.library.model(self.call_site(call)?.guessed_role.some()?, None)?;
        (self.code[model].unnamed_result.is_some() && model != self.unknown).then_some(model)
    }

    pub(super) fn call_site(&self, call: Value) -> Option<&CallSite> {
        let view = self.view(self.frame_of(call));
        let index = view.function.find_call(Operand::local(call.index() - view.info.first.index()))?;
        Some(&view.function.calls[index].1)
    }

    pub(super) fn note(&mut self, gap: Gap, value: Value) {
        self.code.gaps.push((gap, self.labels[value.index()].place));
    }

    /// Runs a stage within the budget. What it has found when it is stopped still counts.
    pub(super) fn within(&mut self, budget: Budget, stage: impl FnOnce(&mut Self)) {
        if let Err(error) = budget.limit(|| stage(self)) {
            self.stopped.get_or_insert(error.with_hint("what was found until then is reported"));
        }
    }

    pub(super) fn add_value(&mut self, label: Label) -> Value {
        let frame = self.frames[label.point as usize];
        self.labels.push(label);
        self.limits.borrow_mut().add(if label.point == 0 { NOBODY } else { frame.payer });
        Value::new(self.labels.len() - 1)
    }

    /// Says what the site makes.
    pub(super) fn add_site(&mut self, site: Site, shape: Shape) {
        let known = self.prototypes;
        let (sort, prototype) = match shape {
            Shape::None | Shape::Path(_) => return,
            Shape::Constant(key) => {
                self.new.names.push((site, key, key));
                let is_index = matches!(self.code.fields.class(key), Class::Near | Class::Far);
                (if is_index { Sort::Index } else { Sort::Constant }, known.string)
            }
            Shape::LongText(_) => (Sort::Constant, known.string),
            Shape::Text => (Sort::Text, known.string),
            Shape::Number => {
                self.new.names.push((site, fields::NUMBERED, fields::INDEX));
                (Sort::Number, known.string)
            }
            Shape::Unique => {
                let key = self.code.fields.key(&format!("@@{}", site.0));
                self.new.names.push((site, key, key));
                self.new.class.push((key, Class::Named));
                (Sort::Symbol, known.object)
            }
            Shape::Object(keys) => {
                self.declare(site, keys);
                (Sort::Object, known.object)
            }
            Shape::Plain | Shape::Schema(_) => (Sort::Object, PathId::default()),
            Shape::Regex(_) => (Sort::Object, known.regex),
            Shape::Array(_) => (Sort::Array, known.array),
            Shape::Closure(function) => {
                self.add_closure(site, function);
                (Sort::Function, known.function)
            }
            Shape::BuiltOn(path) if path == known.promise => (Sort::Promise, path),
            Shape::BuiltOn(path) if self.library.is_prototype(path) => (Sort::Object, path),
            Shape::BuiltOn(path) => {
                self.new.helper.push((site, self.site_of(path)));
                self.new.known_as.push((site, self.site_of(path)));
                (Sort::Function, known.function)
            }
            Shape::Opaque => {
                self.new.built_on.extend((site != UNKNOWN).then_some((site, UNKNOWN)));
                (
                    if [UNKNOWN, CROWDED].contains(&site) { Sort::Unknown } else { Sort::Opaque },
                    PathId::default(),
                )
            }
        };
        self.new.built_on.extend(prototype.some().map(|prototype| (site, self.site_of(prototype))));
        self.set_sort(site, sort);
    }

    pub(super) fn set_sort(&mut self, site: Site, sort: Sort) {
        self.new.sort.push((site, sort));
        self.limits.borrow_mut().set_sort(site, sort);
    }

    fn add_closure(&mut self, site: Site, id: FunctionId) {
        let Function { statics, arity, name, style, .. } = self.code[id];
        match statics {
            Some(keys) => self.declare(site, keys),
            None => self.new.has_implied_prototype.push((site,)),
        }
        self.new.has_four_parameters.extend((arity == 4).then_some((site,)));
        self.new.copied.extend((style.copying != Copying::Never).then_some((site, id)));
        self.new.known_as.extend(self.library.written(name).some().map(|path| (site, self.site_of(path))));
    }

    fn declare(&mut self, site: Site, keys: KeySet) {
        self.new.declares.extend(self.code.key_sets[keys.index()].iter().map(|&key| (site, key)));
    }

    fn add_shared_values(&mut self) {
        for index in 0..self.code.shared.len() {
            self.add_value(self.code.shared[index].0);
        }
        for _ in 0..self.library.tables().paths {
            self.add_value(Label { kind: Kind::Object, ..Label::default() });
        }
        for index in 1..self.code.shared.len() {
            let (value, shape) = (Value::new(index), self.code.shared[index].1);
            self.add_site(value, shape);
            self.new.is_made_at_start.push((value,));
            self.new.is.push((value, if let Shape::Path(path) = shape { self.site_of(path) } else { value }));
        }
    }
}

impl View<'_> {
    pub(super) fn at(&self, operand: Operand) -> Value {
        let value = operand.value(self.info.first);
        if operand.local_index().is_some() {
            return value;
        }
        self.globals
            .binary_search_by_key(&value, |&(_, object)| object)
            .map_or(value, |found| self.globals[found].0)
    }

    pub(super) fn is_shared(&self) -> bool {
        matches!(self.info.origin, Origin::Shared(_))
    }

    pub(super) fn all<const N: usize>(&self, operands: [Operand; N]) -> [Value; N] {
        operands.map(|operand| self.at(operand))
    }

    /// The place of a step in the order of its function, as a read and as a write.
    pub(super) fn when(&self, step: crate::facts::Step) -> (Time, Time) {
        let control = &self.function.control;
        match self.function.timings[step.index()].pace {
            Pace::Anytime => (Time::LATE, Time::ANY),
            // A model's flows have no order.
            Pace::Once if self.function.is_model => (Time::END, Time::START),
            Pace::Once => (Time::of_read(control, step), Time::of_write(control, step)),
        }
    }
}
