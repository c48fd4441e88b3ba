//! The analysis of JavaScript, as a row of small Ascent programs. Each takes plain facts and gives plain facts.
//!
//! 1. `call_graph/` finds who calls whom, and `presumptions.rs` what to take where no value is seen to arrive.
//! 2. `marks/` finds the sources, sinks and sanitizers, and the handlers that share a request.
//! 3. `taint/` follows the sources to the sinks, and `content/` says how much harm each value can still do.
//!
//! `export.rs` takes the place of the last two for the commands that show flows, and not findings.
//! `middleware.rs` adds what only queries ask about routes.

pub(crate) mod call_graph;
pub(crate) mod cells;
pub(crate) mod content;
pub(crate) mod export;
pub(crate) mod marks;
pub(crate) mod middleware;
pub(crate) mod presumptions;
pub(crate) mod taint;
