//! Makes frames: it copies a function's facts, with values of their own.

use super::limits::Room;
use super::program::{Frame, FrameInfo, NewFacts, Origin, Program, View};
use super::sorts::UNKNOWN;
use crate::facts::{Kind, Label, Site, Value};
use crate::js::code::{Captured, Conversion, Copying, Filter, FunctionId, KeySet, Operand, Shape, Slot};
use crate::js::fields;
use crate::solver::dense::spend;

/// What a function that is not a copy may spend on copies under each of its calls. A copy shares out its own
/// among the calls in it, so that copies of copies stay few.
const FUEL: usize = 32;
/// About what a value takes, with its facts.
const BYTES_PER_VALUE: usize = 200;

impl Program {
    /// Also makes the one frame of each closure in it that is not copied for its calls, and so on.
    pub(super) fn add_frame(&mut self, function: FunctionId, origin: Origin, parent: Frame) -> Frame {
        let first = self.add_one_frame(function, origin, parent);
        let mut next = first;
        while next.index() < self.frames.len() {
            for (site, function) in self.closures_in(next) {
                if self.code[function].style.copying == Copying::Never {
                    let frame = self.add_one_frame(function, Origin::Shared(site), next);
                    self.new.one_frame.push((site, frame));
                }
            }
            next.0 += 1;
        }
        first
    }

    /// Whether the frame is the body of a module, or a copy that runs for one.
    pub(super) fn is_at_start(&self, frame: Frame) -> bool {
        self.above(frame)
            .last()
            .is_some_and(|top| top != Frame::default() && self.frames[top.index()].origin == Origin::Module)
    }

    /// The frame, and those that it is a copy under.
    pub(super) fn above(&self, frame: Frame) -> impl Iterator<Item = Frame> {
        let parent = |frame: &Frame| {
            let info = &self.frames[frame.index()];
            matches!(info.origin, Origin::Copy(_) | Origin::Model(_)).then_some(info.parent)
        };
        std::iter::successors(Some(frame), parent)
    }

    pub(super) fn closures_in(&self, frame: Frame) -> Vec<(Site, FunctionId)> {
        let view = self.view(frame);
        let closure = |&site: &Operand| match view.function.values[site.local_index()?].1 {
            Shape::Closure(function) => Some((view.at(site), function)),
            _ => None,
        };
        view.function.allocates.iter().filter_map(closure).collect()
    }

    /// The frame that a captured variable lives in, and its value there.
    pub(super) fn variable(&self, from: Frame, captured: Captured) -> (Frame, Value) {
        let outer = |frame: Frame, _| match self.frames[frame.index()].origin {
            Origin::Shared(site) | Origin::Copy(site) => self.frame_of(site),
            _ => frame,
        };
        let home = (0..captured.levels_up).fold(from, outer);
        (home, self.view(home).at(captured.variable))
    }

    fn add_one_frame(&mut self, function: FunctionId, origin: Origin, parent: Frame) -> Frame {
        let (frame, first) = (Frame::new(self.frames.len()), Value::new(self.labels.len()));
        let fuel = match origin {
            _ if parent == Frame::default() => FUEL,
            Origin::Copy(_) => self.frames[parent.index()].fuel / self.code[function].style.calls.max(4),
            _ => self.frames[parent.index()].fuel,
        };
        let payer = match origin {
            Origin::Module => self.code[function].place.file,
            Origin::Model(value) | Origin::Caller(value, _) => self.payer(value),
            Origin::Shared(_) | Origin::Copy(_) => self.frames[parent.index()].payer,
        };
        spend(self.code[function].values.len() * BYTES_PER_VALUE);
        self.frames.push(FrameInfo {
            first,
            function,
            origin,
            parent,
            made_for: None,
            fuel,
            payer,
            globals: (0, 0),
        });
        self.add_values(frame);
        self.add_globals(frame);
        let mut new = std::mem::take(&mut self.new);
        self.add_data_facts(self.view(frame), &mut new);
        self.add_call_facts(self.view(frame), &mut new);
        self.new = new;
        frame
    }

