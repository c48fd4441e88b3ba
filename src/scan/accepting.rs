//! Marks the findings that a comment, a baseline or an earlier revision accepts.

use std::path::Path;

use super::findings::{Goal, Scanned};
use super::history::Revision;
use super::listener::{Listener, Log};
use super::places::Relative;
use super::scanner::Scanner;
use crate::js::record::Runs;
use crate::load::{Input, folder_of};
use crate::policy::Policy;
use crate::taint::{Acceptance, Baseline, Finding, Identity, Ignore};
use crate::text::{Error, Result, count};

impl Scanner {
    /// A scan, with all that is accepted marked so.
    pub(crate) fn find(&self, goal: Goal, runs: Option<&Runs>, listener: &dyn Listener) -> Result<Scanned> {
        // A mistake in these should not wait for the scan.
        let baseline = self.baseline.as_deref().map(|file| read_baseline(file, listener)).transpose()?;
        let revision = self.since.as_deref().map(|name| Revision::find(name, &self.paths)).transpose()?;
        let mut scanned = self.run(goal, runs, listener)?;
        scanned.accept_by_comments(listener);
        if let Some((baseline, file)) = baseline.zip(self.baseline.as_deref()) {
            scanned.accept_by_baseline(baseline, file, listener);
        }
        if let Some(revision) = revision.flatten().filter(|_| scanned.open().next().is_some()) {
            let (mut earlier, relative) =
                (self.findings_at(&revision, &scanned, listener)?, Relative::to(revision.root().to_owned()));
            for finding in scanned.scan.findings.iter_mut().filter(|finding| finding.accepted.is_none()) {
                let is_old = earlier.take(&identity(finding, &scanned.policy, &relative));
                finding.accepted = is_old.then_some(Acceptance::History);
            }
        }
        Ok(scanned)
    }

    /// It scans a copy of the revision with today's policy, and names the files as they are named today.
    fn findings_at(&self, revision: &Revision, now: &Scanned, listener: &dyn Listener) -> Result<Baseline> {
        let (copy, renamed) = (revision.copy()?, revision.renamed()?);
        let mut then = self.clone();
        then.paths = self.paths.iter().map(|path| copy.path_of(path, &renamed)).collect();
        then.paths.retain(|path| path.exists());
        if then.paths.is_empty() {
            return Ok(Baseline::default());
        }
        let (log, policy_file) =
            (Log::default(), now.policy_file.as_deref().map(|file| copy.path_of(file, &renamed)));
        let mut scanned = then.run_with((now.policy.clone(), policy_file), Goal::Findings, None, &log)?;
        scanned.accept_by_comments(&log);
        // A folder with no program yet is no fault of the revision.
        if let Some(error) = log.errors.take().first().filter(|_| scanned.files > 0) {
            let file = Relative::to(copy.root().to_owned()).name(error.file().unwrap_or("."));
            let message =
                format!("the scan of `{}` was incomplete, so an old finding may count as new", revision.name);
            listener.warn(&Error::new(message).with_hint(format!("in {file}: {}", error.message())));
        }
        let relative = Relative::to(copy.root().to_owned());
        let today = |finding| {
            let old = identity(finding, &scanned.policy, &relative);
            Identity { file: renamed.get(&old.file).cloned().unwrap_or(old.file), ..old }
        };
        Ok(scanned.open().map(today).collect())
    }
}

impl Scanned {
    pub(crate) fn open(&self) -> impl Iterator<Item = &Finding> {
        self.scan.findings.iter().filter(|finding| finding.accepted.is_none())
    }

    /// Accepts all findings, and gives the baseline that would do so from this file.
    pub(crate) fn accept_all(&mut self, file: &Path) -> Baseline {
        let relative = Relative::to(folder_of(file));
        let open = self.scan.findings.iter_mut().filter(|finding| finding.accepted.is_none());
        let accept = |finding: &mut Finding| {
            finding.accepted = Some(Acceptance::Baseline);
            identity(finding, &self.policy, &relative)
        };
        open.map(accept).collect()
    }

    pub(super) fn accept_by_comments(&mut self, listener: &dyn Listener) {
        let warnings = Ignore::apply(&self.scan.ignores, &mut self.scan.findings, &self.policy);
        warnings.iter().for_each(|warning| listener.warn(warning));
    }

    fn accept_by_baseline(&mut self, mut accepted: Baseline, file: &Path, listener: &dyn Listener) {
        let relative = Relative::to(folder_of(file));
        for finding in self.scan.findings.iter_mut().filter(|finding| finding.accepted.is_none()) {
            let identity = identity(finding, &self.policy, &relative);
            if accepted.take(&identity) {
                finding.accepted = Some(Acceptance::Baseline);
            } else if accepted.may_have_meant(&identity) {
                let message = "the baseline does not say which of the equal lines in this file it accepts, so another may be the new one";
                let warning = Error::at(&finding.sink().source, finding.sink().offset(), message);
                listener.warn(&warning.with_hint("`--write-baseline` records the route or function of each"));
            }
        }
        if accepted.left() > 0 {
            let warning = Error::in_file(
                &file.to_string_lossy(),
                format!("the baseline has {} that this scan did not find", count(accepted.left(), "finding")),
            );
            listener.warn(&warning.with_hint("`--write-baseline` drops what is fixed"));
        }
    }
}

fn read_baseline(file: &Path, listener: &dyn Listener) -> Result<Baseline> {
    Baseline::parse(&Input::file(file).read(|warning| listener.warn(&warning))?)
}

fn identity(finding: &Finding, policy: &Policy, relative: &Relative) -> Identity {
    Identity::new(finding, policy, relative.name(finding.sink().source.name()))
}
