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
mod unknown;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use constants::Constant;
use engine::Engine;
use schema::Schema;
pub(crate) use schema::built_in_relations;
use syntax::Clause;
pub(crate) use syntax::{Question, Script};

use indexmap::IndexSet;

use crate::relations::{Database, Needs};
use crate::text::{Error, Result};

/// How many tuples a question may derive, unless another limit is given.
pub(crate) const DEFAULT_LIMIT: u64 = 10_000_000;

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

    /// The same for a prompt, where a rule may use a relation that is still to come.
    pub(crate) fn add_typed(&mut self, clauses: Vec<Clause>) -> Result<Vec<Error>> {
        let extended = [self.0.clone(), clauses].concat();
        let warnings = Schema::new(&[extended.clone(), schema::stand_ins(&extended)].concat(), None)?
            .hidden(self.0.len());
        self.0 = extended;
        Ok(warnings)
    }

    /// Checks a question without running it.
    pub(crate) fn needs(&self, question: &Question) -> Result<Needs> {
        Ok(Schema::new(&self.needed_for(question), Some(question))?.needs())
    }

    /// Warnings for the strings that stand where a node or a name belongs, and that the program does not have.
    pub(crate) fn unknown_names(&self, question: &Question, database: Database<'_>) -> Vec<Error> {
        Schema::new(&self.needed_for(question), Some(question))
            .map_or_else(|_| Vec::new(), |schema| unknown::names(schema.built_in_uses(), database))
    }

    fn needed_for(&self, question: &Question) -> Vec<Clause> {
        let mut names: IndexSet<_> =
            schema::atoms(&question.body).map(|(atom, _)| atom.name.as_str()).collect();
        let mut done = 0;
        while let Some(&name) = names.get_index(done) {
            let bodies = self
                .0
                .iter()
                .filter(|clause| clause.head.name == name)
                .flat_map(|clause| schema::atoms(&clause.body));
            names.extend(bodies.map(|(atom, _)| atom.name.as_str()));
            done += 1;
        }
        self.0.iter().filter(|clause| names.contains(clause.head.name.as_str())).cloned().collect()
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

    /// Setting this flag cancels the question that is being answered.
    pub(crate) fn cancellation(&self) -> Arc<AtomicBool> {
        self.0.cancellation()
    }

    pub(crate) fn ask(&mut self, rules: &Rules, question: &Question) -> Result<Answers> {
        self.0.answer(&Schema::new(&rules.needed_for(question), Some(question))?)
    }
}

pub(crate) fn no_question() -> Error {
    Error::new("there is no question").with_hint("end the query with one, such as `?- flow(source, store)`")
}
