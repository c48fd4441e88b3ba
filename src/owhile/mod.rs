//! The paper's half: O'While's syntax and facts, its runs, its analysis, and the checks of the one against the other.

pub(crate) mod analysis;
pub(crate) mod check;
pub(crate) mod explain;
mod lower;
pub(crate) mod monitor;
pub mod run;
pub(crate) mod syntax;

pub(crate) use lower::{Lowered, Moment, Reads, Watch, label, lower, lower_text};
