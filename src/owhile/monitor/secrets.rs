//! Which variables and fields hold a secret now, and how it has got there.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Named;
use super::effects::Slot;
use crate::owhile::run::{Cell, State};
use crate::owhile::syntax::{Program, TermId};

/// One step of a secret.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Cause {
    pub(crate) term: TermId,
    pub(crate) reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    /// The term reads a secret input, or is a write that the policy makes secret.
    Input,
    Source,
    Write,
    Guard,
    Base,
    /// The statement has not run, or not on this object, and a secret has decided that.
    NotTaken,
    OtherObject,
}

/// `None` is public. A secret is the index of its last step.
pub(super) type Label = Option<usize>;

/// A label, with the time at which it was given. Most marks are never read, so their own step is only added when one is.
#[derive(Clone, Copy)]
struct Mark {
    time: u64,
    label: Label,
    cause: Option<Cause>,
}

#[derive(Default)]
pub(super) struct Secrets {
    steps: Vec<(Cause, Label)>,
    cells: FxHashMap<Cell, Mark>,
    /// A mark covers what was written to its slot before it.
    slots: FxHashMap<Slot, Mark>,
    time: u64,
}

impl Secrets {
    pub(super) fn new(program: &Program, sources: &Named) -> Self {
        let mut secrets = Self::default();
        for (id, term) in program.iter().rev().filter(|&(_, term)| term.is_expression() && sources.has(term))
        {
            let label = secrets.start(id, Reason::Input);
            term.variable().into_iter().for_each(|name| secrets.set(Cell::Variable(name), label));
        }
        secrets
    }

    pub(super) fn of(&mut self, cell: Cell, state: &State) -> Label {
        let slot = match cell {
            Cell::Variable(name) => Slot::Variable(name),
            Cell::Field(object, field) => Slot::Field(state.sites[object.0], field),
        };
        let own = self.cells.get(&cell);
        let later = self
            .slots
            .get(&slot)
            .filter(|mark| own.is_none_or(|own| own.label.is_none() && own.time < mark.time));
        let &Mark { label, cause, .. } = later.or(own)?;
        cause.map_or(label, |Cause { term, reason }| self.through(label, term, reason))
    }

    pub(super) fn set(&mut self, cell: Cell, label: Label) {
        self.time += 1;
        self.cells.insert(cell, Mark { time: self.time, label, cause: None });
    }

    pub(super) fn mark(&mut self, slot: Slot, label: Label, term: TermId, reason: Reason) {
        self.time += 1;
        self.slots.insert(slot, Mark { time: self.time, label, cause: Some(Cause { term, reason }) });
    }

    pub(super) fn start(&mut self, term: TermId, reason: Reason) -> Label {
        self.steps.push((Cause { term, reason }, None));
        Some(self.steps.len() - 1)
    }

    /// The label with one more step, if it is secret.
    pub(super) fn through(&mut self, label: Label, term: TermId, reason: Reason) -> Label {
        self.steps.push((Cause { term, reason }, Some(label?)));
        Some(self.steps.len() - 1)
    }

    /// From the source on, without the rounds that it has made in a loop.
    pub(super) fn way_to(&self, end: Label) -> Vec<Cause> {
        let mut way = IndexSet::new();
        for step in std::iter::successors(end, |&step| self.steps[step].1) {
            let (index, _) = way.insert_full(self.steps[step].0);
            way.truncate(index + 1);
        }
        way.into_iter().rev().collect()
    }
}
