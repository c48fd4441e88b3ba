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
    /// The id of a rule, or the kind of a note. Without one, all rules are listed
    name: Option<String>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    policy: PolicyOptions,
}

impl Rule {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let (policy, file) = self.policy.choice().load(Path::new("."), console)?;
        let mut output = self.destination.open(&Vec::from_iter(file.as_deref().map(Input::file)))?;
        let (out, palette) = (&mut output.writer, output.palette);
        match self.name.as_deref().map(|name| (policy.index_of(name), rule::about_note(name))) {
            None => rule::list(out, &policy)?,
            Some((Err(_), Some(section))) => rule::markdown(out, palette, section)?,
            Some((index, _)) => rule::page(out, palette, &policy.rules[index?])?,
        }
        output.finish()
    }
}