    fn add_values(&mut self, frame: Frame) {
        let FrameInfo { first, function: id, origin, payer, .. } = self.frames[frame.index()];
        let function = &self.code[id];
        // A model has no text, so its values stand where it is called.
        let call = if let Origin::Model(event) | Origin::Caller(event, _) = origin {
            Some(self.labels[event.index()])
        } else {
            None
        };
        self.labels.extend(function.values.iter().map(|&(label, _)| {
            Label {
                point: frame.0,
                place: call.map_or(label.place, |call| call.place),
                name: call
                    .filter(|_| matches!(label.kind, Kind::Guess | Kind::Call | Kind::Operation))
                    .map_or(label.name, |call| call.name),
                ..label
            }
        }));
        let mut limits = self.limits.borrow_mut();
        function.values.iter().for_each(|_| limits.add(payer));
        function.parameter(Slot::This).inspect(|this| limits.set_room(this.value(first), Room::Receiver));
        drop(limits);
        if self.is_at_start(frame) {
            self.new.is_made_at_start.extend(function.allocates.iter().map(|site| (site.value(first),)));
        }
        for index in 0..function.values.len() {
            self.add_site(Operand::local(index).value(first), self.code[id].values[index].1);
        }
    }

    /// A frame has a value of its own for each shared object, so that what it does to one has a place.
    fn add_globals(&mut self, frame: Frame) {
        let function = &self.code[self.frames[frame.index()].function];
        let is_object = |operand: &Operand| {
            let is_module = || self.code.shared[operand.shared().index()].0.kind == Kind::Object;
            operand.local_index().is_none() && (*operand == Operand::GLOBAL || is_module())
        };
        let mut objects: Vec<_> = function.used_as_objects().filter(is_object).collect();
        objects.sort_unstable();
        objects.dedup();
        let (start, label) = (
            self.globals.len(),
            Label { kind: Kind::Join, place: function.place, point: frame.0, ..Label::default() },
        );
        for object in objects {
            let own = self.add_value(label);
            self.globals.push((own, object.shared()));
            self.new.copies.push((object.shared(), own));
        }
        self.frames[frame.index()].globals = (start as u32, self.globals.len() as u32);
    }

    fn add_data_facts(&self, view: View<'_>, new: &mut NewFacts) {
        let function = view.function;
        let pair = |&operands: &[Operand; 2]| <(_, _)>::from(view.all(operands));
        new.is.extend(function.allocates.iter().map(|&site| (view.at(site), view.at(site))));
        // Whether these edges hold is a presumption. Until then, a write or spread takes its own value.
        let is_held_back =
            |edge: [Operand; 2]| view.is_shared() && function.passed_back.binary_search(&edge).is_ok();
        let source = |from, access| view.at(if is_held_back([from, access]) { access } else { from });
        new.copies.extend(
            function.copies.iter().filter(|&&edge| !is_held_back(edge)).chain(&function.assigns).map(pair),
        );
        new.copies.extend(
            function.gets.iter().map(|&(read, from)| (self.variable(view.frame, from).1, view.at(read))),
        );
        new.copies.extend(
            function.sets.iter().map(|&(write, to)| (view.at(write), self.variable(view.frame, to).1)),
        );
        for &(edge, filter) in &function.filters {
            let [from, to] = view.all(edge);
            match filter {
                Filter::Checked(_) => new.copies.push((from, to)),
                Filter::Validated(_) => new.copies.push((UNKNOWN, to)),
                _ => new.filters.push((from, to, filter)),
            }
        }
        let read = |&([read, base], field): &([Operand; 2], _)| (view.at(read), view.at(base), field);
        new.reads.extend(function.reads.iter().map(read));
        new.picks.extend(function.picks.iter().map(read));
        new.writes.extend(function.writes.iter().map(|&([write, base, value], field)| {
            let is_exception = view.is_shared() && field == fields::REJECTED;
            (view.at(write), view.at(base), field, if is_exception { UNKNOWN } else { source(value, write) })
        }));
        new.reads_keyed
            .extend(function.reads_keyed.iter().map(|&operands| <(_, _, _)>::from(view.all(operands))));
        for &[write, base, key, value] in &function.writes_keyed {
            // Of `to[k] = f(from[k])`, the call graph takes only the copy.
            let copy = function.same_keys.iter().find(|same| same[2] == write);
            new.mirrors.extend(
                copy.filter(|[_, from, _, to]| from != to)
                    .map(|&[_, from, _, to]| (view.at(from), view.at(to), KeySet::default())),
            );
            let value = if copy.is_some() { Value::CONSTANT } else { source(value, write) };
            new.writes_keyed.push((view.at(write), view.at(base), view.at(key), value));
        }
        new.defines_keyed.extend(
            function
                .accessors
                .iter()
                .map(|&([base, key, code], kind)| (view.at(base), view.at(key), view.at(code), kind)),
        );
        new.keys_of.extend(function.keys.iter().map(pair));
        new.mirrors.extend(
            function
                .mirrors
                .iter()
                .map(|&([copy, from, to], except)| (source(from, copy), view.at(to), except)),
        );
        new.converts.extend(
            function
                .converts
                .iter()
                .map(|&([value, result], how): &(_, Conversion)| (view.at(value), view.at(result), how)),
        );
        new.heirs.extend(function.heirs.iter().map(pair));
        new.implements.extend(function.implements.iter().map(pair));
    }

