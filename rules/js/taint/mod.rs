//! Where taint goes, from the sources only.
//!
//! A *fact* says that a value is tainted, or that something inside it is: what its *access
//! path* leads to, such as `body.name` in `options`. The rules derive a `step` from each fact to the next, and
//! a finding's path is a shortest chain of steps.
//!
//! A fact also has a *context*: the fact with which its function was entered. That matches each return to its
//! call without copying any code (Reps, Horwitz and Sagiv, 1995).
//!
//! A write changes an object that other values may hold too. So its fact first goes *backward*, to where the
//! object came from, and from each value on that way it goes forward like any other.
//!
//! `t` makes and takes apart the terms that facts are built of: access paths, contexts, contents and schemas.
//! It knows nothing about the program.

pub(crate) mod calls;
pub(crate) mod fields;
pub(crate) mod sinks;
pub(crate) mod values;
pub(crate) mod variables;
