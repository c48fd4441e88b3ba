//! Storage for Ascent's relations, for columns that are small dense numbers.
//!
//! Ascent's own indexes are hash maps of vectors, kept three times over (old, delta and new) and
//! merged after each round. Here an index is one growing log of rows, its three versions are ranges
//! of that log, and a key is looked up in an array. Ids follow the text of the program, so the rows
//! that are used together are close in memory.

mod handle;
mod index;
mod keys;
mod limit;
mod rows;

pub(crate) use handle::Handle;
pub(crate) use index::{Index, Unique};
pub(crate) use keys::Column;
pub(crate) use limit::{limited, stop};
pub(crate) use rows::Rows;

pub(crate) use ascent::rel::rel_codegen;

// The argument `resumable` lets a second `run` go on from the first, with newly given rows as its
// delta. It is only right for relations that are derived in a single recursive group of rules.

macro_rules! rel {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt) => { crate::solver::dense::Rows<$columns> };
}

macro_rules! rel_ind_common {
    ($($anything:tt)*) => {
        ()
    };
}

macro_rules! rel_full_ind {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt, $key:ty, $value:ty) => {
        crate::solver::dense::Unique<$key, { crate::solver::dense::is_resumable!$mode }>
    };
}

macro_rules! rel_ind {
    ($name:ident, $columns:ty, $indices:expr, ser, $mode:tt, $index:expr, $key:ty, $value:ty) => {
        crate::solver::dense::Index<$key, $value, { crate::solver::dense::is_resumable!$mode }>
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

pub(crate) use {is_resumable, rel, rel_full_ind, rel_ind, rel_ind_common};
