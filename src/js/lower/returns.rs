//! What a function hands back, and how much of that comes from its parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Kind;
use crate::js::code::{Function, Operand, Shape, Slot};
use crate::js::fields;

/// The values that are one of these, or that are written into one.
pub(super) fn ending_up_in(
    function: &Function,
    ends: impl IntoIterator<Item = Operand>,
) -> FxHashSet<Operand> {
    let writes = function.writes.iter().filter(|&&(_, field)| field != fields::REJECTED);
    let stored = writes.map(|&([_, base, value], _)| [value, base]);
    let edges =
        moves(function).chain(stored).chain(function.mirrors.iter().map(|&([_, from, to], _)| [from, to]));
    reached(edges.map(|[from, to]| [to, from]), ends)
}

/// The last edges on the ways from the parameters to the result. For a write or a spread, the edge ends at its own value.
pub(super) fn passed_back(function: &Function) -> Vec<[Operand; 2]> {
    let parameters =
        function.parameters.iter().filter(|&&(slot, _)| slot != Slot::This).map(|&(_, value)| value);
    if parameters.clone().next().is_none() {
        return Vec::new();
    }
    let kept = ending_up_in(function, [Operand::RESULT]);
    let is_meeting = |value: Operand| kept.contains(&value) && kind(function, value) == Some(Kind::Join);
    let members = (function.reads.iter().chain(&function.picks).map(|&([read, base], _)| [base, read]))
        .chain(function.reads_keyed.iter().map(|&[read, base, _]| [base, read]))
        .chain(function.passes.iter().map(|&([call, argument], _)| [argument, call]));
    let derived = reached(moves(function).filter(|&[_, to]| !is_meeting(to)).chain(members), parameters);

    let origins: FxHashMap<_, _> = function.assigns.iter().map(|&[value, write]| (write, value)).collect();
    let is_returned_object = |base: Operand| {
        let made = origins.get(&base).copied().unwrap_or(base);
        kept.contains(&made)
            && made.local_index().is_some_and(|index| function.values[index].1 != Shape::None)
    };
    let writes = (function.writes.iter().map(|&(operands, _)| operands))
        .chain(function.writes_keyed.iter().map(|&[write, base, _, value]| [write, base, value]))
        .chain(function.mirrors.iter().map(|&([copy, from, to], _)| [copy, to, from]));
    let stored =
        writes.filter(|&[_, base, _]| is_returned_object(base)).map(|[write, _, value]| [value, write]);
    let mut edges: Vec<_> =
        function.copies.iter().copied().filter(|&[_, to]| is_meeting(to)).chain(stored).collect();
    edges.retain(|[from, _]| derived.contains(from));
    edges.sort_unstable();
    edges
}

fn kind(function: &Function, value: Operand) -> Option<Kind> {
    Some(function.values[value.local_index()?].0.kind)
}

fn moves(function: &Function) -> impl Iterator<Item = [Operand; 2]> {
    function
        .copies
        .iter()
        .chain(&function.assigns)
        .chain(function.filters.iter().map(|(edge, _)| edge))
        .copied()
}

fn reached(
    edges: impl Iterator<Item = [Operand; 2]>,
    starts: impl IntoIterator<Item = Operand>,
) -> FxHashSet<Operand> {
    let mut edges: Vec<_> = edges.collect();
    edges.sort_unstable();
    let mut pending = Vec::from_iter(starts);
    let mut seen = FxHashSet::from_iter(pending.iter().copied());
    while let Some(value) = pending.pop() {
        let next = edges[edges.partition_point(|&[from, _]| from < value)..]
            .iter()
            .take_while(|&&[from, _]| from == value);
        pending.extend(next.map(|&[_, to]| to).filter(|&to| to.local_index().is_some() && seen.insert(to)));
    }
    seen
}
