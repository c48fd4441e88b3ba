//! What a front end tells the rules about a program. `rules/facts.rs` says what each relation means.

mod control;
mod labels;
mod lookup;
pub(crate) mod ssa;

pub(crate) use control::{Control, Order, Step};
pub(crate) use labels::{Kind, Label, Labels, Naming, Node, Place, Value};
pub(crate) use lookup::Lookup;

use crate::base::Symbol;

/// An allocation site is the value of the expression that allocates.
pub(crate) type Site = Value;
pub(crate) type Field = Symbol;

#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) allocates: Vec<(Site,)>,
    pub(crate) input: Vec<(Value,)>,
    pub(crate) copies: Vec<(Value, Value)>,
    pub(crate) combines: Vec<(Value, Value)>,
    pub(crate) assigns: Vec<(Value, Value)>,
    pub(crate) reads: Vec<(Value, Value, Field, Order)>,
    pub(crate) writes: Vec<(Value, Value, Field, Value, Order)>,
    pub(crate) deletes: Vec<(Value, Value, Field)>,
    pub(crate) in_loop: Vec<(Site,)>,
    pub(crate) tests: Vec<(Value, Value)>,
    pub(crate) governs: Vec<(Value, Value)>,
    pub(crate) looks: Vec<(Value, Order)>,
}

impl Facts {
    /// Visits each column in which a value is used, as against made.
    pub(crate) fn for_each_operand(&mut self, mut visit: impl FnMut(&mut Value)) {
        for moves in [&mut self.copies, &mut self.combines, &mut self.assigns, &mut self.tests] {
            moves.iter_mut().for_each(|(from, _)| visit(from));
        }
        self.reads.iter_mut().for_each(|(_, base, ..)| visit(base));
        self.deletes.iter_mut().for_each(|(_, base, _)| visit(base));
        for (_, base, _, value, _) in &mut self.writes {
            visit(base);
            visit(value);
        }
    }
}
