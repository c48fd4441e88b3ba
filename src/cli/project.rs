//! The options for a JavaScript project.

use std::path::Path;
use std::time::{Duration, Instant};

use clap::Args;

use super::console::Console;
use super::inputs::Input;
use crate::js::{Analyzer, Budget, Solution};
use crate::load::{Project, Wanted};
use crate::text::{Error, Result};

#[derive(Args)]
#[command(next_help_heading = "JavaScript")]
pub(super) struct ProjectOptions {
    /// Analyse the packages in node_modules that are imported, and do not take them for outside code
    #[arg(long)]
    include_dependencies: bool,

    /// With the built-in sources, also analyse tests, scripts for browsers, and copies of libraries
    #[arg(long)]
    all_files: bool,

    /// Stop after this many seconds, and report what was found [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,

    /// Stop at about this many MiB, and report what was found [default: 4096]
    #[arg(long, value_name = "MIB")]
    max_memory: Option<u32>,

    /// Has no effect, since there is only one analysis
    #[arg(long, hide = true)]
    coarse: bool,
}

impl ProjectOptions {
    pub(super) fn project<'c>(&self, inputs: Vec<Input>, console: &'c Console) -> Project<'c> {
        let wanted = Wanted { dependencies: self.include_dependencies, all_files: self.all_files };
        Project::new(inputs, wanted, |warning| console.warn(warning))
    }

    pub(super) fn budget(&self) -> Budget {
        let deadline = Instant::now().checked_add(self.timeout.unwrap_or(Duration::from_secs(600)));
        Budget { deadline, bytes: (self.max_memory.unwrap_or(4096) as usize).saturating_mul(1 << 20) }
    }

    /// Analyses the files and all that they import. Gives the files too.
    pub(super) fn analyze(
        &self,
        inputs: Vec<Input>,
        analyzer: Analyzer,
        console: &Console,
    ) -> Result<(Solution, Vec<Input>)> {
        let whole = common_path(&inputs);
        let mut project = self.project(inputs, console);
        let solution = analyzer.analyze(&mut project, &self.budget()).map_err(|error| error.about(&whole))?;
        solution.errors.iter().for_each(|error| console.error(&error.clone().about(&whole)));
        Ok((solution, project.inputs))
    }

    /// These options mean nothing for O'While.
    pub(super) fn refuse_without_javascript(&self) -> Result<()> {
        if self.include_dependencies
            || self.all_files
            || self.coarse
            || self.timeout.is_some()
            || self.max_memory.is_some()
        {
            return Err(Error::new(
                "`--include-dependencies`, `--all-files`, `--coarse`, `--timeout` and `--max-memory` apply to JavaScript only",
            ));
        }
        Ok(())
    }
}

/// What an error about the project as a whole names: its only file, or the folder that has them all.
fn common_path(inputs: &[Input]) -> String {
    let has_all = |above: &&Path| inputs.iter().all(|input| Path::new(&input.name).starts_with(above));
    let common = inputs.first().and_then(|first| Path::new(&first.name).ancestors().find(has_all));
    common.and_then(Path::to_str).filter(|path| !path.is_empty()).unwrap_or(".").to_owned()
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}
