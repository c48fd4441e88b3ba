//! The one program that `query`, `explain` and `facts` work on.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::inputs::{Input, Reading};
use super::options::Refinements;
use crate::analysis::solve;
use crate::owhile::syntax::Program;
use crate::relations::Database;
use crate::solver::Solved;
use crate::text::Result;

#[derive(Args)]
pub(super) struct Subject {
    /// A file, a folder, or - for standard input
    pub(super) path: PathBuf,

    #[command(flatten)]
    refinements: Refinements,

    #[command(flatten)]
    reading: Reading,
}

pub(super) struct Loaded {
    pub(super) inputs: Vec<Input>,
    pub(super) solved: Solved,
    pub(super) program: Option<Program>,
}

impl Subject {
    pub(super) fn load(&self, points_to: bool, console: &Console) -> Result<Loaded> {
        let input = self.reading.find_one(&self.path, console)?;
        let program = input.program(console)?;
        let solved = solve(&program, &self.refinements.options(), points_to)?;
        Ok(Loaded { inputs: vec![input], solved, program: Some(program) })
    }
}

impl Loaded {
    pub(super) fn database(&self) -> Database<'_> {
        Database { solved: &self.solved, program: self.program.as_ref() }
    }
}
