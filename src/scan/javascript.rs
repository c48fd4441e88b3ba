//! The settings for a JavaScript project, and its analysis.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::listener::Listener;
use crate::js::{Analyzer, Budget, Solution};
use crate::load::{Input, Project, Unsaved, Wanted};
use crate::text::{Error, Result};

#[derive(Clone, Debug, Default)]
pub(crate) struct JsOptions {
    pub(crate) include_dependencies: bool,
    pub(crate) all_files: bool,
    pub(crate) timeout: Option<Duration>,
    /// In MiB.
    pub(crate) max_memory: Option<u32>,
    /// It has no effect.
    pub(crate) coarse: bool,
    pub(crate) unsaved: Unsaved,
    /// The texts of those files are old, and the listener will have new ones.
    pub(crate) waits_for_unsaved: bool,
    pub(crate) cancellation: Option<&'static AtomicBool>,
}

impl JsOptions {
    pub(crate) fn project<'c>(&'c self, inputs: Vec<Input>, listener: &'c dyn Listener) -> Project<'c> {
        let wanted = Wanted { dependencies: self.include_dependencies, all_files: self.all_files };
        let project = Project::new(inputs, wanted, &self.unsaved, |warning| listener.warn(warning));
        if self.waits_for_unsaved { project.waiting_for(|| listener.wait_for_unsaved()) } else { project }
    }

    pub(crate) fn budget(&self) -> Budget {
        let deadline = Instant::now().checked_add(self.timeout.unwrap_or(Duration::from_secs(600)));
        let bytes = (self.max_memory.unwrap_or(4096) as usize).saturating_mul(1 << 20);
        Budget { deadline, bytes, cancellation: self.cancellation }
    }

    /// Analyses the files and all that they import. Gives the files too.
    pub(crate) fn analyze(
        &self,
        inputs: Vec<Input>,
        analyzer: Analyzer,
        listener: &dyn Listener,
    ) -> Result<(Solution, Vec<Input>)> {
        let whole = common_path(&inputs);
        let mut project = self.project(inputs, listener);
        let solution = analyzer.analyze(&mut project, &self.budget()).map_err(|error| error.about(&whole))?;
        solution.errors.iter().for_each(|error| listener.error(&error.clone().about(&whole)));
        Ok((solution, project.inputs))
    }

    /// These options mean nothing for O'While.
    pub(crate) fn refuse_without_javascript(&self) -> Result<()> {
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
