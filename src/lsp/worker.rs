//! The thread that scans, so that the server can answer meanwhile.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use crossbeam_channel::{Receiver, Sender, unbounded};

use super::diagnostics::Outcome;
use crate::scan::{Goal, Log, Scanner};

/// A process has one server, and that runs one scan at a time.
static IS_STALE: AtomicBool = AtomicBool::new(false);

pub(super) struct Worker {
    jobs: Sender<Scanner>,
    /// One for each job. A scan that was cancelled has none.
    pub(super) outcomes: Receiver<Option<Outcome>>,
    /// The folder that is being scanned.
    pub(super) busy_with: Option<PathBuf>,
}

impl Worker {
    pub(super) fn start() -> Self {
        let ((jobs, waiting), (done, outcomes)) = (unbounded::<Scanner>(), unbounded());
        std::thread::spawn(move || {
            for scanner in waiting {
                let log = Log::default();
                let scanned = scanner.find(Goal::Findings, None, &log);
                let outcome = (!IS_STALE.load(Ordering::Relaxed)).then(|| Outcome::new(scanned, log));
                if done.send(outcome).is_err() {
                    break;
                }
            }
        });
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
