//! Cuts the sparse graph into small ones, each with the flows to some of the writes.
//!
//! The rules for flows keep several tuples for each value. On a slice those fit in the cache, and are freed at once.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::dense::MAX_TUPLES;
use super::numbering::Numbering;
use super::{CompactGraph, Edges};
use crate::base::{Groups, in_order};
use crate::facts::{Node, Value};
use crate::text::{Error, Result};

/// Tests have tiny slices, so that the oracle sees many.
const WRITES_IN_A_SLICE: usize = if cfg!(test) { 3 } else { 2048 };

/// They need no indexes, so more fit than in a relation of the rules.
const MAX_FLOWS: usize = 2 * MAX_TUPLES;

/// Makes slice after slice, with small numbers of their own for values and nodes.
struct Slicer<'g> {
    graph: &'g CompactGraph,
    numbering: Numbering,
    /// The sources of the slice, by their numbers.
    sources: Vec<Node>,
    /// The nodes that are the origin of some other value than their own, and so can be met twice.
    shared: FxHashMap<Node, Node>,
}

impl CompactGraph {
    /// The flows, by their stores and then their sources.
    pub(crate) fn sorted_flows(&self, has_spare_thread: bool) -> Result<Vec<(Node, Node)>> {
        let mut all = Vec::new();
        self.each_slice(
            has_spare_thread,
            |flows| flows,
            |flows| {
                all.extend(flows);
                Result::Ok(())
            },
        )?;
        Ok(all)
    }

    /// Gives `work` the same flows a few at a time, and hands its results to `take` in their order.
    pub(crate) fn each_slice<T: Send, E: From<Error>>(
        &self,
        has_spare_thread: bool,
        work: impl Fn(Vec<(Node, Node)>) -> T + Sync,
        mut take: impl FnMut(T) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let starts = self.enters.iter().step_by(WRITES_IN_A_SLICE).map(|&(_, write)| write);
        let starts: Vec<_> = starts.chain([Value::new(self.values())]).collect();
        let (idle, found) = (Mutex::new(Vec::new()), AtomicUsize::new(0));
        let solve = |number: usize| {
            let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
            let mut slicer = { idle().pop() }.unwrap_or_else(|| Slicer::new(self));
            let flows = slicer.flows_to(starts[number]..starts[number + 1]);
            idle().push(slicer);
            let flows = flows?;
            if found.fetch_add(flows.len(), Ordering::Relaxed) + flows.len() > MAX_FLOWS {
                return Err(Error::new(format!("the flows passed the limit of {MAX_FLOWS} tuples")));
            }
            Ok(work(flows))
        };
        let take = |solved: Result<T>| take(solved?);
        match starts.len() - 1 {
            slices @ 2.. if has_spare_thread => in_order((slices, 2), &|| {}, solve, take),
            slices => (0..slices).map(solve).try_for_each(take),
        }
    }
}

impl<'g> Slicer<'g> {
    fn new(graph: &'g CompactGraph) -> Self {
        Self {
            graph,
            numbering: Numbering::new(graph.values()),
            sources: Vec::new(),
            shared: FxHashMap::default(),
        }
    }

    fn flows_to(&mut self, writes: Range<Value>) -> Result<Vec<(Node, Node)>> {
        let stores = within(&self.graph.stores, &writes, |store| store.value);
        let found = self.slice(&writes, stores).flows()?;
        let mut flows = Vec::with_capacity(found.len());
        let found = Groups::new(
            stores.len(),
            found.iter().map(|&(source, store)| (store.value.index(), source.value)),
        );
        for (number, &store) in stores.iter().enumerate() {
            let start = flows.len();
            flows.extend(found.get(number).iter().map(|source| (self.sources[source.index()], store)));
            flows[start..].sort_unstable_by_key(|(source, _)| source.rank());
        }
        Ok(flows)
    }

    /// All that leads to `writes`. A store is numbered by its place in `stores`.
    fn slice(&mut self, writes: &Range<Value>, stores: &[Node]) -> Edges {
        self.numbering.start_a_part();
        self.sources.clear();
        self.shared.clear();
        // A write is numbered as such, and apart from the value that it also is.
        let of_write = |write: Value| Value(write.0 - writes.start.0);
        let (graph, mut slice, mut visited) = (self.graph, Edges::default(), 0);
        for &(value, write) in within(&graph.enters, writes, |row| row.1) {
            slice.enters.push((self.numbering.number(value), of_write(write)));
            while let Some(&whole) = self.numbering.values().get(visited) {
                let number = Value::new(visited);
                for node in graph.origins(whole) {
                    slice.origin.push((self.source(node, whole), number));
                }
                for &part in graph.feeders.get(whole.index()) {
                    slice.feeds.push((self.numbering.number(part), number));
                }
                visited += 1;
            }
        }
        let numbered =
            (0..).zip(stores).map(|(number, store)| (of_write(store.value), Node::of(Value(number))));
        Edges { store: numbered.collect(), ..slice }
    }

    fn source(&mut self, node: Node, origin_of: Value) -> Node {
        let mut new = || {
            self.sources.push(node);
            Node::of(Value::new(self.sources.len() - 1))
        };
        if node == Node::of(origin_of) { new() } else { *self.shared.entry(node).or_insert_with(new) }
    }
}

fn within<'r, T>(rows: &'r [T], writes: &Range<Value>, write: fn(&T) -> Value) -> &'r [T] {
    &rows[rows.partition_point(|row| write(row) < writes.start)
        ..rows.partition_point(|row| write(row) < writes.end)]
}

pub(crate) fn sort_flows(flows: &mut [(Node, Node)]) {
    flows.sort_unstable_by_key(|&(source, store)| u128::from(store.rank()) << 64 | u128::from(source.rank()));
}
