//! Who calls whom: the paper's allocation sites and cells, with no regard to order and no contexts.
//!
//! Datalog cannot make new values. Where the rules need some, such as a copy of a function for one call,
//! they derive a row of a `wants_…` relation. Its facts are given to them, and they go on.
//!
//! `holds` has a limit. If the sites that one round brings do not all fit into a value, it takes none of
//! them, and holds the unknown value or any string in their place. Rounds do not depend on the order of
//! the facts, so the result does not either.

pub(crate) mod accessors;
pub(crate) mod calls;
pub(crate) mod facts;
pub(crate) mod keys;
pub(crate) mod objects;
pub(crate) mod outside;
pub(crate) mod types;
