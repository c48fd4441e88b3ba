//! What to scan, and how.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::javascript::JsOptions;
use super::policy::PolicyChoice;
use crate::load::{Language, spelled_out};
use crate::owhile::analysis::Options;

/// A project, and the settings for it. Each setting does what the flag of `eosin taint` with its name does.
///
/// With none, it uses the built-in rules and the project's `eosin.toml`. Nothing is read before
/// [`scan`](Self::scan) or [`query`](Self::query) is called, and each call reads the files anew.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scanner {
    /// There is at least one.
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) language: Option<Language>,
    pub(crate) exclude: Vec<String>,
    pub(crate) policy: PolicyChoice,
    pub(crate) baseline: Option<PathBuf>,
    pub(crate) since: Option<String>,
    pub(crate) javascript: JsOptions,
    pub(crate) owhile: Options,
    /// For O'While programs.
    pub(crate) threads: usize,
}

impl Scanner {
    /// For a folder or a file.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            paths: vec![path.into()],
            language: None,
            exclude: Vec::new(),
            policy: PolicyChoice::default(),
            baseline: None,
            since: None,
            javascript: JsOptions::default(),
            owhile: Options::default(),
            threads: 1,
        }
    }

    /// Uses the rules of this file in place of the built-in ones.
    pub fn policy(mut self, file: impl Into<PathBuf>) -> Self {
        self.policy.policy = Some(file.into());
        self
    }

    /// Adds this file to the built-in rules, in place of `eosin.toml`.
    pub fn config(mut self, file: impl Into<PathBuf>) -> Self {
        self.policy.config = Some(file.into());
        self
    }

    /// Adds a set of sources: `argv`, `env` or `exports`.
    pub fn distrust(mut self, sources: impl Into<String>) -> Self {
        self.policy.distrust.push(sources.into());
        self
    }

    /// Turns on a rule that the policy has turned off.
    pub fn enable(mut self, rule: impl Into<String>) -> Self {
        self.policy.enable.push(rule.into());
        self
    }

    /// Turns a rule off.
    pub fn disable(mut self, rule: impl Into<String>) -> Self {
        self.policy.disable.push(rule.into());
        self
    }

    /// Leaves out files, as a line of `.gitignore` would.
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.exclude.push(glob.into());
        self
    }

    /// Leaves out the findings that this baseline has.
    pub fn baseline(mut self, file: impl Into<PathBuf>) -> Self {
        self.baseline = Some(file.into());
        self
    }

    /// Leaves out the findings that were there when the current branch left this revision. It runs `git`.
    pub fn since(mut self, revision: impl Into<String>) -> Self {
        self.since = Some(revision.into());
        self
    }

    /// Stops the analysis of JavaScript after this time. The report then has an error, and what was found so far.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.javascript.timeout = Some(timeout);
        self
    }

    /// Takes this text for a file of JavaScript or TypeScript, in place of what is on the disk.
    pub fn unsaved(mut self, file: impl AsRef<Path>, text: impl Into<String>) -> Self {
        self.javascript.unsaved.insert(spelled_out(file.as_ref()), text.into());
        self
    }
}
