//! The Ascent programs of the `direct` analysis, and the relations that pass between them.

use std::mem::take;

use super::cells::{Cells, Version};
use super::{program, run};
use crate::base::Groups;
use crate::facts::{Control, Facts, Field, Labels, Node, Order, Site, Value};
use crate::rules::{demand, facts, flows, graph, heap, implicit, objects, strong, waves};
use crate::text::Result;

program!(DemandRules, TimedDemandRules []: facts::facts, demand::demand);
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
type FlowsAndSources = (Vec<(Node, Node)>, Vec<(Value, Node)>);

/// The values whose objects `rules/demand.rs` finds of use to some field access. The rules only borrow the facts.
pub(super) fn needed_values(facts: &mut Facts) -> Result<Vec<(Value,)>> {
    let needed;
    (needed, facts.copies, facts.assigns, facts.reads, facts.writes) = run!("demand", DemandRules, TimedDemandRules {
        copies: take(&mut facts.copies),
        assigns: take(&mut facts.assigns),
        reads: take(&mut facts.reads),
        writes: take(&mut facts.writes),
        deletes: facts.deletes.clone(),
    } => needed, copies, assigns, reads, writes);
    Ok(needed)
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

    fn with_cells(facts: &mut Facts, cells: Cells) -> Result<Self> {
        let (holds, stores, loads, sees);
        // The rules for plain reads and writes derive no row twice, so nothing need be searched.
        let is_plain = facts.looks.is_empty() && cells.versioned.is_empty();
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
        } in waves { allocates: facts.allocates } => holds, stores, loads, sees, copies, assigns, reads, writes;
            if is_plain repeat [stores, loads, sees]);
        Ok(Self { holds, stores, loads, sees })
    }
}

impl Edges {
    pub(crate) fn solve(facts: Facts, objects: Objects, implicit: bool) -> Result<Self> {
        Self::derive(facts, objects, implicit, false)
    }

    /// Quicker, for a graph that only the rules for flows will read: an edge can be there twice.
    pub(super) fn solve_with_repeats(facts: Facts, objects: Objects, implicit: bool) -> Result<Self> {
        Self::derive(facts, objects, implicit, true)
    }

    fn derive(facts: Facts, objects: Objects, implicit: bool, may_repeat: bool) -> Result<Self> {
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
        } => origin, feeds, enters, store; if may_repeat repeat [origin, feeds, enters, store]);
        Ok(Self { origin, feeds, enters, store })
    }

    pub(crate) fn flows(self) -> Result<Vec<(Node, Node)>> {
        Ok(self.flows_and_sources(Vec::new())?.0)
    }

    /// `asked` are the values whose sources are wanted, besides those that are written somewhere.
    pub(crate) fn flows_and_sources(self, mut asked: Vec<(Value,)>) -> Result<FlowsAndSources> {
        asked.extend(self.enters.iter().map(|&(value, _)| (value,)));
        Ok(run!("flows", FlowRules, TimedFlowRules {
            origin: self.origin,
            feeds: self.feeds,
            enters: self.enters,
            store: self.store,
            asked: asked.clone(),
        } in waves { due: asked } => flow, source))
    }
}

/// `holds`, for the writes and by their nodes. `values` is how many values there are.
pub(crate) fn points_to(
    holds: &[(Value, Site)],
    stores: impl Iterator<Item = Node>,
    values: usize,
) -> Vec<(Node, Site)> {
    if holds.is_empty() {
        return Vec::new();
    }
    let holds = Groups::new(values, holds.iter().map(|&(value, site)| (value.index(), site)));
    stores.flat_map(|store| holds.get(store.value.index()).iter().map(move |&site| (store, site))).collect()
}

/// The text of every rule that soundness rests on.
#[cfg(test)]
pub(crate) fn sound_rules() -> Vec<&'static str> {
    let all = [ObjectRules::RULES, GraphRules::RULES, FlowRules::RULES].concat();
    all.into_iter().filter(|rule| !rule.contains("never")).collect()
}

#[test]
fn the_stages_with_waves_are_one_recursive_group_each() {
    for summary in [ObjectRules::summary(), FlowRules::summary()] {
        assert!(!summary.contains("scc 1"), "{summary}");
    }
}
