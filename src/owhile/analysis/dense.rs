//! The oracle: `direct` and its refinements as a plain abstract interpreter, with a state per point.
//!
//! It follows the definition in `docs/paper/analysis.md` and shares nothing with the lowering or the rules.

use std::collections::{BTreeMap, BTreeSet};

use super::Options;
use crate::owhile::syntax::{Program, Term, TermId};

type Set = BTreeSet<String>;

/// Sites, and sources or last writes.
pub(super) type Cell = (Set, Set);

/// Cells by name: `x`, or `{}@1:5.f`.
pub(super) type State = BTreeMap<String, Cell>;

#[derive(Debug, Default, PartialEq)]
pub(super) struct Answer {
    pub(super) flows: BTreeSet<(String, String)>,
    pub(super) points_to: BTreeSet<(String, String)>,
    pub(super) after: BTreeMap<TermId, State>,
}

pub(super) fn analyze(program: &Program, options: &Options) -> Answer {
    let run = |replaced| {
        let mut dense = Dense {
            program,
            implicit: options.implicit,
            replaced,
            bases: BTreeMap::new(),
            answer: Answer::default(),
        };
        let inputs = program.iter().filter_map(|(_, term)| Some(&program.names[term.variable()?]));
        let start = inputs
            .map(|name| (name.to_owned(), (Set::new(), Set::from([format!("{name}@input")]))))
            .collect();
        dense.statement(program.root(), start, &Set::new());
        dense
    };
    let plain = run(BTreeMap::new());
    if !options.strong_updates {
        return plain.answer;
    }
    let loops = program.iter().filter(|(_, term)| matches!(term, Term::While { .. }));
    let repeated: Set =
        loops.flat_map(|(id, _)| program.extent(id)).map(|index| plain.site(TermId::new(index))).collect();
    let single = plain.bases.iter().filter(|(_, sites)| sites.len() == 1 && sites.is_disjoint(&repeated));
    run(single.map(|(&statement, sites)| (statement, sites.first().unwrap().clone())).collect()).answer
}

struct Dense<'p> {
    program: &'p Program,
    implicit: bool,
    /// The statements that update strongly, each with the one site of its base.
    replaced: BTreeMap<TermId, String>,
    bases: BTreeMap<TermId, Set>,
    answer: Answer,
}

impl Dense<'_> {
    fn statement(&mut self, id: TermId, mut state: State, guards: &Set) -> State {
        let names = &self.program.names;
        let at = self.program.position(id);
        match self.program[id] {
            Term::Seq { first, rest } => {
                state = self.statement(first, state, guards);
                state = self.statement(rest, state, guards);
            }
            Term::If { guard, then, otherwise } => {
                let guards = guards | &self.expression(guard, &state).1;
                state = join(
                    self.statement(then, state.clone(), &guards),
                    self.statement(otherwise, state, &guards),
                );
            }
            Term::While { guard, body } => loop {
                let guards = guards | &self.expression(guard, &state).1;
                let next = join(self.statement(body, state.clone(), &guards), state.clone());
                if next == std::mem::replace(&mut state, next.clone()) {
                    break;
                }
            },
            Term::Assign { variable, value } => {
                let store = format!("{}@{at}", &names[variable]);
                let value = self.expression(value, &state);
                state.insert(names[variable].to_owned(), self.write(store, &value, guards));
            }
            Term::FieldAssign { base, field, value } => {
                let (value, (sites, picked_by)) =
                    (self.expression(value, &state), self.expression(base, &state));
                self.update(id, &sites, &names[field], &mut state);
                for site in sites {
                    let cell = format!("{site}.{}", &names[field]);
                    let written = self.write(format!("{cell}@{at}"), &value, &(guards | &picked_by));
                    state = join(state, State::from([(cell, written)]));
                }
            }
            Term::Delete { base, field } => {
                self.update(id, &self.expression(base, &state).0, &names[field], &mut state)
            }
            _ => {}
        }
        self.answer.after.insert(id, state.clone());
        state
    }

    fn expression(&self, id: TermId, state: &State) -> Cell {
        let names = &self.program.names;
        match self.program[id] {
            Term::Object => (Set::from([self.site(id)]), Set::from([self.site(id)])),
            Term::Variable(variable) => state[&names[variable]].clone(),
            Term::Binary { left, right, .. } => {
                (Set::new(), &self.expression(left, state).1 | &self.expression(right, state).1)
            }
            Term::Field { base, field } => {
                let (bases, sources) = self.expression(base, state);
                let cells = bases.iter().filter_map(|site| state.get(&format!("{site}.{}", &names[field])));
                cells.fold((Set::new(), sources), |(sites, sources), cell| {
                    (&sites | &cell.0, &sources | &cell.1)
                })
            }
            _ => Cell::default(),
        }
    }

    fn write(&mut self, store: String, (sites, sources): &Cell, deciding: &Set) -> Cell {
        let sources = if self.implicit { sources | deciding } else { sources.clone() };
        self.answer.flows.extend(sources.into_iter().map(|source| (source, store.clone())));
        self.answer.points_to.extend(sites.iter().map(|site| (store.clone(), site.clone())));
        (sites.clone(), Set::from([store]))
    }

    fn update(&mut self, id: TermId, sites: &Set, field: &str, state: &mut State) {
        self.bases.entry(id).or_default().extend(sites.iter().cloned());
        if let Some(site) = self.replaced.get(&id) {
            state.remove(&format!("{site}.{field}"));
        }
    }

    fn site(&self, id: TermId) -> String {
        format!("{{}}@{}", self.program.position(id))
    }
}

fn join(mut left: State, right: State) -> State {
    for (name, (sites, writes)) in right {
        let cell = left.entry(name).or_default();
        cell.0.extend(sites);
        cell.1.extend(writes);
    }
    left
}
