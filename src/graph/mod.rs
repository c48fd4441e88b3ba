//! The sparse flow graph of `rules/graph.rs`, indexed for walking.
//!
//! `flow` can be quadratic and `reaches` usually is. A walk from a few vertices builds neither.

mod marks;
mod ways;

use std::cell::OnceCell;

pub(crate) use marks::{Marks, matching_nodes, node_marks};
pub(crate) use ways::{MAX_PATH, Path, Ways};

use crate::base::{Groups, id};
use crate::facts::{Node, Value};
use crate::solver::Edges;

id! {
    /// A value or a node.
    Vertex
}

/// The values come first among the vertices, then the node of each value, then the field nodes.
pub(crate) struct Graph {
    values: usize,
    fields: Vec<Node>,
    successors: Groups<Vertex>,
    predecessors: OnceCell<Groups<Vertex>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

/// Marks for many small walks, which are cleared in the time that it took to set them.
#[derive(Default)]
pub(crate) struct Walker {
    seen: Vec<bool>,
    visited: Vec<Vertex>,
}

impl Graph {
    /// `values` is how many values there are.
    pub(crate) fn new(edges: &Edges, values: usize) -> Self {
        let mut fields: Vec<_> =
            edges.store.iter().map(|&(_, node)| node).filter(|node| node.site().is_some()).collect();
        fields.sort_unstable();
        let mut graph = Self {
            values,
            fields,
            successors: Groups::new(0, [].into_iter()),
            predecessors: OnceCell::new(),
        };
        let stores = Groups::new(values, edges.store.iter().map(|&(write, node)| (write.index(), node)));
        let stored = |&(value, write): &(Value, Value)| {
            stores.get(write.index()).iter().map(move |&node| (value, node))
        };
        let arrows: Vec<_> =
            (edges.origin.iter().filter_map(|&(node, value)| Some((graph.find(node)?, Self::value(value)))))
                .chain(edges.feeds.iter().map(|&(from, to)| (Self::value(from), Self::value(to))))
                .chain(
                    edges
                        .enters
                        .iter()
                        .flat_map(stored)
                        .filter_map(|(value, node)| Some((Self::value(value), graph.find(node)?))),
                )
                .collect();
        graph.successors = Groups::new(graph.len(), arrows.iter().map(|&(from, to)| (from.index(), to)));
        graph
    }

    pub(crate) fn len(&self) -> usize {
        2 * self.values + self.fields.len()
    }

    pub(crate) fn value(value: Value) -> Vertex {
        Vertex(value.0)
    }

    /// The vertex of a node. A field node has one only if the write can go to that site.
    pub(crate) fn find(&self, node: Node) -> Option<Vertex> {
        match node.site() {
            None => Some(Vertex::new(self.values + node.value.index())),
            Some(_) => self.fields.binary_search(&node).ok().map(|rank| Vertex::new(2 * self.values + rank)),
        }
    }

    pub(crate) fn is_node(&self, vertex: Vertex) -> bool {
        vertex.index() >= self.values
    }

    /// What a vertex stands for. A value is given as if it were a node.
    pub(crate) fn node(&self, vertex: Vertex) -> Node {
        match vertex.index().checked_sub(2 * self.values) {
            Some(rank) => self.fields[rank],
            None => Node::of(Value::new(vertex.index() % self.values)),
        }
    }

    pub(crate) fn neighbours(&self, vertex: Vertex, direction: Direction) -> &[Vertex] {
        let reversed = || {
            let into =
                |from: usize| self.successors.get(from).iter().map(move |to| (to.index(), Vertex::new(from)));
            Groups::new(self.len(), (0..self.len()).flat_map(into))
        };
        match direction {
            Direction::Forward => self.successors.get(vertex.index()),
            Direction::Backward => self.predecessors.get_or_init(reversed).get(vertex.index()),
        }
    }
}

impl Walker {
    /// The vertices one edge or more from `starts`. The walk goes on only from those that pass `through`.
    pub(crate) fn walk(
        &mut self,
        graph: &Graph,
        starts: &[Vertex],
        direction: Direction,
        through: impl Fn(Vertex) -> bool,
    ) -> &[Vertex] {
        self.seen.resize(graph.len(), false);
        self.visited.drain(..).for_each(|vertex| self.seen[vertex.index()] = false);
        let mut pending = starts.to_vec();
        while let Some(vertex) = pending.pop() {
            for &next in graph.neighbours(vertex, direction) {
                if !std::mem::replace(&mut self.seen[next.index()], true) {
                    self.visited.push(next);
                    pending.extend(through(next).then_some(next));
                }
            }
        }
        &self.visited
    }
}
