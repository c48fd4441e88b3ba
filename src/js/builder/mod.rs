//! Writes one function's template. The lowering and the models both use it.

mod checks;
mod same_keys;
mod spreads;
mod texts;

use rustc_hash::FxHashMap;

use super::checks::TestId;
use super::code::{CallSite, Captured, Conversion, Filter, Function, Operand, Pace, Shape, Slot, Timing};
use super::fields::{self, UNNAMED};
use crate::base::Symbol;
use crate::facts::{Kind, Label, Place, Step};

pub(super) struct Builder {
    pub(super) function: Function,
    /// These three apply to whatever is made next.
    pub(super) place: Place,
    pub(super) handler: Operand,
    pub(super) pace: Pace,
    /// The steps that everything since has had to pass through.
    dominating: Vec<Step>,
    /// The first step that a `return` can skip.
    first_skippable: Option<u32>,
    /// For a variable's write or a guarded value, the value that it is another name of.
    origins: FxHashMap<Operand, Operand>,
    /// What each test has left of each value.
    checked: FxHashMap<(Operand, TestId), Operand>,
    /// The writes so far that may still dominate.
    last_writes: FxHashMap<Location, Vec<Step>>,
}

#[derive(Clone, Copy)]
pub(super) enum Argument {
    Plain(Operand),
    Spread(Operand),
    /// The value, at each position that is left.
    Every(Operand),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Field(Operand, Symbol),
    Variable(Captured),
}

/// Where code that may be skipped begins.
pub(super) struct Skippable(usize);

impl Builder {
    pub(super) fn new(place: Place) -> Self {
        let function = Function { place, ..Function::default() };
        let mut builder = Self {
            function,
            place,
            handler: Operand::THROWN,
            pace: Pace::Once,
            dominating: Vec::new(),
            first_skippable: None,
            origins: FxHashMap::default(),
            checked: FxHashMap::default(),
            last_writes: FxHashMap::default(),
        };
        // Step 0 is the entry, and the time of every value that has none of its own.
        builder.step();
        builder.dominating.clear();
        for _ in [Operand::CALLEE, Operand::RESULT, Operand::THROWN] {
            builder.join();
        }
        builder
    }

    pub(super) fn finish(mut self) -> Function {
        self.pair_keys();
        self.function.passes.sort_by_key(|([call, _], _)| *call);
        self.function.calls.sort_unstable_by_key(|([call, _], _)| *call);
        let end = self.function.timings.len() as u32;
        for step in self.dominating {
            let is_certain = self.first_skippable.is_none_or(|first| step.0 < first);
            self.function.timings[step.index()].dominates_until = if is_certain { Timing::EXIT } else { end };
        }
        Function { control: self.function.control.finish(), ..self.function }
    }

    pub(super) fn begin_skippable(&self) -> Skippable {
        Skippable(self.dominating.len())
    }

    pub(super) fn end_skippable(&mut self, start: Skippable) {
        let end = self.function.timings.len() as u32;
        for step in self.dominating.drain(start.0..) {
            self.function.timings[step.index()].dominates_until = end;
        }
    }

    /// Makes sure that the last step hides no earlier write.
    pub(super) fn weaken_last_step(&mut self) {
        self.dominating.pop();
    }

    pub(super) fn note_return(&mut self) {
        self.first_skippable.get_or_insert(self.function.timings.len() as u32);
    }

    pub(super) fn open(&mut self, is_loop: bool) {
        self.function.control.open(is_loop);
        self.step();
        self.weaken_last_step();
    }

    pub(super) fn value(&mut self, kind: Kind, name: Symbol) -> Operand {
        self.function.values.push((Label { kind, name, place: self.place, ..Label::default() }, Shape::None));
        Operand::local(self.function.values.len() - 1)
    }

    /// A value that has a time.
    pub(super) fn event(&mut self, kind: Kind, name: Symbol, shape: Shape) -> Operand {
        let label = Label { kind, name, place: self.place, point: 0, step: self.step() };
        self.function.values.push((label, shape));
        Operand::local(self.function.values.len() - 1)
    }

    pub(super) fn join(&mut self) -> Operand {
        self.value(Kind::Join, UNNAMED)
    }

    pub(super) fn either(&mut self, first: Operand, second: Operand) -> Operand {
        if first == second || second == Operand::NOTHING {
            return first;
        }
        if first == Operand::NOTHING {
            return second;
        }
        let join = self.join();
        self.copy(first, join);
        self.copy(second, join);
        join
    }

