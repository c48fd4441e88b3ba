//! The promise of `--implicit`: changing one input changes no variable that the input does not reach.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Fault, FaultKind};
use crate::base::Symbol;
use crate::owhile::analysis::untimed;
use crate::owhile::analysis::{Analysis, Item, Slot};
use crate::owhile::run::{Cell, Outcome, Run, Settings, Untimed, Value, run};
use crate::owhile::syntax::Program;

/// A run with more inputs than this varies a different choice of them each time.
const INPUTS_PER_RUN: usize = 16;

pub(super) struct Interference {
    successors: FxHashMap<Untimed, Vec<Untimed>>,
    /// Each variable, with the sources in its final cell.
    last_writes: Vec<(Symbol, Vec<Untimed>)>,
    varied: usize,
}

impl Interference {
    pub(super) fn new(program: &Program, analysis: &Analysis) -> Self {
        let of = |node| untimed(&analysis.labels, node);
        let mut successors = FxHashMap::<_, Vec<_>>::default();
        for &(source, store) in &analysis.flows {
            successors.entry(of(source)).or_default().push(of(store));
        }
        let variables = analysis.after[&program.root()].iter().filter_map(|(slot, items)| {
            let Slot::Variable(variable) = *slot else { return None };
            let sources = items.iter().filter(|item| matches!(item, Item::Dep(_)));
            Some((variable, sources.map(|item| of(item.node())).collect()))
        });
        Self { successors, last_writes: variables.collect(), varied: 0 }
    }

    /// Runs again with each input changed, and gives how many of these runs ended normally.
    pub(super) fn vary_each(
        &mut self,
        inputs: &BTreeSet<Symbol>,
        settings: &Settings,
        first: &Run<'_>,
    ) -> Result<u64, Fault> {
        let (program, mut pairs) = (first.program, 0);
        let start = self.varied % inputs.len().max(1);
        self.varied += INPUTS_PER_RUN;
        for &input in inputs.iter().cycle().skip(start).take(inputs.len().min(INPUTS_PER_RUN)) {
            let (name, untouched) = (&program.names[input], self.untouched_by(input));
            for other in alternatives(settings.inputs[name]) {
                let mut changed = settings.clone();
                changed.inputs.insert(name.to_owned(), other);
                let second = run(program, &changed, &mut ());
                if !matches!(second.outcome, Outcome::Ok) {
                    continue;
                }
                pairs += 1;
                if let Some(&variable) = untouched.iter().find(|&&variable| differs(first, &second, variable))
                {
                    let detail =
                        format!("`{}` ends differently with {name}={other}", &program.names[variable]);
                    return Err(Fault { kind: FaultKind::Interference, detail });
                }
            }
        }
        Ok(pairs)
    }

    fn untouched_by(&self, input: Symbol) -> Vec<Symbol> {
        let mut pending = vec![Untimed::Input(input)];
        let mut reached = FxHashSet::from_iter(pending.clone());
        while let Some(node) = pending.pop() {
            pending.extend(
                self.successors.get(&node).into_iter().flatten().filter(|&&next| reached.insert(next)),
            );
        }
        let untouched =
            self.last_writes.iter().filter(|(_, writes)| !writes.iter().any(|write| reached.contains(write)));
        untouched.map(|&(variable, _)| variable).collect()
    }
}

fn alternatives(value: Value) -> Vec<Value> {
    match value {
        Value::Boolean(value) => vec![Value::Boolean(!value)],
        Value::Integer(value) => [value.wrapping_add(1), value.wrapping_sub(3)].map(Value::Integer).into(),
        Value::Object(_) => Vec::new(),
    }
}

/// Two objects do not count as different, since their locations depend on what else was allocated.
fn differs(first: &Run<'_>, second: &Run<'_>, variable: Symbol) -> bool {
    match [first, second].map(|run| run.state.get(Cell::Variable(variable))) {
        [Some(Value::Object(_)), Some(Value::Object(_))] => false,
        [first, second] => first != second,
    }
}
