//! Runs the `direct` rules on a program, and reads states off their relations.

use std::collections::{BTreeMap, BTreeSet};

use super::{Analysis, Item, Options, Slot, State, Wanted, Watch};
use crate::base::Groups;
use crate::facts::{Labels, Node, Site, Value};
use crate::owhile::syntax::Program;
use crate::owhile::{Lowered, Moment, lower};
use crate::solver::{Edges, Flows, Objects, without_unneeded_objects};
use crate::text::Result;

/// A program solved as far as the sparse graph.
pub(crate) struct Sparse {
    pub(crate) lowered: Lowered,
    pub(crate) objects: Objects,
    pub(crate) edges: Edges,
}

impl Sparse {
    pub(crate) fn new(program: &Program, options: &Options, wanted: Wanted) -> Result<Self> {
        let lowered = lower(program, wanted.states);
        let Lowered { facts, labels, control, .. } = &lowered;
        let needed = if wanted.points_to { facts } else { &without_unneeded_objects(facts, labels.len())? };
        let mut objects = Objects::solve(needed)?;
        if options.strong_updates {
            objects = objects.refine(needed, labels, control)?;
        }
        let edges = Edges::solve(facts, &objects, options.implicit)?;
        Ok(Self { lowered, objects, edges })
    }
}

pub(super) fn analyze(program: &Program, options: &Options, wanted: Wanted) -> Result<Analysis> {
    let Sparse { lowered, objects, edges } = Sparse::new(program, options, wanted)?;
    let values = lowered.labels.len();
    let points_to = if wanted.points_to { objects.points_to(&edges, values) } else { Vec::new() };

    let expressions =
        program.iter().filter(|(_, term)| wanted.states == Watch::EachStatement && term.is_expression());
    let expressions: Vec<_> = expressions.map(|(id, _)| (id, lowered.value(id))).collect();
    let variables = lowered.moments.iter().flat_map(|moment| &moment.variables).map(|&(_, value)| (value,));
    let flows =
        Flows::solve(edges, variables.chain(expressions.iter().map(|&(_, value)| (value,))).collect())?;

    let (mut before, mut after, mut gives) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    if wanted.states != Watch::Nowhere {
        let reader = StateReader {
            labels: &lowered.labels,
            holds: Groups::new(values, objects.holds.iter().map(|&(value, site)| (value.index(), site))),
            sources: Groups::new(values, flows.source.iter().map(|&(value, node)| (value.index(), node))),
            sees: Groups::new(
                values,
                objects.sees.iter().map(|&(read, site, write)| (read.index(), (site, write))),
            ),
        };
        for moment in &lowered.moments {
            let states = if moment.is_after { &mut after } else { &mut before };
            states.insert(moment.statement, reader.state(moment));
        }
        gives.extend(expressions.into_iter().map(|(id, value)| (id, reader.items(value))));
    }
    Ok(Analysis { labels: lowered.labels, flows: flows.flow, points_to, before, after, gives })
}

struct StateReader<'l> {
    labels: &'l Labels,
    holds: Groups<Site>,
    sources: Groups<Node>,
    sees: Groups<(Site, Value)>,
}

impl StateReader<'_> {
    fn state(&self, moment: &Moment) -> State {
        let mut state: State =
            moment.variables.iter().map(|&(name, value)| (Slot::Variable(name), self.items(value))).collect();
        for &(site, write) in self.sees.get(moment.value.index()) {
            let cell = state.entry(Slot::Cell(site, self.labels[write].name)).or_default();
            cell.extend(self.sites(write).chain([Item::Dep(Node::field(site, write))]));
        }
        state
    }

    fn items(&self, value: Value) -> BTreeSet<Item> {
        self.sites(value).chain(self.sources.get(value.index()).iter().copied().map(Item::Dep)).collect()
    }

    fn sites(&self, value: Value) -> impl Iterator<Item = Item> {
        self.holds.get(value.index()).iter().copied().map(Item::Loc)
    }
}
