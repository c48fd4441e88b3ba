//! Makes the program of a miss as small as it can be while it still shows that kind of miss.

use super::{Checker, Fault, Miss};
use crate::owhile::analysis::Options;
use crate::owhile::run::Settings;
use crate::owhile::syntax::{Constant, Program, Term, TermId};
use crate::text::Source;

/// The sizes of all candidates together, in terms. It keeps a huge program from taking hours.
const BUDGET: usize = 3_000_000;

impl Miss {
    pub(crate) fn shrink(mut self, options: &Options) -> Self {
        (self.program, self.is_minimal) =
            smallest(&self.program, |smaller| self.same_fault(smaller, &self.settings, options).is_some());
        self.fault = self.same_fault(&self.program, &self.settings, options).unwrap_or(self.fault);
        for name in self.settings.inputs.clone().into_keys() {
            let mut fewer = self.settings.clone();
            fewer.inputs.remove(&name);
            if (self.is_minimal || self.program.names.find(&name).is_none())
                && let Some(fault) = self.same_fault(&self.program, &fewer, options)
            {
                (self.settings, self.fault) = (fewer, fault);
            }
        }
        self
    }

    fn same_fault(&self, program: &Program, settings: &Settings, options: &Options) -> Option<Fault> {
        Checker::new(program, options).ok()?.run(settings).err().filter(|fault| fault.kind == self.fault.kind)
    }
}

/// Also tells whether no single simplification of the result `shows_it`.
pub(super) fn smallest(program: &Program, shows_it: impl Fn(&Program) -> bool) -> (Program, bool) {
    let (mut program, mut budget, mut is_minimal) = (program.clone(), BUDGET, false);
    while !is_minimal && budget > 0 {
        is_minimal = true;
        // From the root downwards, so that large parts go first.
        let mut from_root = 0;
        while let Some(index) = program.terms.len().checked_sub(from_root + 1)
            && budget > 0
        {
            let term = TermId::new(index);
            let tried = replacements(&program, term)
                .into_iter()
                .inspect(|_| budget = budget.saturating_sub(program.terms.len()));
            match tried.filter_map(|replacement| replaced(&program, term, replacement)).find(&shows_it) {
                Some(smaller) => (program, is_minimal) = (smaller, false),
                None => from_root += 1,
            }
        }
    }
    (program, is_minimal && budget > 0)
}

fn replaced(program: &Program, term: TermId, replacement: Term) -> Option<Program> {
    let mut edited = program.clone();
    edited.terms[term.index()] = replacement;
    Program::parse(&Source::new(edited.source.name(), edited.to_string()).ok()?).ok()
}

/// Smaller terms that could stand in the place of `term`, the smallest first.
fn replacements(program: &Program, id: TermId) -> Vec<Term> {
    let term = program[id];
    let parts = term
        .children()
        .map(|(_, child)| program[child])
        .filter(|part| part.is_expression() == term.is_expression());
    match term {
        Term::Skip | Term::Constant(_) => Vec::new(),
        Term::Seq { first, .. } => {
            let tails = std::iter::successors(Some(term), |tail| {
                if let Term::Seq { rest, .. } = *tail { Some(program[rest]) } else { None }
            });
            let mut halves: Vec<_> = tails
                .enumerate()
                .filter(|(dropped, _)| dropped.is_power_of_two())
                .map(|(_, tail)| tail)
                .collect();
            halves.push(program[first]);
            halves.reverse();
            halves
        }
        _ if term.is_expression() => {
            let constants = [
                Constant::Boolean(true),
                Constant::Boolean(false),
                Constant::Integer(0),
                Constant::Integer(1),
            ];
            constants.map(Term::Constant).into_iter().chain(parts).collect()
        }
        _ => [Term::Skip].into_iter().chain(parts).collect(),
    }
}
