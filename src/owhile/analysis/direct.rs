//! Runs the `direct` rules on a program, and reads states off their relations.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

use super::{Analysis, Item, Options, Slot, State, Wanted, Watch, exact};
use crate::base::{Groups, stats};
use crate::facts::{Control, Labels, Node, Site, Value};
use crate::owhile::syntax::Program;
use crate::owhile::{Lowered, Moment, Reads, lower};
use crate::solver::{Edges, Flows, Objects, Solved, foresight, without_unneeded_objects};
use crate::text::Result;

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
    let needed = if points_to { facts } else { &mut without_unneeded_objects(facts, labels.len())? };
    let objects = Objects::solve(needed)?;
    if options.strong_updates { objects.refine(needed, labels, control) } else { Ok(objects) }
}

/// Each stage frees what the later ones do not need.
pub(super) fn analyze(program: impl Borrow<Program>, options: &Options, wanted: Wanted) -> Result<Analysis> {
    let (mut lowered, known) = start(program.borrow(), options, wanted.states)?;
    let expressions = (wanted.states == Watch::EachStatement)
        .then(|| program.borrow().iter().filter(|(_, term)| term.is_expression()));
    let expressions: Vec<_> =
        expressions.into_iter().flatten().map(|(id, _)| (id, lowered.value(id))).collect();
    drop((program, std::mem::take(&mut lowered.value_of)));
    if !options.strong_updates {
        lowered.control = Control::default();
    }
    let mut objects = known.map_or_else(|| objects(&mut lowered, options, wanted.points_to), Ok)?;

    let Lowered { labels, moments, facts, .. } = { lowered };
    let (values, has_states) = (labels.len(), wanted.states != Watch::Nowhere);
    let holds = Some(std::mem::take(&mut objects.holds)).filter(|_| wanted.points_to).unwrap_or_default();
    let kept = Objects {
        holds,
        sees: if has_states { objects.sees.clone() } else { Vec::new() },
        ..Objects::default()
    };
    let (edges, objects) = (Edges::solve(facts, objects, options.implicit)?, kept);
    foresight::check_flows(&edges, values)?;
    let points_to = if wanted.points_to { objects.points_to(&edges, values) } else { Vec::new() };
    let (mut before, mut after, mut gives) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
    if !has_states {
        drop(objects);
        let flows = edges.sorted_flows(values, wanted.has_spare_thread)?;
        return Ok(Analysis { labels, flows, points_to, before, after, gives });
    }

    let variables = moments.iter().flat_map(|moment| &moment.variables).map(|&(_, value)| (value,));
    let flows =
        Flows::solve(edges, variables.chain(expressions.iter().map(|&(_, value)| (value,))).collect())?;
    let reader = StateReader {
        labels: &labels,
        holds: Groups::new(values, objects.holds.iter().map(|&(value, site)| (value.index(), site))),
        sources: Groups::new(values, flows.source.iter().map(|&(value, node)| (value.index(), node))),
        sees: Groups::new(
            values,
            objects.sees.iter().map(|&(read, site, write)| (read.index(), (site, write))),
        ),
    };
    for moment in &moments {
        let states = if moment.is_after { &mut after } else { &mut before };
        states.insert(moment.statement, reader.state(moment));
    }
    gives.extend(expressions.into_iter().map(|(id, value)| (id, reader.items(value))));
    Ok(Analysis { labels, flows: flows.flow, points_to, before, after, gives })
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