    pub(super) fn copy(&mut self, from: Operand, to: Operand) {
        if from != Operand::NOTHING && from != to {
            self.function.copies.push([from, to]);
        }
    }

    /// `to` gets the taint of `from`, but not its objects.
    pub(super) fn derive(&mut self, from: Operand, to: Operand) {
        if from.local_index().is_some() {
            self.function.combines.push([from, to]);
        }
    }

    /// A value with the objects of `like`, and no taint yet.
    pub(super) fn operation(&mut self, like: Operand) -> Operand {
        let result = self.value(Kind::Operation, UNNAMED);
        self.copy(like, result);
        result
    }

    pub(super) fn filter(&mut self, from: Operand, to: Operand, filter: Filter) {
        self.function.filters.push(([from, to], filter));
    }

    pub(super) fn first_argument(&self, call: Operand) -> Option<Operand> {
        let is_first = |&&([of, _], slot): &&([Operand; 2], Slot)| of == call && slot == Slot::At(0);
        self.function
            .passes
            .iter()
            .rev()
            .take(Slot::MAX_POSITION.into())
            .find(is_first)
            .map(|&([_, value], _)| value)
    }

    pub(super) fn allocate(&mut self, shape: Shape) -> Operand {
        let site = self.event(Kind::Object, UNNAMED, shape);
        self.function.allocates.push(site);
        site
    }

    /// An object that each call makes once, wherever it is first needed.
    pub(super) fn allocate_at_entry(&mut self, shape: Shape) -> Operand {
        let site = self.value(Kind::Object, UNNAMED);
        self.function.allocates.push(site);
        self.reshape(site, shape);
        site
    }

    pub(super) fn reshape(&mut self, site: Operand, shape: Shape) {
        self.function.values[site.local_index().expect("the site is this function's")].1 = shape;
    }

    pub(super) fn parameter(&mut self, slot: Slot) -> Operand {
        if let Some(known) = self.function.parameter(slot) {
            return known;
        }
        let parameter = self.join();
        self.function.parameters.push((slot, parameter));
        parameter
    }

    pub(super) fn read(&mut self, base: Operand, field: Symbol) -> Operand {
        let read = self.event(Kind::Read, field, Shape::None);
        self.function.reads.push(([read, base], field));
        self.note_read(read, Location::Field(self.origin(base), field));
        if field == fields::LENGTH {
            self.copy(Operand::NUMBER, read);
        }
        read
    }

    pub(super) fn write(&mut self, base: Operand, field: Symbol, value: Operand) {
        let write = self.event(Kind::Field, field, Shape::None);
        self.function.writes.push(([write, base, value], field));
        if ![fields::ANY, fields::INDEX].contains(&field) {
            self.note_write(Location::Field(self.origin(base), field));
        }
    }

    pub(super) fn assign(&mut self, name: Symbol, value: Operand) -> Operand {
        let write = self.value(Kind::Variable, name);
        self.function.assigns.push([value, write]);
        self.origins.insert(write, self.origin(value));
        write
    }

    pub(super) fn get(&mut self, variable: Captured) -> Operand {
        let read = self.event(Kind::Join, UNNAMED, Shape::None);
        self.function.gets.push((read, variable));
        self.note_read(read, Location::Variable(variable));
        read
    }

    pub(super) fn set(&mut self, variable: Captured, value: Operand) {
        let write = self.event(Kind::Join, UNNAMED, Shape::None);
        self.copy(value, write);
        self.function.sets.push((write, variable));
        self.note_write(Location::Variable(variable));
    }

    pub(super) fn read_keyed(&mut self, base: Operand, key: Operand) -> Operand {
        let read = self.event(Kind::Read, fields::ANY, Shape::None);
        self.function.reads_keyed.push([read, base, key]);
        read
    }

    pub(super) fn write_keyed(&mut self, base: Operand, key: Operand, value: Operand) {
        self.note_key(base, key);
        let write = self.event(Kind::Field, fields::ANY, Shape::None);
        self.function.writes_keyed.push([write, base, key, value]);
    }

    /// What `for (key in object)` gives.
    pub(super) fn keys(&mut self, object: Operand) -> Operand {
        let keys = self.taint_of_keys(object);
        self.function.keys.push([keys, object]);
        keys
    }

