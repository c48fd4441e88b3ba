//! Node names, with either positions or the paper's point paths.

use std::fmt::{self, Display};

use crate::facts::{Labels, Node};
use crate::owhile::analysis::Slot;
use crate::owhile::syntax::{Parents, Program, TermId};
use crate::text::{Error, Result};

/// Paths grow along a sequence, so the output would be quadratic without a limit.
const MAX_PATH_LENGTH: usize = 2000;

pub(crate) struct Spelling<'a> {
    pub(super) labels: &'a Labels,
    paths: Option<Parents<'a>>,
}

impl<'a> Spelling<'a> {
    pub(crate) fn positions(labels: &'a Labels) -> Self {
        Self { labels, paths: None }
    }

    pub(crate) fn paths(labels: &'a Labels, program: &'a Program) -> Result<Self> {
        let parents = Parents::new(program);
        if let Some(term) = parents.deeper_than(MAX_PATH_LENGTH) {
            let message =
                format!("the path of this point is longer than the limit of {MAX_PATH_LENGTH} steps");
            return Err(Error::at(&program.source, program.offset(term), message)
                .with_hint("use `--points position`"));
        }
        Ok(Self { labels, paths: Some(parents) })
    }

    pub(super) fn node(&self, node: Node) -> impl Display {
        fmt::from_fn(move |f| self.write(f, node))
    }

    pub(super) fn write(&self, out: &mut impl fmt::Write, node: Node) -> fmt::Result {
        match &self.paths {
            None => self.labels.write_name(out, node),
            Some(paths) => self.labels.write_name_with(out, node, |out, value| {
                out.write_str(&paths.point_after(TermId(self.labels.point(value))))
            }),
        }
    }

    pub(super) fn slot(&self, slot: Slot) -> String {
        match slot {
            Slot::Variable(variable) => self.labels.names[variable].to_owned(),
            Slot::Cell(site, field) => format!("{}.{}", self.node(Node::of(site)), &self.labels.names[field]),
        }
    }
}
