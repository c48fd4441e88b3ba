//! Numbers the steps of a program, and finds the guard that governs each statement.

use crate::base::deeper;
use crate::facts::{Control, Step};
use crate::owhile::syntax::{Program, Term, TermId};

#[derive(Default)]
pub(super) struct Layout {
    pub(super) control: Control,
    /// For each expression and simple statement, the step that runs it.
    pub(super) step_of: Vec<Step>,
    /// `(an if or while, a statement directly inside it)`, sequences aside.
    pub(super) governed: Vec<(TermId, TermId)>,
    /// `(a statement, a step just before it)` and the same after it, if [`Self::around_each_statement`] asks for them.
    pub(super) before: Vec<(TermId, Step)>,
    pub(super) after: Vec<(TermId, Step)>,
    pub(super) around_each_statement: bool,
}

impl Layout {
    /// Lays out the next piece of a program. The steps go on from those of the piece before, and the terms start anew.
    pub(super) fn add(&mut self, piece: &Program) {
        self.step_of.clear();
        self.step_of.resize(piece.terms.len(), Step::default());
        self.governed.clear();
        self.sequence(piece, piece.root(), None);
    }

    fn sequence(&mut self, program: &Program, mut term: TermId, governor: Option<TermId>) {
        let mut unfinished = Vec::new();
        loop {
            if self.around_each_statement {
                self.before.push((term, self.control.step()));
                unfinished.push(term);
            }
            let Term::Seq { first, rest } = program[term] else { break };
            match program[first] {
                Term::Seq { .. } => deeper(|| self.sequence(program, first, governor)),
                _ => self.sequence(program, first, governor),
            }
            term = rest;
        }
        self.statement(program, term, governor);
        for term in unfinished {
            self.after.push((term, self.control.step()));
        }
    }

    fn statement(&mut self, program: &Program, term: TermId, governor: Option<TermId>) {
        self.governed.extend(governor.map(|governor| (governor, term)));
        match program[term] {
            Term::If { .. } => deeper(|| self.branch(program, term)),
            Term::While { guard, body } => {
                self.control.open(true);
                self.step(program, guard);
                deeper(|| self.sequence(program, body, Some(term)));
                self.control.close();
            }
            _ => self.step(program, term),
        }
    }

    /// A whole `else if` chain is one region, unless the state between its links is wanted.
    fn branch(&mut self, program: &Program, mut term: TermId) {
        self.control.open(false);
        while let Term::If { guard, then, otherwise } = program[term] {
            self.step(program, guard);
            self.sequence(program, then, Some(term));
            self.control.end_arm();
            if self.around_each_statement || !matches!(program[otherwise], Term::If { .. }) {
                self.sequence(program, otherwise, Some(term));
                break;
            }
            self.governed.push((term, otherwise));
            term = otherwise;
        }
        self.control.close();
    }

    fn step(&mut self, program: &Program, term: TermId) {
        self.step_of[program.extent(term)].fill(self.control.step());
    }
}
