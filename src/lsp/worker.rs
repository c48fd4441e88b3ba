//! The thread that scans, so that the server can answer meanwhile.
//!
//! After a scan it begins the next one at once, and reads all files but the open ones. It then waits for their text.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::diagnostics::Outcome;
use crate::load::{Fingerprint, Unsaved, spelled_out};
use crate::report::notes::Note;
use crate::scan::{Goal, Listener, Log, Scanned, Scanner};
use crate::text::{Error, Result};

/// A process has one server, and that runs one scan at a time.
static IS_STALE: AtomicBool = AtomicBool::new(false);

pub(super) struct Worker {
    jobs: Sender<Scanner>,
    /// One for each job. A scan that was cancelled has none.
    pub(super) outcomes: Receiver<Option<Outcome>>,
    /// The folder that is being scanned.
    pub(super) busy_with: Option<PathBuf>,
}

/// A scan that has begun before it was asked for.
struct HeadStart<'h> {
    scanner: &'h Scanner,
    before: Fingerprint,
    jobs: &'h Receiver<Scanner>,
    /// The job that it has waited for, and whether it could serve that.
    job: RefCell<Option<Scanner>>,
    fits: Cell<bool>,
    log: Log,
}

impl Worker {
    pub(super) fn start() -> Self {
        let ((jobs, waiting), (done, outcomes)) = (unbounded(), unbounded());
        std::thread::spawn(move || work(&waiting, &done));
        Self { jobs, outcomes, busy_with: None }
    }

    pub(super) fn scan(&mut self, mut scanner: Scanner) {
        IS_STALE.store(false, Ordering::Relaxed);
        scanner.javascript.cancellation = Some(&IS_STALE);
        self.busy_with = scanner.paths.first().cloned();
        // If the thread is gone, `outcomes` says so.
        let _ = self.jobs.send(scanner);
    }

    pub(super) fn cancel(&self) {
        IS_STALE.store(true, Ordering::Relaxed);
    }

    /// The scan may also have been cancelled just after its end.
    pub(super) fn is_stale(&self) -> bool {
        IS_STALE.load(Ordering::Relaxed)
    }
}

/// It ends with the server.
fn work(jobs: &Receiver<Scanner>, done: &Sender<Option<Outcome>>) -> Option<()> {
    let finish = |scanned, log| {
        done.send((!IS_STALE.load(Ordering::Relaxed)).then(|| Outcome::new(scanned, log))).ok()
    };
    let mut job = jobs.recv().ok()?;
    loop {
        let log = Log::default();
        finish(job.find(Goal::Findings, None, &log), log)?;
        job = loop {
            match HeadStart::run(job, jobs) {
                (Some(next), Some((scanned, log))) => job = finish(scanned, log).map(|()| next)?,
                (next, _) => break next.or_else(|| jobs.recv().ok())?,
            }
        };
    }
}

impl HeadStart<'_> {
    /// Gives the next job if it has come, and its result if the head start could be used.
    fn run(mut last: Scanner, jobs: &Receiver<Scanner>) -> (Option<Scanner>, Option<(Result<Scanned>, Log)>) {
        last.javascript.waits_for_unsaved = true;
        let (job, fits, log) = Default::default();
        let start = HeadStart { scanner: &last, before: fingerprint(&last), jobs, job, fits, log };
        let scanned = last.find(Goal::Findings, None, &start);
        (start.job.take(), start.fits.get().then_some((scanned, start.log)))
    }
}

impl Listener for HeadStart<'_> {
    fn warn(&self, warning: &Error) {
        self.log.warn(warning);
    }

    fn error(&self, error: &Error) {
        self.log.error(error);
    }

    fn gaps(&self, notes: &[Note]) {
        self.log.gaps(notes);
    }

    fn wait_for_unsaved(&self) -> Option<Unsaved> {
        let job = self.jobs.recv().ok()?;
        let (open, texts) = (&self.scanner.javascript.unsaved, job.javascript.unsaved.clone());
        let has_same_files = job.paths == self.scanner.paths && texts.keys().eq(open.keys());
        self.fits.set(has_same_files && fingerprint(self.scanner) == self.before);
        self.job.replace(Some(job));
        self.fits.get().then_some(texts)
    }
}

fn fingerprint(scanner: &Scanner) -> Fingerprint {
    let open = &scanner.javascript.unsaved;
    // Following the links of every path would take too long.
    let is_open = |path: &Path| {
        open.keys().any(|own| own.file_name() == path.file_name()) && open.contains_key(&spelled_out(path))
    };
    Fingerprint::of(&scanner.paths[0], is_open)
}
