//! The one program that `query`, `explain` and `facts` work on.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::inputs::{Input, Reading, by_language, only};
use super::options::Refinements;
use super::project::ProjectOptions;
use crate::js::{Analyzer, Solution};
use crate::owhile::analysis::solve;
use crate::owhile::syntax::Program;
use crate::policy::Policy;
use crate::relations::Database;
use crate::report::notes::Note;
use crate::solver::Solved;
use crate::text::Result;

#[derive(Args)]
pub(super) struct Subject {
    /// One O'While program or one JavaScript project: a file, a folder, or - for standard input
    pub(super) path: PathBuf,

    #[command(flatten)]
    refinements: Refinements,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    project: ProjectOptions,
}

pub(super) struct Loaded {
    pub(super) inputs: Vec<Input>,
    pub(super) solved: Solved,
    pub(super) program: Option<Program>,
}

impl Subject {
    pub(super) fn load(&self, points_to: bool, console: &Console) -> Result<Loaded> {
        let (programs, scripts) = by_language(&self.reading.expand(&self.path, console)?);
        if programs.is_empty() {
            let (solution, inputs) = self.analyze(scripts, &Policy::standard(), console)?;
            return Ok(Loaded { inputs, solved: solution.into_flow_graph()?, program: None });
        }
        self.project.refuse_without_javascript()?;
        let input = only(&self.path, [programs, scripts].concat())?;
        let program = input.program(console)?;
        let solved = solve(&program, &self.refinements.options(), points_to)?;
        Ok(Loaded { inputs: vec![input], solved, program: Some(program) })
    }

    /// What is wrong with the path is said when it is read.
    pub(super) fn is_javascript(&self) -> bool {
        let inputs = self.reading.expand_with(&self.path, |_, _| {});
        inputs.is_ok_and(|inputs| by_language(&inputs).0.is_empty())
    }

    /// Follows a policy through the JavaScript.
    pub(super) fn scan(&self, policy: &Policy, console: &Console) -> Result<(Solution, Vec<Input>)> {
        self.analyze(self.reading.expand(&self.path, console)?, policy, console)
    }

    fn analyze(
        &self,
        scripts: Vec<Input>,
        policy: &Policy,
        console: &Console,
    ) -> Result<(Solution, Vec<Input>)> {
        self.refinements.refuse_for_javascript()?;
        let (solution, inputs) = self.project.analyze(scripts, Analyzer::new(policy)?, console)?;
        console.gaps(&Note::all(&solution));
        Ok((solution, inputs))
    }
}

impl Loaded {
    pub(super) fn database(&self) -> Database<'_> {
        Database { solved: &self.solved, program: self.program.as_ref() }
    }
}
