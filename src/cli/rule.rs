//! `eosin rule`

use std::path::Path;

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::inputs::Input;
use super::output::Destination;
use super::policy::PolicyOptions;
use crate::report::rule;

/// Explain a rule: what it finds, why that matters, and how to fix it
#[derive(Args)]
#[command(after_help = "Example:\n  eosin rule sql-injection")]
pub(super) struct Rule {
    /// The id of a rule. Without one, all are listed
    name: Option<String>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    policy: PolicyOptions,
}

impl Rule {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let (policy, file) = self.policy.choice().load(Path::new("."), console)?;
        let index = self.name.as_deref().map(|id| policy.index_of(id)).transpose()?;
        let mut output = self.destination.open(&Vec::from_iter(file.as_deref().map(Input::file)))?;
        match index {
            Some(index) => rule::page(&mut output.writer, output.palette, &policy.rules[index])?,
            None => rule::list(&mut output.writer, &policy)?,
        }
        output.finish()
    }
}
