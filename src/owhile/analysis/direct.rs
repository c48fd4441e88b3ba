//! Runs the `direct` rules on a program, and reads states off their relations.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

use super::{Analysis, Item, Options, Slot, State, Wanted, Watch, exact};
use crate::base::{Groups, stats};
use crate::facts::{Control, Labels, Node, Site, Value};
use crate::owhile::syntax::{Program, TermId};
use crate::owhile::{Lowered, Moment, Reads, lower, lower_text};
use crate::solver::{
    CompactGraph, Edges, Objects, Solved, about_objects, foresight, points_to, without_unneeded_objects,
};
use crate::text::{Result, Source};

/// Solves a program as far as the sparse graph. Without `points_to`, only bases get their objects.
pub(crate) fn solve(program: &Program, options: &Options, points_to: bool) -> Result<Solved> {
    let solve = || -> Result<Solved> {
        let (mut lowered, known) = start(program, options, Watch::Nowhere)?;
        let objects = known.map_or_else(|| objects(&mut lowered, options, points_to), Ok)?;
        let edges = Edges::solve(lowered.facts.clone(), objects.clone(), options.implicit)?;
        Ok(Solved { labels: lowered.labels, facts: lowered.facts, objects, edges })
    };
    solve().map_err(|error| error.about(program.source.name()))
}

/// All that needs the tree. With `exact`, that includes the objects.
fn start(program: &Program, options: &Options, watch: Watch) -> Result<(Lowered, Option<Objects>)> {
    let reads = if options.exact { Reads::Open } else { Reads::Resolved };
    let mut lowered = stats::timed("lower", || lower(program, watch, reads));
    let objects = options.exact.then(|| exact::refine(program, &mut lowered)).transpose()?;
    Ok((lowered, objects))
}

fn objects(
    Lowered { facts, labels, control, .. }: &mut Lowered,
    options: &Options,
    points_to: bool,
) -> Result<Objects> {
    foresight::check_heap(facts, labels.len())?;
    let needed =
        if points_to { facts } else { &mut without_unneeded_objects(about_objects(facts), labels.len())? };
    let objects = Objects::solve(needed)?;
    if options.strong_updates { objects.refine(needed, labels, control) } else { Ok(objects) }
}

/// No more than `wanted` takes. It frees what only strong updates would read.
fn wanted_objects(lowered: &mut Lowered, options: &Options, wanted: Wanted) -> Result<Objects> {
    if !options.strong_updates {
        lowered.control = Control::default();
        lowered.labels.drop_steps();
    }
    if wanted.points_to || wanted.states != Watch::Nowhere || options.strong_updates {
        return objects(lowered, options, wanted.points_to);
    }
    Objects::of_fields(&lowered.facts, lowered.labels.len(), wanted.has_spare_thread)
}

/// All that it takes to spell out the flows, under options that need no tree.
pub(crate) fn graph_of_text(
    source: &Source,
    options: &Options,
    has_spare_thread: bool,
) -> Result<(Labels, CompactGraph)> {
    let mut lowered = lower_text(source, options.implicit)?;
    let solve = || -> Result<_> {
        let wanted = Wanted { points_to: false, states: Watch::Nowhere, has_spare_thread };
        let objects = wanted_objects(&mut lowered, options, wanted)?;
        let Lowered { facts, labels, .. } = { lowered };
        let graph = CompactGraph::solve(facts, objects, labels.len(), options.implicit)?;
        Ok((labels, graph))
    };
    solve().map_err(|error| error.about(source.name()))
}

/// Each stage frees what the later ones do not need.
pub(super) fn analyze(program: impl Borrow<Program>, options: &Options, wanted: Wanted) -> Result<Analysis> {
    let (mut lowered, known) = start(program.borrow(), options, wanted.states)?;
    let expressions = (wanted.states == Watch::EachStatement)
        .then(|| program.borrow().iter().filter(|(_, term)| term.is_expression()));
    let expressions: Vec<_> =
        expressions.into_iter().flatten().map(|(id, _)| (id, lowered.value(id))).collect();
    drop((program, std::mem::take(&mut lowered.value_of)));
    finish((lowered, known), expressions, options, wanted)
}

/// Goes on from the facts, and from the objects if they are known. The values of `expressions` are wanted too.
pub(super) fn finish(
    (mut lowered, known): (Lowered, Option<Objects>),
    expressions: Vec<(TermId, Value)>,
    options: &Options,
    wanted: Wanted,
) -> Result<Analysis> {
    let (values, has_states) = (lowered.labels.len(), wanted.states != Watch::Nowhere);
    let mut objects = known.map_or_else(|| wanted_objects(&mut lowered, options, wanted), Ok)?;

    let Lowered { labels, moments, facts, .. } = { lowered };
    let holds = Some(std::mem::take(&mut objects.holds)).filter(|_| wanted.points_to).unwrap_or_default();
    let for_states = has_states.then(|| (facts.clone(), objects.clone()));
    let graph = CompactGraph::solve(facts, objects, values, options.implicit)?;
    let points_to = points_to(&holds, graph.stores(), values);
    let (mut before, mut after, mut gives) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    let Some((facts, objects)) = for_states else {
        let flows = graph.sorted_flows(wanted.has_spare_thread)?;
        return Ok(Analysis { labels, flows, points_to, before, after, gives });
    };

    drop(graph);
    let sees =
        Groups::new(values, objects.sees.iter().map(|&(read, site, write)| (read.index(), (site, write))));
    let variables = moments.iter().flat_map(|moment| &moment.variables).map(|&(_, value)| (value,));
    let asked = variables.chain(expressions.iter().map(|&(_, value)| (value,))).collect();
    let (flows, sources) = Edges::solve(facts, objects, options.implicit)?.flows_and_sources(asked)?;
    let reader = StateReader {
        labels: &labels,
        holds: Groups::new(values, holds.iter().map(|&(value, site)| (value.index(), site))),
        sources: Groups::new(values, sources.iter().map(|&(value, node)| (value.index(), node))),
        sees,
    };
    for moment in &moments {
        let states = if moment.is_after { &mut after } else { &mut before };
        states.insert(moment.statement, reader.state(moment));
    }
    gives.extend(expressions.into_iter().map(|(id, value)| (id, reader.items(value))));
    Ok(Analysis { labels, flows, points_to, before, after, gives })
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
        // No run gets to the moment.
        state.retain(|_, items| !items.is_empty());
        for &(site, write) in self.sees.get(moment.value.index()) {
            let cell = state.entry(Slot::Cell(site, self.labels.get(write).name)).or_default();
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
