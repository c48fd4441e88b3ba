//! The analysis of `--exact`: an abstract interpreter that has a state at each point, and that knows constants.
//!
//! It decides which statements can complete, and which writes each read can see. `graph.rs` and `flows.rs` then
//! make the flows from that, as they do for the plain analysis.

pub(crate) mod data;
pub(crate) mod expressions;
pub(crate) mod statements;
