//! What each statement could write or delete, by the static analysis.

use crate::base::{Groups, Symbol};
use crate::owhile::syntax::{Program, TermId};
use crate::solver::Solved;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Slot {
    Variable(Symbol),
    /// That field of each object from the site.
    Field(TermId, Symbol),
}

pub(crate) struct Effects {
    /// Sorted by the statement. The parts of a term come just before it, so those of any statement are one stretch.
    slots: Vec<(TermId, Slot)>,
    /// For each term, the first of its parts.
    starts: Vec<TermId>,
}

impl Effects {
    pub(crate) fn new(program: &Program, Solved { labels, facts, objects, .. }: &Solved) -> Self {
        let term = |value| TermId(labels.point(value));
        let holds =
            Groups::new(labels.len(), objects.holds.iter().map(|&(value, site)| (value.index(), site)));
        let updates = facts
            .writes
            .iter()
            .map(|&(write, base, field, ..)| (write, base, field))
            .chain(facts.deletes.iter().copied());
        let fields = updates.flat_map(|(update, base, field)| {
            holds.get(base.index()).iter().map(move |&site| (term(update), Slot::Field(term(site), field)))
        });
        let variables =
            facts.assigns.iter().map(|&(_, write)| (term(write), Slot::Variable(labels.get(write).name)));
        let mut slots: Vec<_> = variables.chain(fields).collect();
        slots.sort_unstable();
        let mut starts = Vec::<TermId>::new();
        for (id, term) in program.iter() {
            starts.push(term.children().next().map_or(id, |(_, first)| starts[first.index()]));
        }
        Self { slots, starts }
    }

    /// Each with the simple statement that does it.
    pub(super) fn of(&self, statement: TermId) -> &[(TermId, Slot)] {
        let first = self.slots.partition_point(|&(own, _)| own < self.starts[statement.index()]);
        &self.slots[first..self.slots.partition_point(|&(own, _)| own <= statement)]
    }
}
