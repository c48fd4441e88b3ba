//! `eosin lsp`

use std::path::PathBuf;

use clap::Args;

use super::Outcome;
use super::project::ProjectOptions;
use super::scanning::Selection;
use crate::scan::Scanner;

/// Show findings in an editor, as a language server on standard input and output
#[derive(Args)]
#[command(after_help = "Example:\n  eosin lsp --exclude legacy/")]
pub(super) struct Lsp {
    /// Show only the findings that this file does not have
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Has no effect. Some editors pass it to every server
    #[arg(long, hide = true)]
    stdio: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    project: ProjectOptions,
}

impl Lsp {
    pub(super) fn run(self) -> Outcome {
        let scanner =
            Scanner { baseline: self.baseline, javascript: self.project.options(), ..Scanner::new(".") };
        Ok(crate::lsp::serve(self.selection.apply(scanner))?)
    }
}
