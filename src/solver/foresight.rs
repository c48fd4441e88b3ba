//! Sees that a relation will pass its limit, before the rules have spent a minute to fill it.
//!
//! Each count is a lower bound, so no program is refused that the rules could solve.

use rustc_hash::FxHashMap;

use super::CompactGraph;
use super::dense::MAX_TUPLES;
use crate::base::Groups;
use crate::facts::{Facts, Field, Order, Site, Value};
use crate::text::{Error, Result};

/// How many pairs of a write and a read are looked at.
const MAX_PAIRS: usize = 8 * MAX_TUPLES;

/// Counts the pairs of a write and a later read of one cell.
pub(crate) fn check_heap(facts: &Facts, values: usize) -> Result<()> {
    if facts.writes.len().saturating_mul(facts.reads.len()) <= MAX_TUPLES {
        return Ok(());
    }
    let mut counts = FxHashMap::<Field, [usize; 2]>::default();
    let accesses = || {
        let writes = facts.writes.iter().map(|&(_, base, field, _, order)| (0, base, field, order));
        writes.chain(facts.reads.iter().map(|&(_, base, field, order)| (1, base, field, order)))
    };
    accesses().for_each(|(side, _, field, _)| counts.entry(field).or_default()[side] += 1);
    if counts
        .values()
        .fold(0, |sum: usize, [writes, reads]| sum.saturating_add(writes.saturating_mul(*reads)))
        <= MAX_TUPLES
    {
        return Ok(());
    }
    let site_of = one_site_of_each(facts, values);
    let mut of_cells: Vec<(Site, Field, usize, Order)> = accesses()
        .map(|(side, base, field, order)| (site_of[base.index()], field, side, order))
        .filter(|&(site, ..)| site != Value::CONSTANT)
        .collect();
    of_cells.sort_unstable_by_key(|&(site, field, side, _)| (site, field, side));
    let pairs = of_cells.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).flat_map(|cell| {
        let (writes, reads) = cell.split_at(cell.partition_point(|access| access.2 == 0));
        writes.iter().map(move |write| (write.3, reads))
    });
    let (mut seen, mut tried) = (0, 0);
    for (write, reads) in pairs {
        seen += reads.iter().filter(|read| write.precedes(read.3)).count();
        tried += reads.len();
        if seen > MAX_TUPLES || tried > MAX_PAIRS {
            break;
        }
    }
    refuse_if_over(seen, "the reads of fields can see too many writes")
}

/// Counts, for each write, the sources of its value that lie at most one step away.
pub(super) fn check_flows(graph: &CompactGraph) -> Result<()> {
    if (graph.feeders.longest() + graph.other_origins.longest()).saturating_mul(graph.stores.len())
        <= MAX_TUPLES
    {
        return Ok(());
    }
    let mut near = FxHashMap::default();
    let mut count = |value: Value| {
        let feeders = graph.feeders.get(value.index());
        let count = || {
            let sources = feeders.iter().filter(|feeder| graph.is_own_origin[feeder.index()]).count();
            (sources + graph.other_origins.get(value.index()).len()) as u32
        };
        // A join of many writes can be read many times.
        if feeders.len() < 16 { count() } else { *near.entry(value).or_insert_with(count) }
    };
    let (mut flows, mut stores) = (0, graph.stores.iter().peekable());
    for enters in graph.enters.chunk_by(|a, b| a.1 == b.1) {
        let sources = enters.iter().map(|&(value, _)| count(value)).max().unwrap_or(0) as usize;
        while let Some(store) = stores.next_if(|store| store.value <= enters[0].1) {
            flows += if store.value == enters[0].1 { sources } else { 0 };
        }
    }
    refuse_if_over(flows, "the program has too many flows")
}

fn refuse_if_over(tuples: usize, cause: &str) -> Result<()> {
    if tuples <= MAX_TUPLES {
        return Ok(());
    }
    Err(Error::new(format!(
        "the analysis stopped: {cause}, so a relation would have passed the limit of {MAX_TUPLES} tuples"
    )))
}

/// A site that the value can hold without a read of a field, or else [`Value::CONSTANT`].
fn one_site_of_each(facts: &Facts, values: usize) -> Vec<Site> {
    let moves =
        Groups::new(values, facts.copies.iter().chain(&facts.assigns).map(|&(from, to)| (from.index(), to)));
    let mut site_of = vec![Value::CONSTANT; values];
    for &(site,) in &facts.allocates {
        let mut pending = vec![site];
        while let Some(value) = pending.pop() {
            if site_of[value.index()] == Value::CONSTANT {
                site_of[value.index()] = site;
                pending.extend(moves.get(value.index()));
            }
        }
    }
    site_of
}
