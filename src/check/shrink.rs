//! Makes the program of a miss as small as it can be while it still shows that kind of miss.

use super::{Checker, Fault, Miss};
use crate::analysis::Options;
use crate::owhile::syntax::{Constant, Program, Term, TermId};
use crate::run::Settings;
use crate::text::Source;

/// The sizes of all candidates together, in terms. It keeps a huge program from taking hours.
const BUDGET: usize = 3_000_000;

impl Miss {
    pub(crate) fn shrink(mut self, options: &Options) -> Self {
        let mut budget = BUDGET;
        while !self.is_minimal && budget > 0 {
            self.is_minimal = true;
            // From the root downwards, so that large parts go first.
            let mut from_root = 0;
            while let Some(index) = self.program.terms.len().checked_sub(from_root + 1)
                && budget > 0
            {
                if self.simplify(TermId::new(index), options, &mut budget) {
                    self.is_minimal = false;
                } else {
                    from_root += 1;
                }
            }
        }
        self.is_minimal &= budget > 0;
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

    fn simplify(&mut self, term: TermId, options: &Options, budget: &mut usize) -> bool {
        for replacement in replacements(&self.program, term) {
            *budget = budget.saturating_sub(self.program.terms.len());
            let mut edited = self.program.clone();
            edited.terms[term.index()] = replacement;
            let candidate = Source::new(edited.source.name(), edited.to_string())
                .and_then(|source| Program::parse(&source));
            if let Ok(candidate) = candidate
                && let Some(fault) = self.same_fault(&candidate, &self.settings, options)
            {
                (self.program, self.fault) = (candidate, fault);
                return true;
            }
        }
        false
    }

    fn same_fault(&self, program: &Program, settings: &Settings, options: &Options) -> Option<Fault> {
        Checker::new(program, options).ok()?.run(settings).err().filter(|fault| fault.kind == self.fault.kind)
    }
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
