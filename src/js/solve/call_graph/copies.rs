//! Decides which calls get a copy of the function that they run. The others share one frame of it.

use rustc_hash::FxHashMap;

use crate::facts::{Site, Value};
use crate::js::code::{Code, Copying, FunctionId, Operand, Slot};
use crate::js::solve::allowance::{Allowance, Rate};
use crate::js::solve::limits::Crowd;
use crate::js::solve::program::{Frame, Origin, Program};

/// A call that may run more functions than this gets a copy of none.
const MAX_TARGETS: usize = 4;
/// How many values a file may have copied for calls with one target, and for all other calls.
const FOR_PLAIN_CALLS: Rate = Rate { least: 12_000, per_value: 0, most: 12_000 };
const FOR_OTHER_CALLS: Rate = Rate { least: 400, per_value: 0, most: 400 };

pub(super) struct Copies {
    targets: FxHashMap<Value, usize>,
    /// By [`Cost`].
    allowances: [Allowance; 2],
}

pub(super) enum Choice {
    Copy,
    /// The call is a recursion, inside this copy.
    Reuse(Frame),
    Share,
}

#[derive(Clone, Copy)]
enum Cost {
    Plain,
    /// Such copies feed themselves: they make closures, which are further targets for the calls in them.
    Other,
}

impl Copies {
    pub(super) fn new(code: &Code) -> Self {
        let allowances = [FOR_PLAIN_CALLS, FOR_OTHER_CALLS].map(|rate| Allowance::new(code, rate));
        Self { targets: FxHashMap::default(), allowances }
    }

    /// For each `(call, closure, function)` of one fixpoint. A file gets all its copies of one cost, or none.
    pub(super) fn choose(&mut self, program: &Program, wanted: &[(Value, Site, FunctionId)]) -> Vec<Choice> {
        wanted.iter().for_each(|&(call, ..)| *self.targets.entry(call).or_default() += 1);
        let mut choices: Vec<_> = wanted.iter().map(|&row| self.by_itself(program, row)).collect();
        let mut charged = Vec::new();
        for (index, &(call, site, function)) in wanted.iter().enumerate() {
            if let (Choice::Copy, Some(cost)) = (&choices[index], self.cost(program, call, site)) {
                let file = program.payer(call);
                self.allowances[cost as usize].spend(file, program.code[function].style.values);
                charged.push((index, cost, file));
            }
        }
        for (index, cost, file) in charged {
            if self.allowances[cost as usize].is_spent(file) {
                choices[index] = Choice::Share;
            }
        }
        choices
    }

    fn by_itself(&self, program: &Program, (call, site, function): (Value, Site, FunctionId)) -> Choice {
        let (parent, limits) = (program.frame_of(call), program.limits.borrow());
        let is_recursion = |frame: &Frame| program.frames[frame.index()].origin == Origin::Copy(site);
        if let Some(frame) = program.above(parent).find(is_recursion) {
            return Choice::Reuse(frame);
        }
        let view = program.view(parent);
        let passed = view.function.passed_to(Operand::local(call.index() - view.info.first.index()));
        let is_function = |&([_, value], slot): &([Operand; 2], Slot)| {
            slot != Slot::This && limits.has(view.at(value), Crowd::Functions)
        };
        let is_wanted = program.code[function].style.copying == Copying::Always
            || program.is_at_start(parent)
            || passed.iter().any(is_function);
        let is_possible = view.info.fuel > 0 && self.targets[&call] <= MAX_TARGETS;
        if is_wanted && is_possible { Choice::Copy } else { Choice::Share }
    }

    /// What the body of a module calls is free, since that is where routes are set up.
    fn cost(&self, program: &Program, call: Value, site: Site) -> Option<Cost> {
        let is_copy = |frame: Frame| matches!(program.frames[frame.index()].origin, Origin::Copy(_));
        let is_plain = self.targets[&call] == 1 && !is_copy(program.frame_of(site));
        let cost = if is_plain { Cost::Plain } else { Cost::Other };
        (!program.is_at_start(program.frame_of(call))).then_some(cost)
    }
}
