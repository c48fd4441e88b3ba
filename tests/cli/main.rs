//! Tests of the `eosin` binary, as its users see it.

mod analyze;
mod cases;
mod check;
mod docs;
mod explain;
mod facts;
mod files;
mod query;
mod run;
mod javascript;
mod support;
mod taint;
