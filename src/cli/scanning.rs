//! The flags that say what to scan.

use std::path::PathBuf;

use clap::Args;

use super::batch::Jobs;
use super::inputs::Reading;
use super::options::Refinements;
use super::policy::PolicyOptions;
use super::project::ProjectOptions;
use crate::scan::Scanner;

/// For `taint`, `entries` and `unmodelled`.
#[derive(Args)]
pub(super) struct Scanning {
    /// Files, folders, or - for standard input
    #[arg(default_value = ".", value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,

    #[command(flatten)]
    refinements: Refinements,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    project: ProjectOptions,
}

/// For `query`, `explain` and `facts`.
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

/// Which files and which rules.
#[derive(Args)]
pub(super) struct Selection {
    /// Leave out files, as a line of .gitignore would. One that others import is still followed
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,

    #[command(flatten)]
    policy: PolicyOptions,
}

impl Scanning {
    pub(super) fn scanner(&self) -> Scanner {
        self.selection.apply(Scanner {
            paths: self.paths.clone(),
            language: self.reading.language,
            javascript: self.project.options(),
            owhile: self.refinements.options(),
            threads: self.jobs.threads(),
            ..Scanner::new(".")
        })
    }
}

impl Subject {
    pub(super) fn scanner(&self) -> Scanner {
        Scanner {
            language: self.reading.language,
            javascript: self.project.options(),
            owhile: self.refinements.options(),
            ..Scanner::new(&self.path)
        }
    }
}

impl Selection {
    pub(super) fn apply(&self, scanner: Scanner) -> Scanner {
        Scanner { exclude: self.exclude.clone(), policy: self.policy.choice(), ..scanner }
    }
}
