//! Counts the sources that reach a sink, besides the one whose path is shown.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::OtherSources;
use crate::facts::{Labels, Place};
use crate::graph::{Direction, Graph, Vertex, Walker, Ways};

/// Each count is a walk of its own, so all counts of a rule share this many steps to stay linear.
const BUDGET: usize = 2_000_000;

pub(super) struct SourceCounter<'g> {
    graph: &'g Graph,
    labels: &'g Labels,
    ways: &'g Ways,
    /// What taint does not pass.
    sanitizers: &'g FxHashSet<Vertex>,
    has_several: bool,
    walker: Walker,
    steps_left: usize,
    junction: OnceCell<Junction>,
}

/// The vertex where most ways meet. What lies behind it is walked once, for all the sinks that it reaches.
struct Junction {
    ahead: Vec<bool>,
    behind: Vec<bool>,
    sources: FxHashSet<Place>,
}

impl<'g> SourceCounter<'g> {
    pub(super) fn new(
        graph: &'g Graph,
        labels: &'g Labels,
        ways: &'g Ways,
        (sources, sanitizers): (&[Vertex], &'g FxHashSet<Vertex>),
    ) -> Self {
        let (walker, junction) = Default::default();
        Self {
            graph,
            labels,
            ways,
            sanitizers,
            has_several: sources.len() > 1,
            walker,
            steps_left: BUDGET,
            junction,
        }
    }

    pub(super) fn others(&mut self, sinks: &[Vertex]) -> OtherSources {
        if !self.has_several || self.steps_left == 0 {
            return OtherSources { count: 0, is_exact: !self.has_several };
        }
        let mut walker = std::mem::take(&mut self.walker);
        let junction = Some(self.junction.get_or_init(|| self.find_junction()))
            .filter(|junction| sinks.iter().any(|sink| junction.ahead[sink.index()]));
        let is_new = |vertex: Vertex| junction.is_none_or(|junction| !junction.behind[vertex.index()]);
        let behind = walker
            .walk(self.graph, sinks, Direction::Backward, |vertex| self.passes(vertex) && is_new(vertex));
        let (places, steps) = (self.sources_among(behind), behind.len());
        let count = junction
            .map_or(places.len(), |known| known.sources.len() + places.difference(&known.sources).count());
        (self.walker, self.steps_left) = (walker, self.steps_left.saturating_sub(steps));
        OtherSources { count: count.saturating_sub(1), is_exact: true }
    }

    fn find_junction(&self) -> Junction {
        let arrivals = |&vertex: &Vertex| self.graph.neighbours(vertex, Direction::Backward).len();
        let start =
            Vec::from_iter(self.ways.reached().filter(|&vertex| self.passes(vertex)).max_by_key(arrivals));
        let mut walker = Walker::default();
        let mut walk =
            |direction| walker.walk(self.graph, &start, direction, |vertex| self.passes(vertex)).to_vec();
        let (ahead, behind) = (walk(Direction::Forward), walk(Direction::Backward));
        let marked = |vertices: &[Vertex]| {
            let mut marks = vec![false; self.graph.len()];
            vertices.iter().for_each(|vertex| marks[vertex.index()] = true);
            marks
        };
        Junction { ahead: marked(&ahead), behind: marked(&behind), sources: self.sources_among(&behind) }
    }

    fn passes(&self, vertex: Vertex) -> bool {
        self.ways.reaches(vertex) && !self.sanitizers.contains(&vertex)
    }

    fn sources_among(&self, vertices: &[Vertex]) -> FxHashSet<Place> {
        let sources = vertices.iter().filter(|&&vertex| self.ways.is_source(vertex));
        sources.map(|&vertex| self.labels.get(self.graph.node(vertex).value).place).collect()
    }
}
