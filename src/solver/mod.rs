//! Runs the rules, in stages: objects, then the sparse graph, then the flows. A command stops at the
//! last stage that it needs.

mod cells;
pub(crate) mod dense;
#[cfg(test)]
pub(crate) mod mutation;
pub(crate) mod paper;
mod stages;

pub(crate) use stages::{Edges, Flows, Objects, without_unneeded_objects};

use crate::facts::{Facts, Labels, Node};

/// A program in any language, solved as far as the sparse graph.
pub(crate) struct Solved {
    pub(crate) labels: Labels,
    pub(crate) facts: Facts,
    pub(crate) objects: Objects,
    pub(crate) edges: Edges,
}

impl Solved {
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        let starts = self.facts.input.iter().chain(&self.facts.allocates).map(|&(value,)| Node::of(value));
        starts.chain(self.edges.store.iter().map(|&(_, node)| node))
    }
}

/// Joins rule files into one Ascent program.
#[cfg(not(test))]
macro_rules! program {
    ($visibility:vis $name:ident: $($source:path),+) => {
        ascent::ascent! {
            #![ds(crate::solver::dense)]
            $visibility struct $name;
            $(include_source!($source);)+
        }
    };
}
#[cfg(test)]
use mutation::program;
#[cfg(not(test))]
use program;
