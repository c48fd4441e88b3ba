//! `eosin policy`, and the flags that choose the policy for other commands.

use std::path::{Path, PathBuf};

use clap::Args;

use super::Outcome;
use super::console::Console;
use super::inputs::Input;
use super::output::Destination;
use super::places::{Relative, folder_of};
use crate::js::Analyzer;
use crate::policy::{Pattern, Policy};
use crate::report;
use crate::text::Result;

const CONFIGURATION: &str = "eosin.toml";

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

#[derive(Args)]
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
        let (policy, file) = self.policy.load(&self.path, console)?;
        // Only compiling a model shows all its mistakes.
        Analyzer::new(&policy)?;
        let mut output = self.destination.open(&Vec::from_iter(file.as_deref().map(Input::file)))?;
        report::policy::toml(&mut output.writer, &policy, &Policy::standard())?;
        output.finish()
    }
}

impl PolicyOptions {
    /// The policy for the project at `path`, and the file that it was read from.
    pub(super) fn load(&self, path: &Path, console: &Console) -> Result<(Policy, Option<PathBuf>)> {
        if !self.sources.is_empty() {
            let parse =
                |texts: &[String]| texts.iter().map(|text| Pattern::parse(text, None)).collect::<Result<_>>();
            return Ok((
                Policy::standard().with_patterns(
                    parse(&self.sources)?,
                    parse(&self.sinks)?,
                    parse(&self.sanitizers)?,
                ),
                None,
            ));
        }
        let (mut policy, file) = match &self.policy {
            Some(file) => (Policy::standard(), Some(file.clone())),
            None => (Policy::built_in(), self.config.clone().or_else(|| configuration(path))),
        };
        if let Some(file) = &file {
            policy.add(&Input::file(file).read(|warning| console.warn(&warning))?)?;
        }
        self.distrust.iter().try_for_each(|name| policy.distrust(name))?;
        self.enable.iter().try_for_each(|id| policy.turn(id, true))?;
        self.disable.iter().try_for_each(|id| policy.turn(id, false))?;
        Ok((policy, file))
    }
}

/// The nearest one at or above `path`, as far up as the root of its repository, or else the current folder.
fn configuration(path: &Path) -> Option<PathBuf> {
    let (folder, here, top) = (folder_of(path), folder_of(Path::new(".")), Relative::in_project(path));
    let above = folder.ancestors().take_while(|above| above.starts_with(top.base()));
    let found = above.map(|above| above.join(CONFIGURATION)).find(|file| file.is_file())?;
    Some(found.strip_prefix(&here).map_or(found.clone(), Path::to_owned))
}
