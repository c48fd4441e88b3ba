//! Tests of the `eosin` binary, as its users see it.

mod adoption;
mod analyze;
mod cases;
mod certify;
mod check;
mod docs;
mod explain;
mod explorer;
mod facts;
mod files;
mod frameworks;
mod help;
mod independence;
mod javascript;
mod limits;
mod loading;
mod policy;
mod projects;
mod query;
mod released;
mod relevance;
mod requests;
mod run;
mod snapshots;
mod support;
mod taint;
