//! The paper's four annotations, each built on the one before.

mod dependencies;
mod flows;
mod inputs_read;
mod last_modified;
mod trace;

pub use dependencies::Dependencies;
pub use flows::Flows;
pub(crate) use inputs_read::InputsRead;
pub use last_modified::LastModified;
pub use trace::Trace;

use super::Layer;

/// τ and M.
pub type WithLastModified = Layer<Trace, LastModified>;

/// τ, M and d.
pub type WithDependencies = Layer<WithLastModified, Dependencies>;

/// τ, M, d and Δ: the fully instrumented semantics.
pub type WithFlows = Layer<WithDependencies, Flows>;

impl WithFlows {
    /// All four passes, on this trace. The default has one that only counts.
    pub fn on(trace: Trace) -> Self {
        let mut passes = Self::default();
        passes.below.below.below = trace;
        passes
    }

    /// The pass τ.
    pub fn trace(&self) -> &Trace {
        &self.below.below.below
    }

    /// The pass M.
    pub fn last_modified(&self) -> &LastModified {
        &self.below.below.above
    }
}
