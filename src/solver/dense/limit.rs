//! Ascent cannot be told to stop in the middle of a round, and one round can fill all memory. So a
//! limit unwinds out of the solver.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::text::{Error, Result};

pub(super) const MAX_TUPLES: usize = if cfg!(test) { 2_000_000 } else { 50_000_000 };

struct Stopped(String);

/// Runs a solver, and turns a [`stop`] into an error.
pub(crate) fn limited(run: impl FnOnce()) -> Result<()> {
    catch_unwind(AssertUnwindSafe(run)).map_err(|payload| match payload.downcast::<Stopped>() {
        Ok(stopped) => Error::new(format!("the analysis stopped: {}", stopped.0)),
        Err(other) => resume_unwind(other),
    })
}

#[cold]
pub(crate) fn stop(reason: String) -> ! {
    resume_unwind(Box::new(Stopped(reason)))
}
