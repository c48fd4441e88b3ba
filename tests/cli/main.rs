//! Tests of the `eosin` binary, as its users see it.

mod analyze;
mod cases;
mod check;
mod docs;
mod facts;
mod files;
mod run;
mod support;
