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
mod javascript;
mod loading;
mod merged;
mod policy;
mod projects;
mod query;
mod relevance;
mod run;
mod snapshots;
mod support;
mod taint;
