//! The sparse graph in little memory, indexed for the walk from a write back to its sources.

use super::{Edges, Objects, foresight};
use crate::base::{Groups, stats};
use crate::facts::{Facts, Node, Value};
use crate::text::Result;

/// Tests have tiny batches, so that the oracle sees many.
const ROWS_IN_A_BATCH: usize = if cfg!(test) { 3 } else { 4096 };

pub(crate) struct CompactGraph {
    /// By value: whether its own node is an origin of it. Most origins are of this kind.
    pub(super) is_own_origin: Vec<bool>,
    pub(super) other_origins: Groups<Node>,
    pub(super) feeders: Groups<Value>,
    /// These two are sorted by their writes. The node of a store names its write.
    pub(super) enters: Vec<(Value, Value)>,
    pub(super) stores: Vec<Node>,
}

#[derive(Default)]
struct Gathered {
    is_own_origin: Vec<bool>,
    /// Its `origin` has only the others, and its `store` is empty.
    edges: Edges,
    stores: Vec<Node>,
}

impl CompactGraph {
    /// `values` is how many values there are.
    pub(crate) fn solve(facts: Facts, objects: Objects, values: usize, implicit: bool) -> Result<Self> {
        let mut graph = Gathered { is_own_origin: vec![false; values], ..Gathered::default() };
        if implicit || values <= ROWS_IN_A_BATCH {
            graph.add(Edges::solve_with_repeats(facts, objects, implicit)?);
        } else {
            graph.add_in_batches(facts, objects)?;
        }
        let graph = stats::timed("index", || graph.indexed());
        foresight::check_flows(&graph)?;
        Ok(graph)
    }

    pub(crate) fn stores(&self) -> impl Iterator<Item = Node> {
        self.stores.iter().copied()
    }

    pub(super) fn values(&self) -> usize {
        self.is_own_origin.len()
    }

    #[inline]
    pub(super) fn origins(&self, value: Value) -> impl Iterator<Item = Node> {
        let own = self.is_own_origin[value.index()].then(|| Node::of(value));
        own.into_iter().chain(self.other_origins.get(value.index()).iter().copied())
    }
}

impl Gathered {
    /// Each rule of `rules/graph.rs` reads one fact, unlike those for implicit flows. So no two need be in one batch.
    fn add_in_batches(&mut self, facts: Facts, objects: Objects) -> Result<()> {
        let Facts { allocates, input, copies, combines, assigns, reads, writes, .. } = { facts };
        let Objects { stores, sees, .. } = { objects };
        let none = Facts::default;
        let of_facts = |facts| (facts, Objects::default());
        self.add_each(allocates, |allocates| of_facts(Facts { allocates, ..none() }))?;
        self.add_each(input, |input| of_facts(Facts { input, ..none() }))?;
        self.add_each(reads, |reads| of_facts(Facts { reads, ..none() }))?;
        self.add_each(copies, |copies| of_facts(Facts { copies, ..none() }))?;
        self.add_each(combines, |combines| of_facts(Facts { combines, ..none() }))?;
        self.add_each(sees, |sees| (none(), Objects { sees, ..Objects::default() }))?;
        self.add_each(stores, |stores| (none(), Objects { stores, ..Objects::default() }))?;
        self.add_each(writes, |writes| of_facts(Facts { writes, ..none() }))?;
        self.add_each(assigns, |assigns| of_facts(Facts { assigns, ..none() }))
    }

    fn add_each<T: Copy>(&mut self, rows: Vec<T>, batch: impl Fn(Vec<T>) -> (Facts, Objects)) -> Result<()> {
        for (facts, objects) in rows.chunks(ROWS_IN_A_BATCH).map(|rows| batch(rows.to_vec())) {
            self.add(Edges::solve_with_repeats(facts, objects, false)?);
        }
        Ok(())
    }

    fn add(&mut self, Edges { origin, feeds, enters, store }: Edges) {
        for (node, value) in origin {
            if node == Node::of(value) {
                self.is_own_origin[value.index()] = true;
            } else {
                self.edges.origin.push((node, value));
            }
        }
        self.edges.feeds.extend(feeds);
        // A constant has no sources.
        self.edges.enters.extend(enters.into_iter().filter(|&(value, _)| value != Value::CONSTANT));
        self.stores.extend(store.into_iter().map(|(_, node)| node));
    }

    fn indexed(self) -> CompactGraph {
        let Self { is_own_origin, edges: Edges { origin, feeds, mut enters, .. }, mut stores } = self;
        // Each relation has left a run that is nearly sorted, which this kind of sort only has to merge.
        enters.sort_by_key(|&(_, write)| write);
        stores.sort_by_key(|store| store.rank());
        let values = is_own_origin.len();
        let other_origins =
            Groups::new(values, { origin }.iter().map(|&(node, value)| (value.index(), node)));
        let feeders = Groups::new(values, feeds.iter().map(|&(from, to)| (to.index(), from)));
        CompactGraph { is_own_origin, other_origins, feeders, enters, stores }
    }
}