    fn add_call_facts(&self, view: View<'_>, new: &mut NewFacts) {
        let View { frame, function, .. } = view;
        let unknown = self.unknown;
        for &([call, callee], ref site) in &function.calls {
            let (call, guess) =
                (view.at(call), site.guessed_role.some().and_then(|role| self.library.model(role, None)));
            new.calls.push((call, view.at(callee)));
            new.form.push((call, site.signature.unwrap_or(fields::ANY), guess.unwrap_or(unknown)));
            new.gives_data.extend(site.gives_data.then_some((call,)));
            new.is_soft.extend(site.is_soft.then_some((call,)));
            new.catches.push((call, view.at(self.timing(call).1.handler)));
        }
        new.passes.extend(
            function.passes.iter().map(|&([call, value], slot)| (view.at(call), slot, view.at(value))),
        );
        new.constructs
            .extend(function.constructs.iter().map(|&[call, object]| (view.at(call), view.at(object))));
        new.parameter.extend(
            function
                .parameters
                .iter()
                .filter(|(_, value)| !function.only_for_taint.iter().any(|(own, _)| own == value))
                .map(|&(slot, value)| (frame, slot, view.at(value))),
        );
        // The exceptions of a whole program would meet in its handlers, so those of a shared frame are unknown values.
        new.exits.push((
            frame,
            view.at(Operand::RESULT),
            if view.is_shared() { Value::CONSTANT } else { view.at(Operand::THROWN) },
        ));
        new.builds_this.extend(function.builds_this.then_some((frame,)));
        new.unnamed_result.extend(function.unnamed_result.map(|site| (frame, view.at(site))));
        if let Origin::Shared(site) | Origin::Copy(site) = view.info.origin {
            new.is.push((view.at(Operand::CALLEE), site));
        }

        let event = if let Origin::Caller(event, _) = view.info.origin { Some(event) } else { None };
        for &(value, path) in &function.named {
            let (value, path) = (view.at(value), self.site_of(path));
            new.is.push((value, path));
            new.named.push((value, path, event.unwrap_or(value)));
        }
        new.targets.extend(function.targets.iter().map(|&(call, path)| (view.at(call), self.site_of(path))));
        for &(value, path) in &function.given {
            let (value, slot) = (view.at(value), if event.is_some() { Slot::Result } else { Slot::This });
            new.given.push((value, self.site_of(path), event.unwrap_or(value), slot));
        }
    }
}
