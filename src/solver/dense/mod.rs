//! Storage for Ascent's relations, for columns that are small dense numbers.
//!
//! Ascent's own indexes are hash maps of vectors, kept three times over (old, delta and new) and
//! merged after each round. Here a relation is one growing log of rows, its three versions are ranges
//! of that log, and an index is an array of chains through it. Ids follow the text of the program, so the rows
//! that are used together are close in memory.

mod handle;
mod index;
mod keys;
mod limit;
mod log;
mod rows;
mod split;
mod table;
mod unique;

pub(crate) use handle::Handle;
pub(crate) use index::Index;
pub(crate) use keys::Column;
pub(crate) use limit::{Budget, MAX_TUPLES, check_size, limited, spend};
pub(crate) use log::Version;
pub(crate) use rows::Rows;
pub(crate) use unique::Unique;

pub(crate) use ascent::rel::rel_codegen;

/// The [`Version`] in which a program stores a relation.
macro_rules! stored {
    ($program:ident.$relation:ident) => {
        pastey::paste!($program.[<__ $relation _ind_common>])
    };
}

/// Lets these relations of a program be read once it has run.
macro_rules! keep {
    ($program:ident: $($relation:ident),+) => {
        $($program.$relation.keep(&crate::solver::dense::stored!($program.$relation));)+
    };
}

// The argument `resumable` lets a second `run` go on from the first, with newly given rows as its
// delta. It is only right for relations that are derived in a single recursive group of rules.

macro_rules! rel {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt) => {
        crate::solver::dense::Rows<$columns>
    };
}

macro_rules! rel_ind_common {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt) => {
        crate::solver::dense::Version<$columns, { crate::solver::dense::is_resumable!$mode }>
    };
}

macro_rules! rel_full_ind {
    ($($anything:tt)*) => {
        crate::solver::dense::Unique
    };
}

macro_rules! rel_ind {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt, [$($column:literal),*], $key:ty, $value:ty) => {
        crate::solver::dense::Index<$key, { 0 $(| 1 << $column)* }>
    };
}

macro_rules! is_resumable {
    () => {
        false
    };
    (resumable) => {
        true
    };
}

/// Gives a program the rows of these relations.
macro_rules! give {
    ($program:ident { $($relation:ident: $rows:expr),* $(,)? }) => {
        $(crate::solver::dense::stored!($program.$relation).give($rows);)*
    };
}

pub(crate) use {give, is_resumable, keep, rel, rel_full_ind, rel_ind, rel_ind_common, stored};
