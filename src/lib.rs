//! A flow analyzer: it says where a value can end up, and why.
//!
//! For a JavaScript or TypeScript project, start with [`scan::Scanner`].
//!
//! The core is the system of *Pretty-big-step-semantics-based Certified Abstract Interpretation* by
//! Martin Bodin, Thomas Jensen and Alan Schmitt. For its language O'While, read a [`Source`], parse it to a
//! [`Program`], and [`analyze`] it or [`run`](run::run) it.

// Test builds go through the rules token by token, to give each a switch.
#![cfg_attr(test, recursion_limit = "2048")]

#[cfg(doctest)]
#[doc = include_str!("../docs/guides/library.md")]
struct ExamplesOfTheManual;

mod base;
#[doc(hidden)]
pub mod cli;
mod facts;
mod graph;
mod js;
mod js_check;
mod load;
mod lsp;
#[cfg(test)]
mod mutated;
mod owhile;
mod policy;
mod query;
mod relations;
mod report;
#[path = "../rules/mod.rs"]
mod rules;
pub mod scan;
mod solver;
mod taint;
#[cfg(test)]
mod testing;
mod text;

pub use owhile::analysis::{Analysis, Flow, Options, PointsTo, Rules, analyze};
pub use owhile::run;
pub use owhile::syntax::Program;
pub use text::{Error, Position, Result, Source};
