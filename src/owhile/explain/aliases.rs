//! How an object gets from its site to the base of a field access.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Alias;
use crate::base::Groups;
use crate::facts::{Kind, Site, Value};
use crate::solver::Solved;

/// How many writes are shown, of those nearest to the base.
const MAX_WRITES: usize = 8;

pub(super) struct Aliases<'s> {
    solved: &'s Solved,
    /// Where the objects of each value go next, by the rules of `rules/objects.rs`.
    moves: Groups<Value>,
    /// The base of each field access, and for a write its value.
    accesses: FxHashMap<Value, (Value, Option<Value>)>,
    /// For each site that was asked about, the value from which each holder gets the object.
    trees: FxHashMap<Site, FxHashMap<Value, Value>>,
}

impl<'s> Aliases<'s> {
    pub(super) fn new(solved: &'s Solved) -> Self {
        let Solved { facts, objects, labels, .. } = solved;
        let moves = (facts.copies.iter().chain(&facts.assigns).copied())
            .chain(facts.writes.iter().map(|&(write, _, _, value, _)| (value, write)))
            .chain(objects.sees.iter().map(|&(read, _, write)| (write, read)));
        let reads = facts.reads.iter().map(|&(read, base, ..)| (read, (base, None)));
        let writes = facts.writes.iter().map(|&(write, base, _, value, _)| (write, (base, Some(value))));
        Self {
            solved,
            moves: Groups::new(labels.len(), moves.map(|(from, to)| (from.index(), to))),
            accesses: reads.chain(writes).collect(),
            trees: FxHashMap::default(),
        }
    }

    /// The base and the value of a field write.
    pub(super) fn write(&self, write: Value) -> Option<(Value, Value)> {
        self.accesses.get(&write).and_then(|&(base, value)| Some((base, value?)))
    }

    /// Why the first read among `values` may find the write on `site`.
    pub(super) fn between(&mut self, site: Site, write: Value, values: &[Value]) -> Option<Alias> {
        let read = values.iter().copied().find(|value| self.accesses.contains_key(value))?;
        Some(Alias { site, read, to_write: self.way(site, write)?, to_read: self.way(site, read)? })
    }

    fn way(&mut self, site: Site, access: Value) -> Option<Vec<Value>> {
        let tree = self.trees.entry(site).or_insert_with(|| {
            let (mut tree, mut pending) = (FxHashMap::default(), VecDeque::from([site]));
            while let Some(from) = pending.pop_front() {
                for &to in self.moves.get(from.index()) {
                    tree.entry(to).or_insert_with(|| {
                        pending.push_back(to);
                        from
                    });
                }
            }
            tree
        });
        let holders = std::iter::successors(Some(self.accesses.get(&access)?.0), |holder| {
            tree.get(holder).copied().filter(|_| *holder != site)
        });
        let is_write =
            |&holder: &Value| matches!(self.solved.labels.get(holder).kind, Kind::Variable | Kind::Field);
        let mut writes: Vec<_> = holders.filter(is_write).take(MAX_WRITES).collect();
        writes.reverse();
        Some(writes)
    }
}
