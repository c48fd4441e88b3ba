//! Runs `rules/js/presumptions.rs` at each fixpoint of the call graph.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Maker;
use crate::base::stats;
use crate::facts::{Site, Value};
use crate::js::code::{FunctionId, Gap, Operand, Slot};
use crate::js::fields;
use crate::js::solve::limits::{Crowd, Room};
use crate::js::solve::program::{Frame, Origin, Program, View};
use crate::js::solve::rows;
use crate::js::solve::sorts::UNKNOWN;
use crate::rules::js::presumptions;
use crate::solver::dense::{give, keep};

const FEW_CALLERS: usize = 3;

ascent::ascent! {
    #![ds(crate::solver::dense)]
    struct Rules;
    include_source!(presumptions::js_presumptions);
}

/// The facts that a presumption may still be made from. What the rules do not derive once, they never will.
#[derive(Default)]
pub(super) struct Presumptions {
    /// How many frames, and how many rows of `enters`, have been looked at.
    seen: [usize; 2],
    is_entered: FxHashSet<Frame>,
    callers: FxHashMap<Frame, usize>,
    held_back: Vec<(Frame, Value, Value)>,
    has_target: FxHashSet<Value>,
    closure: Vec<(Site, FunctionId)>,
    frame: Vec<(Frame, Site)>,
    declared: Vec<(Value, Value)>,
    method: Vec<(Frame, Value, Value)>,
    first_parameter: Vec<(FunctionId, Value)>,
    parameter: Vec<(Frame, Value)>,
    key: Vec<(Value,)>,
    method_call: Vec<(Value, Value)>,
}

impl Presumptions {
    /// Adds the presumptions of the lowest step that has any to the program, and tells whether there was one.
    pub(super) fn make(
        &mut self,
        program: &mut Program,
        maker: &mut Maker,
        enters: &[(Value, Frame)],
    ) -> bool {
        let rules = stats::timed("presumptions", || {
            self.catch_up(program, enters);
            self.derive(program)
        });
        let (analyse, serves) = (rules.analyse.take(), rules.serves.take());
        let (from_outside, unresolved) = (rules.comes_from_outside.take(), rules.is_unresolved.take());
        let (heirs, calls_outside) = (rules.heirs.take(), rules.calls_outside.take());
        self.declared = rules.typed.take();
        keep_if(&mut self.method, |&(_, this, _)| this, heirs.iter().map(|&(this, _)| this));
        keep_if(
            &mut self.closure,
            |&(site, _)| site,
            analyse.iter().map(|&(site, _)| site).chain(serves.iter().map(|&(site, _)| site)),
        );
        keep_if(&mut self.parameter, |&(_, value)| value, from_outside.iter().map(|&(value,)| value));
        keep_if(&mut self.key, |&(key,)| key, unresolved.iter().map(|&(value,)| value));
        keep_if(&mut self.method_call, |&(call, _)| call, calls_outside.iter().map(|&(call,)| call));

        let mut passes_back: Vec<_> =
            rules.passes_back.take().into_iter().map(|(from, to)| (from, to, from)).collect();
        if passes_back.is_empty() {
            passes_back = rules.hands_back.take();
        }

        if !passes_back.is_empty() {
            let released: FxHashSet<_> = passes_back.iter().map(|&(from, to, _)| (from, to)).collect();
            self.held_back.retain(|&(_, from, to)| !released.contains(&(from, to)));
            program.new.copies.extend(passes_back.into_iter().map(|(_, to, from)| (from, to)));
        } else if !analyse.is_empty() {
            analyse.into_iter().for_each(|(site, function)| _ = maker.shared_frame(program, site, function));
        } else if !self.declared.is_empty() || !heirs.is_empty() {
            // An interface can have as many classes as `this` has.
            self.declared
                .iter()
                .for_each(|&(value, _)| program.limits.borrow_mut().set_room(value, Room::Receiver));
            program.new.typed.append(&mut self.declared);
            for (frame, this, callee) in self.method.drain(..) {
                let home = program.add_value(program.labels[program.view(frame).at(Operand::RESULT).index()]);
                program.new.reads.push((home, callee, fields::HOME));
                program.new.heirs.push((this, home));
            }
        } else if !serves.is_empty() {
            self.closure.clear();
            for (site, path) in serves {
                maker.call_from_outside(program, site, program.path_of(path), site);
                program.note(Gap::GuessedHandler, site);
            }
        } else if let Some(values) = [from_outside, unresolved].into_iter().find(|values| !values.is_empty())
        {
            program.new.is.extend(values.into_iter().map(|(value,)| (value, UNKNOWN)));
        } else {
            self.method_call.clear();
            program.new.invokes.extend(calls_outside.iter().map(|&(call,)| (call, UNKNOWN)));
            return !calls_outside.is_empty();
        }
        true
    }

