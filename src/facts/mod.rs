//! What a front end tells the rules about a program. `rules/facts.rs` says what each relation means.

mod control;
mod labels;
mod lookup;
pub(crate) mod ssa;

pub(crate) use control::{Control, Order, Step};
pub(crate) use labels::{Kind, Label, Labels, Node, Place, Value};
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
