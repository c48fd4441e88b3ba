//! Cuts the sparse graph into small ones, each with the flows to some of the writes.
//!
//! The rules for flows keep several tuples for each value. On a slice those fit in the cache, and are freed at once.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Edges, Flows};
use crate::base::{Groups, both};
use crate::facts::{Node, Value};
use crate::solver::dense::MAX_TUPLES;
use crate::text::{Error, Result};

/// Tests have tiny slices, so that the oracle sees many.
const WRITES_IN_A_SLICE: usize = if cfg!(test) { 3 } else { 4096 };

struct Indexed {
    origins: Groups<Node>,
    feeders: Groups<Value>,
    /// These two are sorted by their writes.
    enters: Vec<(Value, Value)>,
    store: Vec<(Value, Node)>,
}

/// A graph with numbers of its own for values and nodes.
#[derive(Default)]
struct Slice {
    edges: Edges,
    numbers: FxHashMap<Value, Value>,
    nodes: IndexSet<Node, FxBuildHasher>,
}

impl Edges {
    /// The flows, by their stores and then their sources. `values` is how many values there are.
    pub(crate) fn sorted_flows(self, values: usize, has_spare_thread: bool) -> Result<Vec<(Node, Node)>> {
        let Self { origin, feeds, mut enters, mut store } = self;
        let origins = Groups::new(values, origin.iter().map(|&(node, value)| (value.index(), node)));
        drop(origin);
        let feeders = Groups::new(values, feeds.iter().map(|&(from, to)| (to.index(), from)));
        drop(feeds);
        // Each rule has left a sorted run, which this kind of sort only has to merge.
        enters.sort_by_key(|&(_, write)| write);
        store.sort_by_key(|&(write, _)| write);
        let starts: Vec<_> = enters
            .iter()
            .step_by(WRITES_IN_A_SLICE)
            .map(|&(_, write)| write)
            .chain([Value::new(values)])
            .collect();
        let graph = Indexed { origins, feeders, enters, store };

        let ranges: Vec<_> = starts.windows(2).map(|pair| pair[0]..pair[1]).collect();
        let halves = ranges.split_at(ranges.len() / 2).into();
        let [first, second] =
            both(halves, has_spare_thread && ranges.len() > 1, |ranges| graph.flows_to_each(ranges));
        drop(graph);
        let mut flows = first?;
        flows.extend(second?);
        Ok(flows)
    }
}

impl Indexed {
    fn flows_to_each(&self, ranges: &[Range<Value>]) -> Result<Vec<(Node, Node)>> {
        let mut flows = Vec::new();
        for writes in ranges {
            flows.extend(self.flows_to(writes)?);
            if flows.len() > MAX_TUPLES {
                return Err(Error::new(format!("the flows passed the limit of {MAX_TUPLES} tuples")));
            }
        }
        Ok(flows)
    }

    fn flows_to(&self, writes: &Range<Value>) -> Result<Vec<(Node, Node)>> {
        fn within<'r, T>(rows: &'r [T], writes: &Range<Value>, write: fn(&T) -> Value) -> &'r [T] {
            &rows[rows.partition_point(|row| write(row) < writes.start)
                ..rows.partition_point(|row| write(row) < writes.end)]
        }
        let (mut slice, mut pending) = (Slice::default(), Vec::new());
        // A write is numbered as such, and apart from the value that it also is.
        let of_write = |write: Value| Value(write.0 - writes.start.0);
        for &(value, write) in within(&self.enters, writes, |row| row.1) {
            let value = slice.number(value, &mut pending);
            slice.edges.enters.push((value, of_write(write)));
            while let Some((whole, number)) = pending.pop() {
                for &node in self.origins.get(whole.index()) {
                    let node = slice.node(node);
                    slice.edges.origin.push((node, number));
                }
                for &part in self.feeders.get(whole.index()) {
                    let part = slice.number(part, &mut pending);
                    slice.edges.feeds.push((part, number));
                }
            }
        }
        for &(write, node) in within(&self.store, writes, |row| row.0) {
            let node = slice.node(node);
            slice.edges.store.push((of_write(write), node));
        }
        let Slice { edges, nodes, .. } = slice;
        let mut flows = Flows::solve(edges, Vec::new())?.flow;
        flows.iter_mut().for_each(|(source, store)| {
            (*source, *store) = (nodes[source.value.index()], nodes[store.value.index()])
        });
        sort_flows(&mut flows);
        Ok(flows)
    }
}

impl Slice {
    fn number(&mut self, value: Value, pending: &mut Vec<(Value, Value)>) -> Value {
        let next = Value::new(self.numbers.len());
        *self.numbers.entry(value).or_insert_with(|| pending.push_mut((value, next)).1)
    }

    fn node(&mut self, node: Node) -> Node {
        Node::of(Value::new(self.nodes.insert_full(node).0))
    }
}

pub(crate) fn sort_flows(flows: &mut [(Node, Node)]) {
    flows.sort_unstable_by_key(|&(source, store)| u128::from(store.rank()) << 64 | u128::from(source.rank()));
}