    fn derive(&self, program: &Program) -> Box<Rules> {
        let limits = program.limits.borrow();
        let typed = || self.declared.iter().map(|&(value, _)| value);
        let empty = (self.parameter.iter().map(|&(_, value)| value))
            .chain(self.held_back.iter().map(|&(_, from, _)| from))
            .chain(self.key.iter().map(|&(key,)| key))
            .chain(self.method_call.iter().map(|&(_, receiver)| receiver));
        let frames = self
            .method
            .iter()
            .map(|&(frame, ..)| frame)
            .chain(self.parameter.iter().map(|&(frame, _)| frame));
        let looks_like = |&(_, function): &(Site, FunctionId)| {
            Some((function, program.site_of(program.code[function].guessed_role.some()?)))
        };
        let mut rules = Box::<Rules>::default();
        give!(rules {
            has_object:
                rows(
                    typed().filter(
                        |&value| limits.has(value, Crowd::Objects) || limits.has(value, Crowd::Functions)
                    )
                ),
            has_path: rows(
                typed()
                    .chain(self.first_parameter.iter().map(|&(_, value)| value))
                    .filter(|&value| limits.has(value, Crowd::Paths))
            ),
            has_any: rows(empty.filter(|&value| limits.has_any(value))),
            is_entered: rows(frames.filter(|frame| self.is_entered.contains(frame))),
            has_target: rows(
                self.method_call.iter().map(|&(call, _)| call).filter(|call| self.has_target.contains(call))
            ),
            is_crowded: rows(
                self.held_back.iter().map(|&(_, from, _)| from).filter(|&from| limits.is_crowded(from))
            ),
            held_back: self.held_back.clone(),
            callers: self.callers.iter().map(|(&frame, &count)| (frame, count)).collect(),
            closure: self.closure.clone(),
            frame: self.frame.clone(),
            looks_like: self.closure.iter().filter_map(looks_like).collect(),
            declared: self.declared.clone(),
            method: self.method.clone(),
            first_parameter: self.first_parameter.clone(),
            parameter: self.parameter.clone(),
            key: self.key.clone(),
            method_call: self.method_call.clone(),
        });
        keep!(rules: passes_back, hands_back, analyse, typed, heirs, serves, comes_from_outside, is_unresolved, calls_outside);
        rules.run();
        rules
    }

    fn catch_up(&mut self, program: &Program, enters: &[(Value, Frame)]) {
        let [frames, rows] = std::mem::replace(&mut self.seen, [program.frames.len(), enters.len()]);
        for &(call, frame) in &enters[rows..] {
            self.has_target.insert(call);
            let view = program.view(frame);
            if view.is_shared() && !view.function.passed_back.is_empty() {
                *self.callers.entry(frame).or_default() += 1;
            }
            // A library that is given a class makes its instances in ways of its own.
            let is_from_outside = match program.view(program.frame_of(call)).info.origin {
                Origin::Caller(..) => true,
                Origin::Model(_) => view.function.statics.is_some(),
                _ => false,
            };
            if !is_from_outside && !program.view(frame).function.is_model {
                self.is_entered.insert(frame);
            }
        }
        for frame in (frames.max(1)..program.frames.len()).map(Frame::new) {
            self.closure.extend(program.closures_in(frame));
            self.add_frame(program.view(frame));
        }
    }

    fn add_frame(&mut self, view: View<'_>) {
        let View { frame, function, .. } = view;
        let local = |operand: Operand| operand.local_index().map(|_| view.at(operand));
        let keys = function
            .reads_keyed
            .iter()
            .map(|read| read[2])
            .chain(function.writes_keyed.iter().map(|write| write[2]));
        // So it is with a callback that a model is sure to call, such as the first argument of `then`.
        let sure = function.calls.iter().filter(|(_, site)| function.is_model && !site.is_soft);
        let keys = keys.chain(sure.map(|&([_, callee], _)| callee));
        // A model can leave a key empty on purpose.
        let keys =
            keys.filter(|&key| !function.is_model || function.parameters.iter().any(|&(_, own)| own == key));
        self.key.extend(keys.filter_map(local).map(|key| (key,)));
        self.declared
            .extend(function.declared.iter().map(|&[value, class]| (view.at(value), view.at(class))));
        for &([call, receiver], _) in function.passes.iter().filter(|(_, slot)| *slot == Slot::This) {
            let must_resolve =
                function.find_call(call).is_some_and(|index| function.calls[index].1.must_resolve);
            self.method_call.extend(must_resolve.then(|| (view.at(call), view.at(receiver))));
        }
        let (Origin::Shared(site) | Origin::Copy(site)) = view.info.origin else { return };
        self.frame.push((frame, site));
        let first = function.parameter(Slot::At(0)).filter(|_| !function.guessed_role.is_none());
        self.first_parameter.extend(first.map(|value| (view.info.function, view.at(value))));
        self.method.extend(
            function.parameter(Slot::This).map(|this| (frame, view.at(this), view.at(Operand::CALLEE))),
        );
        if view.is_shared() {
            self.held_back
                .extend(function.passed_back.iter().map(|&[from, to]| (frame, view.at(from), view.at(to))));
            self.parameter.extend(function.parameters.iter().map(|&(_, value)| (frame, view.at(value))));
        }
    }
}

fn keep_if<Row>(rows: &mut Vec<Row>, key: impl Fn(&Row) -> Value, wanted: impl Iterator<Item = Value>) {
    let wanted: FxHashSet<_> = wanted.collect();
    rows.retain(|row| wanted.contains(&key(row)));
}
