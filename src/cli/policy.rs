//! `eosin policy`, and the flags that choose the policy for other commands.

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::inputs::Input;
use super::output::Destination;
use crate::js::Analyzer;
use crate::policy::Policy;
use crate::report;
use crate::scan::PolicyChoice;

/// Print the policy in force, as TOML
#[derive(Args)]
#[command(after_help = "Example:\n  eosin policy --distrust argv")]
pub(super) struct ShowPolicy {
    /// The project whose eosin.toml applies
    #[arg(default_value = ".")]
    path: PathBuf,

    #[command(flatten)]
    policy: PolicyOptions,

    #[command(flatten)]
    destination: Destination,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Policy (by default the built-in one, with the project's eosin.toml)")]
pub(super) struct PolicyOptions {
    /// Where tainted values come from
    #[arg(long = "source", value_name = "PATTERN", requires = "sinks")]
    sources: Vec<String>,

    /// Where they must not go
    #[arg(long = "sink", value_name = "PATTERN", requires = "sources")]
    sinks: Vec<String>,

    /// What they cannot pass through
    #[arg(long = "sanitizer", value_name = "PATTERN", requires = "sources")]
    sanitizers: Vec<String>,

    /// A TOML file of rules, in place of the built-in ones
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "sinks", "sanitizers"])]
    policy: Option<PathBuf>,

    /// A TOML file that adds to the built-in rules, in place of eosin.toml
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sources", "policy"])]
    config: Option<PathBuf>,

    /// More sets of sources: argv, env, or exports for the parameters of a library's functions
    #[arg(long, value_name = "SETS", value_delimiter = ',', conflicts_with = "sources")]
    distrust: Vec<String>,

    /// Turn on these rules, by their ids
    #[arg(long, value_name = "RULES", value_delimiter = ',', conflicts_with = "sources")]
    enable: Vec<String>,

    /// Turn off these rules, by their ids
    #[arg(long, value_name = "RULES", value_delimiter = ',', conflicts_with = "sources")]
    disable: Vec<String>,
}

impl ShowPolicy {
    pub(super) fn run(self, console: &Console) -> Outcome {
        let (policy, file) = self.policy.choice().load(&self.path, console)?;
        // Only compiling a model shows all its mistakes.
        Analyzer::new(&policy)?;
        let mut output = self.destination.open(&Vec::from_iter(file.as_deref().map(Input::file)))?;
        report::policy::toml(&mut output.writer, &policy, &Policy::standard())?;
        output.finish()
    }
}

impl PolicyOptions {
    pub(super) fn choice(&self) -> PolicyChoice {
        let Self { sources, sinks, sanitizers, policy, config, distrust, enable, disable } = self.clone();
        PolicyChoice { sources, sinks, sanitizers, policy, config, distrust, enable, disable }
    }
}
