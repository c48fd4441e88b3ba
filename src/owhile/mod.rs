//! The O'While front end: from text to a tree, and from the tree to facts.

mod layout;
mod lower;
pub(crate) mod syntax;

pub(crate) use lower::{Lowered, Moment, Reads, Watch, label, lower};
