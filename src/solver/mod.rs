//! Runs the rules, in stages: objects, then the sparse graph, then the flows. A command stops at the
//! last stage that it needs.

mod cells;
mod compact;
pub(crate) mod dense;
pub(crate) mod foresight;
mod islands;
#[cfg(test)]
pub(crate) mod mutation;
mod narrowing;
mod numbering;
mod slices;
mod stages;
mod waves;

pub(crate) use compact::CompactGraph;
pub(crate) use narrowing::{about_objects, without_unneeded_objects};
pub(crate) use slices::sort_flows;
pub(crate) use stages::{Edges, Objects, points_to};

use crate::base::Names;
use crate::facts::{Facts, Labels, Node, Site};

/// A program in any language, solved as far as the sparse graph.
pub(crate) struct Solved {
    pub(crate) labels: Labels,
    pub(crate) facts: Facts,
    pub(crate) objects: Objects,
    pub(crate) edges: Edges,
}

impl Solved {
    pub(crate) fn empty() -> Self {
        let (facts, objects, edges, mut names) = <(_, _, _, Names)>::default();
        // The label of the constants has the first name.
        names.intern("");
        Self { labels: Labels::new(Vec::new(), names.into()), facts, objects, edges }
    }

    pub(crate) fn points_to(&self) -> Vec<(Node, Site)> {
        points_to(&self.objects.holds, self.edges.store.iter().map(|&(_, store)| store), self.labels.len())
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        let starts = self.facts.input.iter().chain(&self.facts.allocates).map(|&(value,)| Node::of(value));
        starts.chain(self.edges.store.iter().map(|&(_, node)| node))
    }
}

/// Joins rule files into one Ascent program. One that is `[resumable]` can be given its rows in waves.
#[cfg(not(test))]
macro_rules! program {
    ($visibility:vis $name:ident, $timed:ident [$($mode:ident)?]: $($source:path),+) => {
        ascent::ascent! {
            #![ds(crate::solver::dense $(: $mode)?)]
            $visibility struct $name;
            $(include_source!($source);)+
        }

        // Reading the clock for each rule in each round is too slow to do always, so `--stats` has a twin.
        ascent::ascent! {
            #![ds(crate::solver::dense $(: $mode)?)]
            #![measure_rule_times]
            $visibility struct $timed;
            $(include_source!($source);)+
        }
    };
}
#[cfg(test)]
use mutation::program;
#[cfg(not(test))]
use program;

/// Runs a program on the given relations, and gives the tuples of those after `=>`.
macro_rules! run {
    ($phase:literal, $plain:ident, $timed:ident $given:tt $(in waves $seeds:tt)? => $($result:ident),+ $(; if $repeats:ident repeat $unchecked:tt)?) => {
        if crate::base::stats::is_on() {
            let program = run!(@one $phase, $timed $given $($seeds)? => $($result)+ $(; $repeats $unchecked)?);
            crate::base::stats::add_rules($phase, &program.relation_sizes_summary(), &program.scc_times_summary());
            ($(program.$result.take(),)+)
        } else {
            let program = run!(@one $phase, $plain $given $($seeds)? => $($result)+ $(; $repeats $unchecked)?);
            ($(program.$result.take(),)+)
        }
    };
    (
        @one $phase:literal, $program:ident { $($relation:ident: $rows:expr),* $(,)? }
        $({ $($seed:ident: $seeds:expr),+ $(,)? })? => $($result:ident)+ $(; $may_repeat:ident [$($unchecked:ident),+])?
    ) => {{
        let mut program = $program::default();
        $(crate::solver::dense::stored!(program.$relation).give($rows);)*
        $($(crate::solver::dense::stored!(program.$unchecked).allow_repeats($may_repeat);)+)?
        crate::solver::dense::keep!(program: $($result),+);
        let run = || {
            for _wave in crate::solver::waves::Wave::all(0 $($(+ $seeds.len())+)?) {
                $($(program.$seed.given = _wave.part_of(&$seeds).to_vec();)+)?
                program.run();
            }
        };
        crate::base::stats::timed($phase, || crate::solver::dense::limited(run))?;
        program
    }};
}
use run;
