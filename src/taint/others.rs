//! Counts the sources that reach a sink, besides the one whose path is shown.

use rustc_hash::FxHashSet;

use super::OtherSources;
use crate::facts::{Labels, Place};
use crate::graph::{Direction, Graph, Vertex, Walker, Ways};

/// Each count is a walk of its own, so all counts of a rule share this many steps to stay linear.
const BUDGET: usize = 2_000_000;

pub(super) struct SourceCounter<'g> {
    graph: &'g Graph,
    labels: &'g Labels,
    has_several: bool,
    walker: Walker,
    steps_left: usize,
}

impl<'g> SourceCounter<'g> {
    pub(super) fn new(graph: &'g Graph, labels: &'g Labels, sources: &[Vertex]) -> Self {
        Self { graph, labels, has_several: sources.len() > 1, walker: Walker::default(), steps_left: BUDGET }
    }

    pub(super) fn others(
        &mut self,
        ways: &Ways,
        sinks: &[Vertex],
        blocked: impl Fn(Vertex) -> bool,
    ) -> OtherSources {
        if !self.has_several || self.steps_left == 0 {
            return OtherSources { count: 0, is_exact: !self.has_several };
        }
        let behind = self
            .walker
            .walk(self.graph, sinks, Direction::Backward, |vertex| ways.reaches(vertex) && !blocked(vertex));
        self.steps_left = self.steps_left.saturating_sub(behind.len());
        let sources = behind.iter().filter(|&&vertex| ways.is_source(vertex));
        let places: FxHashSet<Place> =
            sources.map(|&vertex| self.labels[self.graph.node(vertex).value].place).collect();
        OtherSources { count: places.len().saturating_sub(1), is_exact: true }
    }
}
