//! `object[first][second] = value`, where a `first` of `"__proto__"` would change all objects.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::{Kind, Label};
use crate::js::code::{Function, Operand, Shape};
use crate::js::library::PathId;

/// Gives each such first key to the idiom, at the place of the write.
pub(super) fn mark(function: &mut Function, idiom: PathId) {
    if function.reads_keyed.is_empty() || function.writes_keyed.is_empty() {
        return;
    }
    let keys: FxHashMap<_, _> = function.reads_keyed.iter().map(|&[read, _, key]| (read, key)).collect();
    let mut before = FxHashMap::<_, Vec<_>>::default();
    for [from, to] in function
        .copies
        .iter()
        .chain(&function.assigns)
        .copied()
        .chain(function.checks().map(|(edge, _)| edge))
    {
        before.entry(to).or_default().push(from);
    }
    for [write, base, ..] in function.writes_keyed.clone() {
        let (mut pending, mut seen, mut firsts) = (vec![base], FxHashSet::default(), Vec::new());
        while let Some(value) = pending.pop().filter(|_| seen.len() < MAX_STEPS) {
            firsts.extend(keys.get(&value));
            pending.extend(before.get(&value).into_iter().flatten().filter(|&&from| seen.insert(from)));
        }
        if let Some(index) = write.local_index().filter(|_| !firsts.is_empty()) {
            let sink = Operand::local(function.values.len());
            function.values.push((Label { kind: Kind::Operation, ..function.values[index].0 }, Shape::None));
            function.combines.extend(firsts.into_iter().map(|key| [key, sink]));
            function.given.push((sink, idiom));
        }
    }
}

/// How many assignments and joins may lie between the read and the write.
const MAX_STEPS: usize = 32;
