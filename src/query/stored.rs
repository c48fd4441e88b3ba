//! The built-in relations as tables. Each is listed when it is first used.
//!
//! `reaches`, and `flow` with one end given, get only the rows that a walk from that end finds.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::{Constant, Constants, Id};
use super::table::Table;
use crate::facts::Node;
use crate::graph::{Direction, Graph, Vertex, Walker};
use crate::relations::{Database, Datum, RELATIONS};
use crate::text::Result;

pub(super) struct Stored<'a> {
    database: Database<'a>,
    pub(super) constants: Constants<'a>,
    /// Those of [`RELATIONS`], then `reaches`.
    pub(super) tables: Vec<Table>,
    is_complete: Vec<bool>,
    walked: FxHashSet<(usize, Direction, Id)>,
    graph: OnceCell<(Graph, FxHashMap<Node, Vec<Vertex>>)>,
    walker: Walker,
}

pub(super) const REACHES: usize = RELATIONS.len();

impl<'a> Stored<'a> {
    pub(super) fn new(database: Database<'a>) -> Self {
        Self {
            database,
            constants: Constants::new(&database.solved.labels),
            tables: (0..=REACHES).map(|_| Table::default()).collect(),
            is_complete: vec![false; REACHES + 1],
            walked: FxHashSet::default(),
            graph: OnceCell::new(),
            walker: Walker::default(),
        }
    }

    /// Makes sure that a table has all its rows with `start`, a column and its value. `spend` is told the work done.
    pub(super) fn fill(
        &mut self,
        table: usize,
        start: Option<(usize, Id)>,
        mut spend: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        if self.is_complete[table] {
            return Ok(());
        }
        if let Some((column, from)) = start
            && (table == REACHES || RELATIONS[table].name == "flow")
        {
            let (steps, rows) = self.walk(table, [Direction::Forward, Direction::Backward][column], from);
            return spend(steps, rows);
        }
        if table == REACHES {
            for node in self.database.solved.nodes() {
                let source = self.constants.intern(Datum::Node(node));
                let (steps, rows) = self.walk(table, Direction::Forward, source);
                spend(steps, rows)?;
            }
        } else {
            (RELATIONS[table].rows)(self.database, &mut |row| {
                self.tables[table]
                    .rows
                    .insert(row.iter().map(|&datum| self.constants.intern(datum)).collect());
            })?;
        }
        self.is_complete[table] = true;
        Ok(())
    }

    /// Gives how many vertices it visited, and how many rows it added.
    fn walk(&mut self, table: usize, direction: Direction, from: Id) -> (usize, usize) {
        let Constant::Node(start) = self.constants[from] else { return (0, 0) };
        if !self.walked.insert((table, direction, from)) {
            return (0, 0);
        }
        let solved = self.database.solved;
        let (graph, copies) = self.graph.get_or_init(|| {
            let (graph, mut copies) =
                (Graph::new(&solved.edges, solved.labels.len()), FxHashMap::<_, Vec<_>>::default());
            for node in solved.nodes().filter(|&node| solved.labels.canonical(node) != node) {
                copies.entry(solved.labels.canonical(node)).or_default().extend(graph.find(node));
            }
            (graph, copies)
        });
        let starts: Vec<_> =
            copies.get(&start).into_iter().flatten().copied().chain(graph.find(start)).collect();
        let visited =
            self.walker.walk(graph, &starts, direction, |vertex| table == REACHES || !graph.is_node(vertex));
        let rows = &mut self.tables[table].rows;
        let before = rows.len();
        for &vertex in visited.iter().filter(|&&vertex| graph.is_node(vertex)) {
            let other = self.constants.intern(Datum::Node(graph.node(vertex)));
            rows.insert(
                if direction == Direction::Forward { [from, other] } else { [other, from] }[..].into(),
            );
        }
        (visited.len(), rows.len() - before)
    }
}
