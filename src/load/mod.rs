//! A project on disk, loaded as its own tools would load it, with nothing installed or built.

mod aliases;
mod computed;
mod disk;
mod exports;
mod fingerprint;
mod input;
mod installed;
mod json;
mod ledger;
mod line;
mod package;
mod probe;
mod project;
mod resolve;
mod tsconfig;
mod unbuilt;
mod walk;
mod workspace;

pub(crate) use disk::{folder_of, repository_of, spelled_out};
pub(crate) use fingerprint::Fingerprint;
pub(crate) use input::{Input, Language};
pub(crate) use ledger::has_been_read;
pub(crate) use line::Line;
pub(crate) use project::{Project, Unsaved, Wanted};
pub(crate) use walk::walk;
