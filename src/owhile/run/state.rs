//! Values, and the state E, H.

use std::fmt;

use rustc_hash::FxHashMap;

use crate::base::Symbol;
use crate::owhile::syntax::TermId;

/// A value of O'While.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Value {
    /// `true` or `false`.
    Boolean(bool),
    /// An integer. Overflow aborts the run.
    Integer(i64),
    /// A reference to an object.
    Object(Location),
}

/// The identity of an object within one run. `Display` gives `#1`, `#2`, … in the order of allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub(crate) usize);

/// A place that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Cell {
    Variable(Symbol),
    Field(Location, Symbol),
}

/// What an axiom does to the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    None,
    Allocate(Location),
    Read(Cell),
    Write(Cell, Value),
    Delete(Cell),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    cells: FxHashMap<Cell, Value>,
    /// For each location, the `{}` that allocated it.
    pub(crate) sites: Vec<TermId>,
}

impl State {
    pub(crate) fn get(&self, cell: Cell) -> Option<Value> {
        self.cells.get(&cell).copied()
    }

    /// The variables first, then the fields by object.
    pub(crate) fn cells(&self) -> Vec<(Cell, Value)> {
        let mut cells: Vec<_> = self.cells.iter().map(|(&cell, &value)| (cell, value)).collect();
        cells.sort_unstable();
        cells
    }

    pub(super) fn size(&self) -> usize {
        self.cells.len() + self.sites.len()
    }

    pub(super) fn fresh_location(&self) -> Location {
        Location(self.sites.len())
    }

    pub(super) fn apply(&mut self, effect: Effect, term: TermId) {
        match effect {
            Effect::None | Effect::Read(_) => {}
            Effect::Allocate(_) => self.sites.push(term),
            Effect::Write(cell, value) => drop(self.cells.insert(cell, value)),
            Effect::Delete(cell) => drop(self.cells.remove(&cell)),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Object(location) => location.fmt(f),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0 + 1)
    }
}
