//! The Ascent programs of the `direct` analysis, and the relations that pass between them.

use std::mem::take;

use super::cells::{Cells, Version};
use super::{program, run};
use crate::base::Groups;
use crate::facts::{Control, Facts, Field, Labels, Node, Order, Site, Value};
use crate::rules::{demand, facts, flows, graph, heap, implicit, objects, strong, waves};
use crate::text::Result;

program!(DemandRules, TimedDemandRules [resumable]: facts::facts, demand::demand, waves::of_demand);
program!(ObjectRules, TimedObjectRules [resumable]: facts::facts, objects::objects, heap::heap, strong::versions, waves::of_objects);
program!(ReplacementRules, TimedReplacementRules []: strong::replacements);
program!(GraphRules, TimedGraphRules []: facts::facts, graph::graph, implicit::implicit);
program!(FlowRules, TimedFlowRules [resumable]: flows::flows, waves::of_flows);

/// The result of `rules/objects.rs`.
#[derive(Clone, Default)]
pub(crate) struct Objects {
    pub(crate) holds: Vec<(Value, Site)>,
    pub(crate) stores: Vec<(Site, Field, Value, Order)>,
    pub(crate) loads: Vec<(Site, Field, Value, Order)>,
    pub(crate) sees: Vec<(Value, Site, Value)>,
}

/// The result of `rules/graph.rs`.
#[derive(Clone, Default)]
pub(crate) struct Edges {
    pub(crate) origin: Vec<(Node, Value)>,
    pub(crate) feeds: Vec<(Value, Value)>,
    pub(crate) enters: Vec<(Value, Value)>,
    pub(crate) store: Vec<(Value, Node)>,
}

/// The result of `rules/flows.rs`.
pub(crate) struct Flows {
    pub(crate) flow: Vec<(Node, Node)>,
    pub(crate) source: Vec<(Value, Node)>,
}

/// The facts about objects, without the moves that `rules/demand.rs` finds of no use to any field access.
pub(crate) fn without_unneeded_objects(facts: &mut Facts, values: usize) -> Result<Facts> {
    let demanded;
    (demanded, facts.copies, facts.assigns) = run!("demand", DemandRules, TimedDemandRules {
        copies: take(&mut facts.copies),
        assigns: take(&mut facts.assigns),
    } in waves { reads: facts.reads, writes: facts.writes, deletes: facts.deletes } => needed, copies, assigns);
    let mut needed = vec![false; values];
    demanded.into_iter().for_each(|(value,)| needed[value.index()] = true);
    let wanted =
        |moves: &[(Value, Value)]| moves.iter().copied().filter(|(_, to)| needed[to.index()]).collect();
    let write = |&(write, base, field, value, order): &(_, _, _, Value, _)| {
        (write, base, field, if needed[value.index()] { value } else { Value::CONSTANT }, order)
    };
    Ok(Facts {
        allocates: facts.allocates.clone(),
        copies: wanted(&facts.copies),
        assigns: wanted(&facts.assigns),
        reads: facts.reads.clone(),
        writes: facts.writes.iter().map(write).collect(),
        deletes: facts.deletes.clone(),
        in_loop: facts.in_loop.clone(),
        looks: facts.looks.clone(),
        ..Facts::default()
    })
}

impl Objects {
    /// The rules only borrow the facts.
    pub(crate) fn solve(facts: &mut Facts) -> Result<Self> {
        Self::with_cells(facts, Cells::default())
    }

    /// Picks the strong updates from this plain result, and solves afresh with them.
    pub(crate) fn refine(self, facts: &mut Facts, labels: &Labels, control: &Control) -> Result<Self> {
        let written = facts.writes.iter().map(|&(write, base, field, ..)| (write, base, field));
        let (replaces,) = run!("replacements", ReplacementRules, TimedReplacementRules {
            holds: self.holds.clone(),
            updates: written.chain(facts.deletes.iter().copied()).collect(),
            in_loop: facts.in_loop.clone(),
        } => replaces);
        Self::with_cells(facts, Cells::new(&self, &replaces, labels, control))
    }

    /// `holds`, for the writes and by their nodes. `values` is how many values there are.
    pub(crate) fn points_to(&self, edges: &Edges, values: usize) -> Vec<(Node, Site)> {
        let holds = Groups::new(values, self.holds.iter().map(|&(value, site)| (value.index(), site)));
        let pointers =
            |&(write, store): &(Value, Node)| holds.get(write.index()).iter().map(move |&site| (store, site));
        edges.store.iter().flat_map(pointers).collect()
    }

    fn with_cells(facts: &mut Facts, cells: Cells) -> Result<Self> {
        let (holds, stores, loads, sees);
        (holds, stores, loads, sees, facts.copies, facts.assigns, facts.reads, facts.writes) = run!("objects", ObjectRules, TimedObjectRules {
            copies: take(&mut facts.copies),
            assigns: take(&mut facts.assigns),
            reads: take(&mut facts.reads),
            writes: take(&mut facts.writes),
            looks: facts.looks.clone(),
            versioned: cells.versioned,
            uses: cells.uses,
            defines: cells.defines,
            survives: cells.survives,
        } in waves { allocates: facts.allocates } => holds, stores, loads, sees, copies, assigns, reads, writes);
        Ok(Self { holds, stores, loads, sees })
    }
}

impl Edges {
    pub(crate) fn solve(facts: Facts, objects: Objects, implicit: bool) -> Result<Self> {
        let Facts { allocates, input, copies, combines, assigns, reads, writes, tests, governs, .. } =
            { facts };
        let Objects { stores, sees, .. } = { objects };
        let (tests, governs) = Some((tests, governs)).filter(|_| implicit).unwrap_or_default();
        let (origin, feeds, enters, store) = run!("graph", GraphRules, TimedGraphRules {
            allocates: allocates,
            input: input,
            copies: copies,
            combines: combines,
            assigns: assigns,
            reads: reads,
            writes: writes,
            stores: stores,
            sees: sees,
            implicit: vec![(implicit,)],
            tests: tests,
            governs: governs,
        } => origin, feeds, enters, store);
        Ok(Self { origin, feeds, enters, store })
    }

    pub(crate) fn flows(self) -> Result<Vec<(Node, Node)>> {
        Ok(Flows::solve(self, Vec::new())?.flow)
    }
}

impl Flows {
    /// `asked` are the values whose sources are wanted, besides those that are written somewhere.
    pub(crate) fn solve(edges: Edges, mut asked: Vec<(Value,)>) -> Result<Self> {
        asked.extend(edges.enters.iter().map(|&(value, _)| (value,)));
        let (flow, source) = run!("flows", FlowRules, TimedFlowRules {
            origin: edges.origin,
            feeds: edges.feeds,
            enters: edges.enters,
            store: edges.store,
            asked: asked.clone(),
        } in waves { due: asked } => flow, source);
        Ok(Self { flow, source })
    }
}

/// The text of every rule that soundness rests on.
#[cfg(test)]
pub(crate) fn sound_rules() -> Vec<&'static str> {
    let all = [ObjectRules::RULES, GraphRules::RULES, FlowRules::RULES].concat();
    all.into_iter().filter(|rule| !rule.contains("never")).collect()
}

#[test]
fn the_stages_with_waves_are_one_recursive_group_each() {
    for summary in [DemandRules::summary(), ObjectRules::summary(), FlowRules::summary()] {
        assert!(!summary.contains("scc 1"), "{summary}");
    }
}
