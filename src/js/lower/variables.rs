//! Reading and assigning variables, and joining their versions where paths meet.

use oxc_semantic::SymbolId;
use oxc_span::Span;

use super::Lowerer;
use super::known::Known;
use crate::js::code::{Captured, Operand};

/// What is known at one point of a function.
#[derive(Clone, Default)]
pub(super) struct Environment {
    /// The value of each local variable, by its slot.
    values: Vec<Operand>,
    /// What tests have shown. It goes into a value only when that is read.
    pub(super) known: Known,
    /// No run gets here. The code is still lowered, but it does not affect what follows.
    pub(super) is_dead: bool,
}

impl Environment {
    pub(super) fn dead() -> Self {
        Self { is_dead: true, ..Self::default() }
    }

    pub(super) fn get(&self, slot: usize) -> Operand {
        self.values.get(slot).copied().unwrap_or_default()
    }

    pub(super) fn set(&mut self, slot: usize, value: Operand) {
        if slot >= self.values.len() {
            self.values.resize(slot + 1, Operand::NOTHING);
        }
        self.values[slot] = value;
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub(super) fn environment(&mut self) -> &mut Environment {
        &mut self.function().environment
    }

    pub(super) fn switch_to(&mut self, environment: Environment) -> Environment {
        std::mem::replace(self.environment(), environment)
    }

    pub(super) fn merged(&mut self, mut first: Environment, mut second: Environment) -> Environment {
        if first.is_dead != second.is_dead {
            return if first.is_dead { second } else { first };
        }
        if first.values != second.values {
            let differing: Vec<_> = (0..first.values.len().max(second.values.len()))
                .map(|slot| first.get(slot) != second.get(slot))
                .collect();
            [&mut first, &mut second]
                .into_iter()
                .for_each(|one| self.settle(one, |slot| differing.get(slot) == Some(&true)));
        }
        for (slot, &other) in second.values.iter().enumerate() {
            if first.get(slot) != other {
                let joined = self.builder().either(first.get(slot), other);
                first.set(slot, joined);
            }
        }
        if first.known != second.known {
            first.known = first.known.or(&second.known, self.builder());
        }
        first
    }

    /// Another path joins the current one.
    pub(super) fn merge(&mut self, other: Environment) {
        let current = self.switch_to(Environment::default());
        *self.environment() = self.merged(current, other);
    }

    /// A join for each local that is assigned in `span`, which starts with its current value.
    pub(super) fn open_joins(&mut self, span: Span) -> Vec<(usize, Operand)> {
        let slots: Vec<_> = self
            .usage
            .assigned_in(span, self.depth())
            .into_iter()
            .filter_map(|symbol| self.slot(symbol))
            .collect();
        let mut before = self.environment().clone();
        self.settle(&mut before, |slot| slots.contains(&slot));
        let join = |slot| {
            let current = before.get(slot);
            let join = self.at(span).join();
            self.builder().copy(current, join);
            (slot, join)
        };
        slots.into_iter().map(join).collect()
    }

    pub(super) fn enter_joins(&mut self, joins: &[(usize, Operand)], span: Span) {
        let mut known = std::mem::take(&mut self.environment().known);
        self.forget_changes(&mut known, span);
        let environment = self.environment();
        environment.known = known;
        joins.iter().for_each(|&(slot, join)| environment.set(slot, join));
    }

    /// The slot of a variable whose value the current function can know, since no other assigns it.
    pub(super) fn slot(&mut self, symbol: SymbolId) -> Option<usize> {
        let variable = self.usage.variable(symbol);
        if variable.depth != self.depth() || variable.is_assigned_by_closure() {
            return None;
        }
        let slots = &mut self.function().slots;
        let next = slots.len();
        Some(*slots.entry(symbol).or_insert(next))
    }

    pub(super) fn read_variable(&mut self, symbol: SymbolId, span: Span) -> Operand {
        if let Some(slot) = self.slot(symbol) {
            return self.environment().get(slot);
        }
        let variable = self.captured(symbol);
        self.at(span).get(variable)
    }

    pub(super) fn assign_variable(&mut self, symbol: SymbolId, value: Operand, span: Span) {
        let name = self.key(self.scoping.symbol_name(symbol));
        let write = self.at(span).assign(name, value);
        // With no slot, a read gives all that was ever assigned, and only the tests tell those apart.
        if !self.usage.is_plain_assignment(span) || self.slot(symbol).is_some() {
            self.environment().known.keep(|subject| subject.root != Some(symbol));
        }
        self.function().changes += 1;
        if let Some(slot) = self.slot(symbol) {
            self.set_local(slot, write);
        }
        let variable = self.usage.variable(symbol);
        if variable.is_captured() {
            let captured = self.captured(symbol);
            self.at(span).set(captured, write);
            if variable.is_in_loop {
                self.builder().weaken_last_step();
            }
        }
        self.update_exports(symbol, write, span);
    }

    fn set_local(&mut self, slot: usize, value: Operand) {
        let function = self.function();
        function.environment.set(slot, value);
        for join in function.jumps.handlers_of(slot) {
            function.builder.copy(value, join);
        }
    }

    fn captured(&mut self, symbol: SymbolId) -> Captured {
        let depth = self.usage.variable(symbol).depth.min(self.depth());
        let owner = &mut self.open[depth];
        let variable = *owner.captured.entry(symbol).or_insert_with(|| owner.builder.join());
        self.outer(depth, variable)
    }

    /// A value of the function at `depth`, as the current one refers to it.
    pub(super) fn outer(&self, depth: usize, variable: Operand) -> Captured {
        Captured { levels_up: (self.depth() - depth) as u32, variable }
    }
}
