//! Datalog at run time, over the relations of a solved program.
//!
//! A text is parsed, its rules are checked and planned, and those that the question needs are
//! evaluated stratum by stratum, semi-naively.

mod constants;
mod engine;
mod parser;
mod plan;
mod schema;
mod stored;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use constants::Constant;
use engine::Engine;
use schema::Schema;
pub(crate) use schema::built_in_relations;
use syntax::Clause;
pub(crate) use syntax::{Question, Script};

use crate::relations::Database;
use crate::text::{Error, Result};

/// The rules that have been given so far.
#[derive(Clone, Default)]
pub(crate) struct Rules(Vec<Clause>);

/// The answers to a question, sorted and each once.
pub(crate) struct Answers {
    /// The question's variables, in the order of their first use.
    pub(crate) variables: Vec<String>,
    pub(crate) rows: Vec<Vec<Constant>>,
}

/// Answers questions about one program. It keeps the relations that it has listed.
pub(crate) struct Session<'a>(Engine<'a>);

impl Rules {
    /// Adds rules if they are well formed, and gives a warning for each relation that they hide.
    pub(crate) fn add(&mut self, clauses: Vec<Clause>) -> Result<Vec<Error>> {
        let extended = [self.0.clone(), clauses].concat();
        let warnings = Schema::new(&extended, None)?.hidden(self.0.len());
        self.0 = extended;
        Ok(warnings)
    }

    /// Checks a question without running it, and tells whether it needs the objects of every value.
    pub(crate) fn needs_points_to(&self, question: &Question) -> Result<bool> {
        Ok(Schema::new(&self.0, Some(question))?.needs_points_to())
    }

    /// Warnings for the strings that stand where a node belongs, and that `is_node` does not know.
    pub(crate) fn unknown_nodes(&self, question: &Question, is_node: impl Fn(&str) -> bool) -> Vec<Error> {
        Schema::new(&self.0, Some(question))
            .map_or_else(|_| Vec::new(), |schema| schema.unknown_nodes(is_node))
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|clause| clause.head.name.as_str())
    }
}

impl<'a> Session<'a> {
    /// A question stops with an error when it has derived `limit` tuples, or done work in proportion.
    pub(crate) fn new(database: Database<'a>, limit: u64) -> Self {
        Self(Engine::new(database, limit))
    }

    pub(crate) fn ask(&mut self, rules: &Rules, question: &Question) -> Result<Answers> {
        self.0.answer(&Schema::new(&rules.0, Some(question))?)
    }
}