    /// What `for (element of iterable)` gives.
    pub(super) fn elements(&mut self, iterable: Operand) -> Operand {
        let elements = self.read(iterable, fields::NUMBERED);
        self.function.converts.push(([iterable, elements], Conversion::Iterate));
        elements
    }

    /// The elements that have no place in `iterable`: it is tainted, or outside, or has an iterator.
    pub(super) fn loose_elements(&mut self, iterable: Operand) -> Operand {
        let elements = self.read(iterable, fields::BARE);
        self.function.converts.push(([iterable, elements], Conversion::Iterate));
        elements
    }

    /// Going through a generator throws what it throws.
    pub(super) fn rethrow_from(&mut self, iterable: Operand) {
        let raised = self.read(iterable, fields::RAISED);
        self.copy(raised, self.handler);
    }

    pub(super) fn awaited(&mut self, value: Operand) -> Operand {
        let error = self.read(value, fields::REJECTED);
        self.copy(error, self.handler);
        self.fulfilled(value)
    }

    /// What `await` gives where it does not throw.
    fn fulfilled(&mut self, value: Operand) -> Operand {
        let result = self.read(value, fields::FULFILLED);
        self.derive(value, result);
        self.filter(value, result, Filter::NoPromises);
        self.function.converts.push(([value, result], Conversion::Await));
        result
    }

    /// `name` is the callee as it is written.
    pub(super) fn call(
        &mut self,
        name: Symbol,
        site: CallSite,
        [callee, this]: [Operand; 2],
        arguments: &[Argument],
    ) -> Operand {
        let call = self.value(Kind::Call, name);
        self.pass(call, Slot::This, this);
        // Only the arguments up to the first spread have known positions.
        let (mut position, mut is_exact) = (0, true);
        for &argument in arguments {
            let start = position.min(Slot::MAX_POSITION.into()) as u16;
            match argument {
                Argument::Plain(value) => {
                    self.pass(call, if is_exact { Slot::at(position) } else { Slot::From(start) }, value)
                }
                Argument::Every(value) => self.pass(call, Slot::From(start), value),
                Argument::Spread(array) if is_exact => self.spread(array, call, start),
                Argument::Spread(array) => {
                    let elements = self.elements(array);
                    self.pass(call, Slot::From(start), elements);
                }
            }
            is_exact &= matches!(argument, Argument::Plain(_));
            position += usize::from(matches!(argument, Argument::Plain(_)));
        }
        let step = self.step();
        self.function.values[call.local_index().expect("the call is this function's")].0.step = step;
        self.function.calls.push(([call, callee], site));
        call
    }

    pub(super) fn construct(
        &mut self,
        name: Symbol,
        site: CallSite,
        callee: Operand,
        arguments: &[Argument],
    ) -> Operand {
        let (object, prototype) = (self.allocate(Shape::Plain), self.read(callee, fields::PROTOTYPE));
        self.write(object, fields::PROTO, prototype);
        let call = self.call(name, site, [callee, object], arguments);
        self.function.constructs.push([call, object]);
        call
    }

    /// The keys of `base` get the taint of `key`.
    fn note_key(&mut self, base: Operand, key: Operand) {
        let taint = self.operation(Operand::NOTHING);
        self.derive(key, taint);
        self.write(base, fields::KEYS, taint);
        self.weaken_last_step();
    }

    pub(super) fn pass(&mut self, call: Operand, slot: Slot, value: Operand) {
        if value != Operand::NOTHING {
            self.function.passes.push(([call, value], slot));
        }
    }

    fn origin(&self, value: Operand) -> Operand {
        self.origins.get(&value).copied().unwrap_or(value)
    }

    fn note_write(&mut self, location: Location) {
        if !self.function.is_model && self.pace == Pace::Once {
            self.last_writes.entry(location).or_default().extend(self.dominating.last());
        }
    }

    fn note_read(&mut self, read: Operand, location: Location) {
        let Some(writes) = self.last_writes.get_mut(&location) else { return };
        while writes.pop_if(|write| self.dominating.binary_search(write).is_err()).is_some() {}
        self.function.replaced.extend(writes.last().map(|&write| (read, write)));
    }

    fn step(&mut self) -> Step {
        let step = self.function.control.step();
        self.function.timings.push(Timing { dominates_until: 0, pace: self.pace, handler: self.handler });
        self.dominating.push(step);
        step
    }
}
