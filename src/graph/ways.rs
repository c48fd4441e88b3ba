//! The shortest ways from a set of sources to all that they reach.

use std::collections::VecDeque;

use super::{Direction, Graph, Vertex};

/// A longer path is shown as its first and last halves of this.
pub(crate) const MAX_PATH: usize = 50;

/// A forest of arrivals, with the sources as roots. Only *stops* count towards a way's length.
pub(crate) struct Ways {
    arrivals: Vec<Arrival>,
    /// For each vertex, its arrival by one edge or more. 0 stands for none, since that is a root.
    arrival_at: Vec<u32>,
    is_source: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Arrival {
    vertex: Vertex,
    from: u32,
    /// The nearest stop or source before this.
    last_stop: u32,
    /// How many stops there are from the source to here.
    stops: u32,
    /// The last arrival of the first half of a path that is cut.
    head: u32,
}

/// The source, the stops on the way, and the end.
pub(crate) struct Path {
    pub(crate) stops: Vec<Vertex>,
    /// How many stops were left out after the first `MAX_PATH / 2`.
    pub(crate) omitted: usize,
}

impl Path {
    pub(crate) const CUT_AT: usize = MAX_PATH / 2;
}

impl Ways {
    /// A vertex that is `blocked` is reached, but not left.
    pub(crate) fn search(
        graph: &Graph,
        sources: &[Vertex],
        blocked: impl Fn(Vertex) -> bool,
        is_stop: impl Fn(Vertex) -> bool,
    ) -> Self {
        let mut ways = Self {
            arrivals: Vec::new(),
            arrival_at: vec![0; graph.len()],
            is_source: vec![false; graph.len()],
        };
        let mut pending = VecDeque::new();
        for &vertex in sources {
            let this = ways.arrivals.len() as u32;
            ways.arrivals.push(Arrival { vertex, from: this, last_stop: this, stops: 1, head: this });
            ways.is_source[vertex.index()] = true;
            pending.push_back(this);
        }
        while let Some(from) = pending.pop_front() {
            let before = ways.arrivals[from as usize];
            let last_stop =
                if before.from == from || is_stop(before.vertex) { from } else { before.last_stop };
            for &vertex in graph.neighbours(before.vertex, Direction::Forward) {
                if ways.reaches(vertex) {
                    continue;
                }
                let (this, counts) = (ways.arrivals.len() as u32, is_stop(vertex));
                let stops = before.stops + u32::from(counts);
                let head = if counts && stops as usize <= Path::CUT_AT { this } else { before.head };
                ways.arrivals.push(Arrival { vertex, from, last_stop, stops, head });
                ways.arrival_at[vertex.index()] = this;
                match (ways.is_source(vertex) || blocked(vertex), counts) {
                    (true, _) => {}
                    (false, true) => pending.push_back(this),
                    (false, false) => pending.push_front(this),
                }
            }
        }
        ways
    }

    pub(crate) fn reaches(&self, vertex: Vertex) -> bool {
        self.arrival_at[vertex.index()] != 0
    }

    pub(crate) fn is_source(&self, vertex: Vertex) -> bool {
        self.is_source[vertex.index()]
    }

    /// The vertices that are reached, the nearest first.
    pub(crate) fn reached(&self) -> impl Iterator<Item = Vertex> {
        self.arrivals
            .iter()
            .enumerate()
            .filter(|&(index, arrival)| arrival.from as usize != index)
            .map(|(_, arrival)| arrival.vertex)
    }

    /// A key that sorts reached vertices by the length of their ways.
    pub(crate) fn nearness(&self, vertex: Vertex) -> (u32, u32) {
        (self.arrival(vertex).stops, self.arrival_at[vertex.index()])
    }

    /// The stop or source before a reached vertex.
    pub(crate) fn last_stop(&self, vertex: Vertex) -> Vertex {
        self.arrivals[self.arrival(vertex).last_stop as usize].vertex
    }

    /// Every vertex from the source to `end`, stop or not.
    pub(crate) fn way(&self, end: Vertex) -> Vec<Vertex> {
        let mut way: Vec<_> = self.back_from(self.arrival_at[end.index()], |arrival| arrival.from).collect();
        way.reverse();
        way
    }

    /// The path to `end`, in a time that does not depend on its length.
    pub(crate) fn path(&self, end: Vertex) -> Path {
        let last = self.arrival(end);
        let length = self.arrivals[last.last_stop as usize].stops as usize + 1;
        let omitted = length.saturating_sub(MAX_PATH);
        let stops_back = |from| self.back_from(from, |arrival| arrival.last_stop);
        let mut stops: Vec<_> = stops_back(self.arrival_at[end.index()]).take(MAX_PATH).collect();
        if omitted > 0 {
            stops.truncate(MAX_PATH - Path::CUT_AT);
            stops.extend(stops_back(last.head));
        }
        stops.reverse();
        Path { stops, omitted }
    }

    fn arrival(&self, vertex: Vertex) -> &Arrival {
        &self.arrivals[self.arrival_at[vertex.index()] as usize]
    }

    fn back_from(&self, start: u32, step: impl Fn(&Arrival) -> u32) -> impl Iterator<Item = Vertex> {
        let before =
            move |&index: &u32| Some(step(&self.arrivals[index as usize])).filter(|&before| before != index);
        std::iter::successors(Some(start), before).map(|index| self.arrivals[index as usize].vertex)
    }
}
