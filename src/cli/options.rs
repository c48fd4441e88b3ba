//! The flags that choose an analysis, which several commands share.

use clap::{Args, ValueEnum};

use super::console::Console;
use crate::owhile::analysis::{Options, Rules};
use crate::scan::Listener;
use crate::text::{Error, Result};

#[derive(Args)]
pub(super) struct Refinements {
    /// For O'While: let a field write or `delete` that can only touch one object replace what was there
    #[arg(long)]
    strong_updates: bool,

    /// For O'While: add the flows from guards, and from the base of a field write
    #[arg(long)]
    implicit: bool,

    /// For O'While: let constants decide branches, leave out code after a certain abort, and update recent objects strongly
    #[arg(long)]
    exact: bool,
}

#[derive(Args)]
pub(super) struct RuleOptions {
    /// The rule set
    #[arg(long, value_enum, default_value_t)]
    rules: RuleSet,

    #[command(flatten)]
    refinements: Refinements,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum RuleSet {
    /// The paper's analysis, repaired so that it covers every run
    #[default]
    Direct,
    /// The rules as printed in the paper, which are unsound
    Paper,
}

impl Refinements {
    pub(super) fn options(&self) -> Options {
        Options {
            rules: Rules::Direct,
            strong_updates: self.strong_updates,
            implicit: self.implicit,
            exact: self.exact,
        }
    }
}

impl RuleOptions {
    pub(super) fn is_default(&self) -> bool {
        matches!(self.rules, RuleSet::Direct) && self.refinements.options() == Options::default()
    }

    pub(super) fn refuse_for_javascript(&self) -> Result<()> {
        if matches!(self.rules, RuleSet::Paper) {
            return Err(Error::new("`--rules paper` applies to O'While only"));
        }
        self.refinements.options().refuse_for_javascript()
    }

    pub(super) fn options(&self, console: &Console) -> Result<Options> {
        let RuleSet::Paper = self.rules else { return Ok(self.refinements.options()) };
        let options = Options { rules: Rules::Paper, ..self.refinements.options() };
        options.validate()?;
        let warning = Error::new(
            "the paper's printed rules are unsound: they miss real flows, as in `x = true; y = x`",
        );
        console.warn(&warning.with_hint("`--rules direct` is their repair"));
        Ok(options)
    }
}
