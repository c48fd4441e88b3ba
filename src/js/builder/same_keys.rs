//! Finds `to[k] = f(from[k])`: a copy field by field, which is also how exports get wrapped.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;
use crate::base::deeper;
use crate::js::code::{Operand, Shape, Slot};

/// How many values are searched between a write and its read.
const MAX_SEARCH: usize = 64;

impl Builder {
    pub(super) fn pair_keys(&mut self) {
        let function = &self.function;
        if function.is_model || function.reads_keyed.is_empty() || function.writes_keyed.is_empty() {
            return;
        }
        let reads: FxHashMap<_, _> =
            function.reads_keyed.iter().map(|&[read, from, key]| (read, (from, self.origin(key)))).collect();
        let parts = self.parts();
        let pair = |&[write, to, key, value]: &[Operand; 4]| {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![value]);
            while let Some(part) = pending.pop().filter(|_| seen.len() < MAX_SEARCH) {
                match reads.get(&part) {
                    Some(&(from, other)) if other == self.origin(key) => {
                        return Some([
                            part,
                            if self.is_same_object(from, to) { to } else { from },
                            write,
                            to,
                        ]);
                    }
                    _ if seen.insert(part) => pending.extend(parts.get(&part).into_iter().flatten()),
                    _ => {}
                }
            }
            None
        };
        self.function.same_keys = function.writes_keyed.iter().filter_map(pair).collect();
    }

    /// Whether both are one value, or are read in the same way from one variable.
    fn is_same_object(&self, first: Operand, second: Operand) -> bool {
        let variable = |value| {
            self.function.gets.iter().find(|&&(read, _)| read == value).map(|&(_, variable)| variable)
        };
        let member = |value| {
            self.function
                .reads
                .iter()
                .find(|([read, _], _)| *read == value)
                .map(|&([_, base], field)| (base, field))
        };
        let [first, second] = [first, second].map(|value| self.origin(value));
        let has_same_owner = || {
            member(first)
                .zip(member(second))
                .is_some_and(|(a, b)| a.1 == b.1 && deeper(|| self.is_same_object(a.0, b.0)))
        };
        first == second
            || variable(first).is_some() && variable(first) == variable(second)
            || has_same_owner()
    }

    /// What each value is made from, wrapped around, or computed by a call from.
    fn parts(&self) -> FxHashMap<Operand, Vec<Operand>> {
        let function = &self.function;
        let moves = function
            .copies
            .iter()
            .chain(&function.assigns)
            .chain(&function.combines)
            .copied()
            .chain(function.spelled());
        let filtered = function.filters.iter().map(|&(edge, _)| edge);
        let arguments = function.passes.iter().filter(|(_, slot)| matches!(slot, Slot::At(_) | Slot::This));
        // A closure may wrap the variable that was captured last before it.
        let wrapped = function.allocates.iter().filter_map(|&site| {
            let is_closure = matches!(function.values[site.local_index()?].1, Shape::Closure(_));
            let before = function.sets.partition_point(|&(write, _)| write < site).checked_sub(1)?;
            is_closure.then_some([function.sets[before].0, site])
        });
        let mut parts = FxHashMap::<_, Vec<_>>::default();
        for [part, whole] in
            moves.chain(filtered).chain(arguments.map(|&([call, value], _)| [value, call])).chain(wrapped)
        {
            parts.entry(whole).or_default().push(part);
        }
        parts
    }
}
