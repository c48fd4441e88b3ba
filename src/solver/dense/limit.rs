//! Ascent cannot be told to stop in the middle of a round, and one round can fill all memory. So a
//! limit unwinds out of the solver.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::text::{Error, Result};

pub(crate) const MAX_TUPLES: usize = if cfg!(test) { 2_000_000 } else { 50_000_000 };

/// What a solver may spend before it gives up.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) deadline: Option<Instant>,
    pub(crate) bytes: usize,
    /// Another thread sets it once the answer is no longer wanted.
    pub(crate) cancellation: Option<&'static AtomicBool>,
}

struct Stopped(String);

thread_local! {
    /// What is left for the solver that this thread runs.
    static LEFT: Cell<Budget> = const { Cell::new(Budget::UNLIMITED) };
}

impl Budget {
    pub(crate) const UNLIMITED: Self = Self { deadline: None, bytes: usize::MAX, cancellation: None };
    pub(crate) const CANCELLED: &str = "it was cancelled";

    pub(crate) fn is_cancelled(self) -> bool {
        self.cancellation.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// As [`limited`], but the solver also stops when it has spent this budget.
    pub(crate) fn limit(self, run: impl FnOnce()) -> Result<()> {
        let outer = LEFT.replace(self);
        let outcome = limited(run);
        LEFT.set(outer);
        outcome
    }
}

/// Counts memory against the budget, and looks at the clock.
pub(crate) fn spend(bytes: usize) {
    let left = LEFT.get();
    if left.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
        stop("it ran out of time (`--timeout`)".to_owned());
    }
    if left.is_cancelled() {
        stop(Budget::CANCELLED.to_owned());
    }
    match left.bytes.checked_sub(bytes) {
        Some(bytes) => LEFT.set(Budget { bytes, ..left }),
        None => stop("it ran out of memory (`--max-memory`)".to_owned()),
    }
}

/// For a relation that is gathered from several runs of the rules.
pub(crate) fn check_size(tuples: usize) -> Result<()> {
    if tuples <= MAX_TUPLES { Ok(()) } else { limited(|| too_many_tuples()) }
}

pub(super) fn too_many_tuples() -> ! {
    stop(format!("a relation passed the limit of {MAX_TUPLES} tuples"))
}

/// Runs a solver, and turns a [`stop`] into an error.
pub(crate) fn limited(run: impl FnOnce()) -> Result<()> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|payload| match payload.downcast::<Stopped>() {
        Ok(stopped) => Error::new(format!("the analysis stopped: {}", stopped.0)),
        Err(other) => resume_unwind(other),
    })
}

#[cold]
fn stop(reason: String) -> ! {
    resume_unwind(Box::new(Stopped(reason)))
}
