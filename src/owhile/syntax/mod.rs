//! The syntax of O'While: its tree, parser, printer and program points.

mod hints;
mod lexemes;
mod parser;
mod points;
mod printer;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use lexemes::is_name;
pub(crate) use points::{Construct, Edge, Parents};
pub use tree::Program;
pub(crate) use tree::{Constant, Operator, Term, TermId};
