//! Runs the rules, in stages: objects, then the sparse graph, then the flows. A command stops at the
//! last stage that it needs.

mod cells;
pub(crate) mod dense;
#[cfg(test)]
pub(crate) mod mutation;
pub(crate) mod paper;
mod stages;

pub(crate) use stages::{Edges, Flows, Objects, without_unneeded_objects};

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
