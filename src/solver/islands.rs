//! Solves the objects of a program in parts that have nothing to do with each other.
//!
//! An *island* is a set of values that no fact about objects joins to any other value. The rules go through a few
//! islands at a time, so their tuples fit in the cache, and all but `stores` and `sees` are freed at once.

use super::dense::{MAX_TUPLES, check_size};
use super::narrowing::{without_unneeded_objects, without_variables};
use super::numbering::Numbering;
use super::{Objects, foresight};
use crate::base::{append, in_halves, stats};
use crate::facts::{Facts, Value};
use crate::text::Result;

/// A part has the islands that start within this many values. Tests have tiny parts, so that the oracle sees many.
const VALUES_IN_A_PART: usize = if cfg!(test) { 3 } else { 4096 };

/// A forest in which each tree is an island, with its first value as the root.
struct Islands {
    parents: Vec<u32>,
}

impl Objects {
    /// Only `stores` and `sees`, under weak updates. `values` is how many values there are.
    pub(crate) fn of_fields(facts: &Facts, values: usize, has_spare_thread: bool) -> Result<Self> {
        let facts = without_unneeded_objects(without_variables(facts, values), values)?;
        let parts = stats::timed("islands", || parts(facts, values))?;
        let mut all = Self::default();
        for half in in_halves(parts, has_spare_thread, |parts| solve_each(parts, values)) {
            all.add(half?)?;
        }
        Ok(all)
    }

    fn add(&mut self, other: Self) -> Result<()> {
        append(&mut self.stores, other.stores);
        append(&mut self.sees, other.sees);
        check_size(self.stores.len().max(self.sees.len()))
    }
}

/// Without the parts that write no field, in which nothing is stored or seen.
fn parts(facts: Facts, values: usize) -> Result<Vec<Facts>> {
    if facts.writes.is_empty() {
        return Ok(Vec::new());
    }
    let roots = Islands::of(&facts, values).into_roots();
    let root = |value: Value| roots[value.index()] as usize;
    let mut writes_in = vec![0_u32; values];
    facts.writes.iter().for_each(|write| writes_in[root(write.0)] += 1);
    let pairs: u64 = facts.reads.iter().map(|read| u64::from(writes_in[root(read.0)])).sum();
    drop(writes_in);
    if pairs > MAX_TUPLES as u64 {
        foresight::check_heap(&facts, values)?;
    }
    let mut parts = vec![Facts::default(); values.div_ceil(VALUES_IN_A_PART)];
    // A row goes with the value that it makes.
    let part = |made| root(made) / VALUES_IN_A_PART;
    distribute(facts.writes, |row| part(row.0), &mut parts, |part| &mut part.writes);
    distribute(facts.reads, |row| part(row.0), &mut parts, |part| &mut part.reads);
    distribute(facts.copies, |row| part(row.1), &mut parts, |part| &mut part.copies);
    distribute(facts.allocates, |row| part(row.0), &mut parts, |part| &mut part.allocates);
    parts.retain(|part| !part.writes.is_empty());
    Ok(parts)
}

fn distribute<T: Copy>(
    rows: Vec<T>,
    part_of: impl Fn(&T) -> usize,
    parts: &mut [Facts],
    relation: fn(&mut Facts) -> &mut Vec<T>,
) {
    for run in rows.chunk_by(|a, b| part_of(a) == part_of(b)) {
        relation(&mut parts[part_of(&run[0])]).extend(run);
    }
}

fn solve_each(parts: Vec<Facts>, values: usize) -> Result<Objects> {
    let (mut all, mut numbering) = (Objects::default(), Numbering::new(values));
    for mut facts in parts {
        numbering.start_a_part();
        let mut renumber = |value: &mut Value| *value = numbering.number(*value);
        facts.allocates.iter_mut().for_each(|(site,)| renumber(site));
        facts.copies.iter_mut().for_each(|(_, join)| renumber(join));
        facts.reads.iter_mut().for_each(|(read, ..)| renumber(read));
        facts.writes.iter_mut().for_each(|(write, ..)| renumber(write));
        facts.for_each_operand(renumber);

        let mut found = Objects::solve(&mut { facts })?;
        let restore = |number: &mut Value| *number = numbering.values()[number.index()];
        found.stores.iter_mut().for_each(|(site, _, write, _)| [site, write].into_iter().for_each(restore));
        found
            .sees
            .iter_mut()
            .for_each(|(read, site, write)| [read, site, write].into_iter().for_each(restore));
        all.add(found)?;
    }
    Ok(all)
}

impl Islands {
    fn of(facts: &Facts, values: usize) -> Self {
        let mut islands = Self { parents: (0..values as u32).collect() };
        facts.copies.iter().for_each(|&(from, to)| islands.join(to, from));
        facts.reads.iter().for_each(|&(read, base, ..)| islands.join(read, base));
        for &(write, base, _, value, _) in &facts.writes {
            islands.join(write, base);
            islands.join(write, value);
        }
        islands
    }

    /// A constant holds no object, so it joins nothing.
    fn join(&mut self, made: Value, used: Value) {
        if used != Value::CONSTANT {
            let (one, other) = (self.root(made.0), self.root(used.0));
            self.parents[one.max(other) as usize] = one.min(other);
        }
    }

    /// It halves the path on its way, which keeps the trees flat.
    fn root(&mut self, mut value: u32) -> u32 {
        while let parent = self.parents[value as usize]
            && parent != value
        {
            self.parents[value as usize] = self.parents[parent as usize];
            value = self.parents[value as usize];
        }
        value
    }

    /// A parent comes before its children, so one pass will do.
    fn into_roots(mut self) -> Vec<u32> {
        for value in 0..self.parents.len() {
            self.parents[value] = self.parents[self.parents[value] as usize];
        }
        self.parents
    }
}
