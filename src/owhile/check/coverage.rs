//! The soundness theorem, for one run: its flows, pointers and final state are among the analysis's.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Fault, FaultKind, Listing};
use crate::base::Symbol;
use crate::facts::Node;
use crate::owhile::analysis::{Analysis, Item, Rules, Slot, untimed};
use crate::owhile::run::{Cell, LastModified, Run, TimedNode, Untimed, Value};
use crate::owhile::syntax::{Program, TermId};

pub(super) struct Coverage {
    /// Each static flow, and whether a run has made it.
    flows: IndexMap<(Untimed, Untimed), bool, FxBuildHasher>,
    missed: IndexSet<(Untimed, Untimed), FxBuildHasher>,
    pointers: FxHashSet<(Untimed, Untimed)>,
    state: FxHashSet<(Holder, Content)>,
    /// The paper's states keep reads, not last writes, so only their sites can be compared.
    has_last_writes: bool,
}

/// A variable, or with a site a field.
type Holder = (Option<TermId>, Symbol);

#[derive(PartialEq, Eq, Hash)]
enum Content {
    Object(Untimed),
    LastWrite(Untimed),
}

impl Coverage {
    pub(super) fn new(program: &Program, analysis: &Analysis, rules: Rules) -> Self {
        let labels = &analysis.labels;
        let of = |node| untimed(labels, node);
        let entry = |slot, item| {
            let holder = match slot {
                Slot::Variable(variable) => (None, variable),
                Slot::Cell(site, field) => (Some(TermId(labels.point(site))), field),
            };
            match item {
                Item::Loc(_) => (holder, Content::Object(of(item.node()))),
                Item::Dep(write) => (holder, Content::LastWrite(of(write))),
            }
        };
        let state = analysis.after[&program.root()].iter();
        Self {
            flows: analysis.flows.iter().map(|&(source, store)| ((of(source), of(store)), false)).collect(),
            missed: IndexSet::default(),
            pointers: analysis
                .points_to
                .iter()
                .map(|&(store, site)| (of(store), of(Node::of(site))))
                .collect(),
            state: state
                .flat_map(|(&slot, items)| items.iter().map(move |&item| entry(slot, item)))
                .collect(),
            has_last_writes: rules == Rules::Direct,
        }
    }

    pub(super) fn flows(
        &mut self,
        program: &Program,
        made: &[(TimedNode, TimedNode)],
        abstraction: impl Fn(TimedNode) -> Untimed,
    ) -> Result<(), Fault> {
        let mut missed = None;
        for &(source, store) in made {
            let flow = (abstraction(source), abstraction(store));
            match self.flows.get_mut(&flow) {
                Some(seen) => *seen = true,
                None => {
                    self.missed.insert(flow);
                    missed = missed.or(Some(flow));
                }
            }
        }
        missed.map_or(Ok(()), |flow| Err(arrow(FaultKind::Flow, program, flow)))
    }

    pub(super) fn pointers(
        &self,
        program: &Program,
        stored: &[(TimedNode, TimedNode)],
        abstraction: impl Fn(TimedNode) -> Untimed,
    ) -> Result<(), Fault> {
        let mut pointers = stored.iter().map(|&(store, object)| (abstraction(store), abstraction(object)));
        pointers
            .find(|pointer| !self.pointers.contains(pointer))
            .map_or(Ok(()), |pointer| Err(arrow(FaultKind::Pointer, program, pointer)))
    }

    pub(super) fn state(
        &self,
        ended: &Run<'_>,
        modified: &LastModified,
        abstraction: impl Fn(TimedNode) -> Untimed,
    ) -> Result<(), Fault> {
        for (cell, value) in ended.state.cells() {
            let holder = match cell {
                Cell::Variable(variable) => (None, variable),
                Cell::Field(object, field) => (Some(ended.state.sites[object.0]), field),
            };
            let object = if let Value::Object(object) = value { modified.object(object) } else { None };
            let last_write = modified.last_write(cell).filter(|_| self.has_last_writes);
            for (node, content, what) in [
                (object, Content::Object as fn(_) -> _, "object"),
                (last_write, Content::LastWrite, "last write"),
            ] {
                if let Some(node) = node.map(&abstraction)
                    && !self.state.contains(&(holder, content(node)))
                {
                    let detail = format!(
                        "the {what} {} of `{}`",
                        node.name(ended.program),
                        &ended.program.names[holder.1]
                    );
                    return Err(Fault { kind: FaultKind::State, detail });
                }
            }
        }
        Ok(())
    }

    /// How many static flows there are, and how many of them a run has made.
    pub(super) fn precision(&self) -> (u64, u64) {
        (self.flows.len() as u64, self.flows.values().filter(|&&seen| seen).count() as u64)
    }

    pub(super) fn listing(self, program: &Program) -> Listing {
        let (flows, missed) = (self.flows.into_iter().collect(), self.missed.into_iter().collect());
        Listing { program: program.clone(), flows, missed }
    }
}

fn arrow(kind: FaultKind, program: &Program, (from, to): (Untimed, Untimed)) -> Fault {
    Fault { kind, detail: format!("{} -> {}", from.name(program), to.name(program)) }
}
